"""The two kinds of problem: their data, their solutions and their scenarios."""
