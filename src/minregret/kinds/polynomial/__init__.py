"""What the kinds share whose scenarios have a polynomial algorithm. See docs/classics.md."""
