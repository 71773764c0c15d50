"""`exact` for the questions that no kind has a method of its own for."""
