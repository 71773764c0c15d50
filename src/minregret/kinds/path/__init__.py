"""One route between two nodes of a graph."""
