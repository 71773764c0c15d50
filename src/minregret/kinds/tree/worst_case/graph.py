"""A part of a tree problem's arcs, as the kernels take it."""

import numpy as np

from minregret.core.arrays import Floats, Indices, Mask
from minregret.kinds.tree.problem import ShortestPathTree
from minregret.kinds.tree.worst_case.kernels.paths import Graph, cheapest_tree
from minregret.kinds.tree.worst_case.kernels.tolls import Tree


class Subgraph:
    """Some of a problem's arcs, sorted by head. Arcs with the same head keep their order."""

    def __init__(self, problem: ShortestPathTree, arcs: Mask) -> None:
        self.problem, self.mask, chosen = problem, arcs, np.flatnonzero(arcs)
        self.arcs = chosen[np.argsort(problem.heads[chosen], kind="stable")]
        tails, heads = problem.tails[self.arcs], problem.heads[self.arcs]
        by_tail, nodes = np.argsort(tails, kind="stable"), np.arange(problem.order + 1)
        self.graph = Graph(
            int(problem.root),
            tails,
            heads,
            problem.lower[self.arcs],
            problem.upper[self.arcs],
            problem.weights,
            np.searchsorted(heads, nodes),
            np.searchsorted(tails[by_tail], nodes),
            by_tail,
        )

    def tree(self, solution: Mask) -> Tree:
        problem, inside = self.problem, np.flatnonzero(solution[self.arcs])
        parents, entering = np.full((2, problem.order), -1)
        parents[problem.heads[solution]] = problem.tails[solution]
        entering[self.graph.heads[inside]] = inside
        return Tree(parents, entering, problem.loads(solution)[self.arcs])

    def solution(self, entering: Indices) -> Mask:
        chosen = np.zeros(self.problem.size, dtype=bool)
        chosen[self.arcs[np.delete(entering, self.problem.root)]] = True
        return chosen

    def expanded(self, values: Floats | Mask) -> Floats:
        whole = np.zeros(self.problem.size)
        whole[self.arcs] = values
        return whole

    def cheapest(self, costs: Floats, is_allowed: Mask | bool = True) -> Mask | None:
        """A shortest path tree on the allowed arcs, or None if they do not reach every node."""
        tree = cheapest_tree(self.graph, np.where(is_allowed, costs, np.inf))
        return tree if tree.any() else None
