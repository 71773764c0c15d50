"""Models stated in CVXPY, one function each, and their translation to matrices."""
