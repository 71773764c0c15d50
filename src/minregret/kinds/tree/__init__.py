"""Shortest path trees: their oracles, bounds and models, and the exact methods."""
