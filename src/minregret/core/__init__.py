"""What the rest of the package builds on: problems, oracles, scoring, limits and scaling."""
