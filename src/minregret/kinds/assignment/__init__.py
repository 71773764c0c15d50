"""Pair the rows of a matrix with its columns."""
