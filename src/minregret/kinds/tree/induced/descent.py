"""A local search for the induced regret, which changes one node's parent at a time."""

import numpy as np
from scipy.sparse import csgraph

from minregret.core.arrays import Floats, Indices, Mask
from minregret.core.limits import Deadline
from minregret.core.scaling import TOLERANCE
from minregret.kinds.tree.bounds import Distances
from minregret.kinds.tree.problem import ShortestPathTree
from minregret.uncertainty.intervals import induced_scenario


class Descent:
    """The local search over the trees within `arcs`. `distances` must hold for all those trees."""

    def __init__(self, distances: Distances, arcs: Mask) -> None:
        problem = self._problem = distances.problem
        self._arcs, self._useful = np.flatnonzero(arcs), distances.useful.copy()
        self._least_gain = TOLERANCE + distances.slip
        self._graph = problem.graph(problem.lower, self._useful)
        self._stored = problem.stored_arcs(problem.lower, self._useful)

    def improve(self, tree: Mask, deadline: Deadline) -> Mask:
        """A local optimum, or the tree reached by the deadline."""
        walk = _Walk(self._problem, tree)
        total = self._total(walk.tree)
        while True:
            before = walk.tree.copy()
            for arc in self._promising(walk).tolist():
                if deadline.expired:
                    return walk.tree
                if walk.tree[arc] or walk.closes_cycle(arc):
                    continue
                changed = self._total(walk.with_arc(arc))
                if walk.lengthening(arc) < changed - total - self._least_gain:
                    walk, total = _Walk(self._problem, walk.with_arc(arc)), changed
            if (walk.tree == before).all():
                return before

    def _induce(self, tree: Mask) -> None:
        problem, arcs = self._problem, self._stored
        if problem.has_parallels:
            arcs = problem.stored_arcs(induced_scenario(problem, tree), self._useful)
        self._graph.data = np.where(tree[arcs], problem.upper[arcs], problem.lower[arcs])

    def _total(self, tree: Mask) -> float:
        """Σ z in the tree's induced scenario."""
        self._induce(tree)
        return float(csgraph.dijkstra(self._graph, indices=self._problem.root).sum())

    def _promising(self, walk: "_Walk") -> Indices:
        """The arcs that may lower the regret by joining the tree, the most promising first.

        Raising an arc costs the present rival at most the rival's load on it times its width.
        """
        problem, arcs = self._problem, self._arcs
        rival = problem.shortest_path_tree(induced_scenario(problem, walk.tree), self._useful)
        harm = problem.loads(rival)[arcs] * (problem.upper[arcs] - problem.lower[arcs])
        change = walk.lengthening(arcs) - harm
        hopeful = np.flatnonzero((change < -TOLERANCE) & ~walk.tree[arcs])
        return arcs[hopeful[np.argsort(change[hopeful], kind="stable")]]


class _Walk:
    """A tree with the depth and the subtree size of each node."""

    def __init__(self, problem: ShortestPathTree, tree: Mask) -> None:
        self._problem, self.tree = problem, tree
        arcs = np.flatnonzero(tree)
        self._entering = np.zeros(problem.order, dtype=np.int64)
        self._entering[problem.heads[arcs]] = arcs
        self._parents = problem.tails[self._entering].tolist()
        self._depths = problem.distances(problem.upper, tree)
        self._sizes = problem.loads(tree)[self._entering]

    def lengthening(self, arcs: Indices | int) -> Floats:
        """The change in Σ d when an arc takes the place of the one that enters its head."""
        problem, depths = self._problem, self._depths
        tails, heads = problem.tails[arcs], problem.heads[arcs]
        return self._sizes[heads] * (depths[tails] + problem.upper[arcs] - depths[heads])

    def closes_cycle(self, arc: int) -> bool:
        node, head = int(self._problem.tails[arc]), int(self._problem.heads[arc])
        while node not in (head, self._problem.root):
            node = self._parents[node]
        return node == head

    def with_arc(self, arc: int) -> Mask:
        tree = self.tree.copy()
        tree[self._entering[self._problem.heads[arc]]], tree[arc] = False, True
        return tree
