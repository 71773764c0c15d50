"""The cheapest way to connect all nodes of an undirected graph."""
