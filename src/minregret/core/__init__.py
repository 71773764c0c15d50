"""What all other rooms build on: the base problem, the oracle, scoring, limits and scaling."""
