"""The entry point of each algorithm. `minregret.registry` lists them.

Nothing is imported here, so that an edit to one algorithm reruns that algorithm alone.
"""
