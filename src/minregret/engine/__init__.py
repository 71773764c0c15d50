"""Our own branch-and-bound search: the compiled kernels, and their Python side."""
