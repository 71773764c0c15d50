"""The thesis's multi-commodity flow model, and the heuristics that rest on it."""
