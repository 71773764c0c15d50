"""Searches compiled with Numba. docs/programs.md explains them, and why their proofs hold."""
