"""Choose a given number of items."""
