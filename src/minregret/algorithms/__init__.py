"""One module an algorithm, found by name: see `minregret.catalogue`.

Nothing is imported here, so that an edit to one algorithm reruns that algorithm alone.
"""
