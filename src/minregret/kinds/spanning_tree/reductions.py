"""The weak and strong edges of Yaman, Karaşan and Pınar (2001), and the blocks that they leave."""

import numpy as np
from scipy.cluster.hierarchy import DisjointSet
from scipy.sparse import csgraph

from minregret.core.arrays import Indices, Mask
from minregret.core.limits import Deadline
from minregret.kinds.polynomial.parts import Part, prove_in_parts
from minregret.kinds.spanning_tree.problem import SpanningTree
from minregret.search import Search
from minregret.uncertainty.generation import generate_scenarios
from minregret.uncertainty.intervals import intervals_of


def prove(search: Search[SpanningTree]) -> None:
    """`exact`: reduce, split, and branch-and-cut (Pérez-Galarce et al., 2014)."""
    prove_in_parts(search, reduced_parts, generate_scenarios)


def reduced_parts(problem: SpanningTree, deadline: Deadline) -> tuple[Mask, list[Part]]:
    """The edges that every scenario's optimum has, and independent parts for the undecided ones."""
    weak, tree = _weak(problem), problem.optimum(problem.upper)
    fixed = _strong(problem, weak, tree, deadline)
    parts = []
    for edges in _blocks(problem, weak & ~fixed, tree):
        block = np.isin(np.arange(problem.size), edges)
        if len(edges) == 1:
            fixed[edges] = tree[edges]
            continue
        merged = problem.components(tree & ~block)
        nodes = tuple(map(str, range(merged.max() + 1)))
        part = SpanningTree(
            nodes=nodes,
            tails=merged[problem.tails[edges]],
            heads=merged[problem.heads[edges]],
            uncertainty=intervals_of(problem, edges),
        )
        parts.append(Part(part, edges))
    return fixed, parts


def _weak(problem: SpanningTree) -> Mask:
    """The *weak* edges, which are in a minimum spanning tree of some scenario.

    For any other edge, some path between its ends has only edges that are always cheaper.
    """
    joined, weak = DisjointSet(range(problem.order)), np.zeros(problem.size, dtype=bool)
    tails, heads = problem.tails.tolist(), problem.heads.tolist()
    # At equal costs, the stable sort tests an edge's lower end before an upper end joins nodes.
    for event in np.argsort(problem.amounts, kind="stable").tolist():
        is_upper, edge = divmod(event, problem.size)
        if not is_upper:
            weak[edge] = not joined.connected(tails[edge], heads[edge])
        elif joined.merge(tails[edge], heads[edge]) and joined.n_subsets == 1:
            break
    return weak


def _strong(problem: SpanningTree, weak: Mask, tree: Mask, deadline: Deadline) -> Mask:
    """The *strong* edges, which are in every minimum spanning tree of every scenario.

    Each other path between the ends of such an edge has an edge that is always dearer.
    """
    strong = np.zeros(problem.size, dtype=bool)
    for edge in np.flatnonzero(tree & problem.optimum(problem.lower)):
        if deadline.expired:
            break
        rivals = weak & (problem.lower <= problem.upper[edge])
        rivals[edge] = False
        components = problem.components(rivals)
        strong[edge] = components[problem.tails[edge]] != components[problem.heads[edge]]
    return strong


def _blocks(problem: SpanningTree, edges: Mask, tree: Mask) -> list[Indices]:
    """Two of `edges` share a block if a chain of the tree's fundamental cycles links them."""
    graph = problem.graph(np.ones(problem.size), tree)
    depths, parents = csgraph.dijkstra(graph, False, 0, return_predecessors=True)
    above, own = np.zeros(problem.order, dtype=np.int64), np.flatnonzero(tree)
    tails, heads = problem.tails[own], problem.heads[own]
    above[np.where(depths[tails] > depths[heads], tails, heads)] = own
    blocks = DisjointSet(np.flatnonzero(edges).tolist())
    for edge in np.flatnonzero(edges & ~tree).tolist():
        ends = [problem.tails[edge], problem.heads[edge]]
        while ends[0] != ends[1]:
            ends.sort(key=depths.__getitem__)
            if edges[above[ends[1]]]:
                blocks.merge(edge, int(above[ends[1]]))
            ends[1] = parents[ends[1]]
    return [np.array(sorted(block)) for block in blocks.subsets()]
