"""Solvers of the deterministic problem, which also give the regret of a solution."""
