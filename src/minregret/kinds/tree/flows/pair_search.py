"""The best tree within two changes of parent, by enumeration. docs/trees.md has the bound."""

import numpy as np
from scipy.sparse import csgraph

from minregret.core.arrays import Floats, Indices, Mask
from minregret.kinds.tree.flows.scopes import Reduced
from minregret.kinds.tree.problem import ShortestPathTree
from minregret.search import Search
from minregret.uncertainty.intervals import induced_scenario


class PairSearch:
    """Searches the trees that keep to the arcs and the depths that the reductions allow.

    Within this class, an arc is numbered by its position among the kept arcs.
    """

    def __init__(self, search: Search[ShortestPathTree], reduced: Reduced, tree: Mask) -> None:
        problem = search.problem
        self._search, self._arcs = search, np.flatnonzero(reduced.reduction.arcs)
        self._slip, self._deepest = reduced.distances.slip, reduced.reduction.deepest
        self._tails, self._heads = problem.tails[self._arcs], problem.heads[self._arcs]
        self._upper, self._tree = problem.upper[self._arcs], tree
        self._entering = np.zeros(problem.order, dtype=np.int64)
        self._entering[problem.heads[tree]] = np.flatnonzero(tree[self._arcs])
        self._depths = problem.distances(problem.upper, tree)
        self._sizes = problem.loads(tree)[self._arcs[self._entering]]
        self._sizes[problem.root] = problem.order
        graph = problem.graph(np.ones(problem.size), tree)
        self._places = np.argsort(csgraph.depth_first_order(graph, problem.root)[0])
        # For each rival: its cost in the tree's scenario, and what each change adds to that.
        self._costs: list[float] = []
        self._harms = np.empty((len(self._arcs), 0))
        self._add_rival(tree)

    def run(self) -> None:
        """Try each first change that gives a tree by itself, with each promising second change.

        That misses no pair, since the change that is nearer the root of the new tree always gives a
        tree.
        """
        singly = self._lengthening(self._depths, self._sizes) - self._harms[:, 0]
        for arc in np.argsort(singly, kind="stable").tolist():
            self._search.deadline.check()
            if not self._tree[self._arcs[arc]]:
                self._after(arc)

    def _after(self, first: int) -> None:
        tail, head = self._tails[first], self._heads[first]
        below = self._is_above(head, slice(None))
        if below[tail]:
            return
        depths = self._depths + below * (
            self._depths[tail] + self._upper[first] - self._depths[head]
        )
        gains = self._is_above(slice(None), tail)
        losses = self._is_above(slice(None), self._tails[self._entering[head]])
        sizes = self._sizes + self._sizes[head] * (gains.astype(int) - losses)
        totals = depths.sum() + self._lengthening(depths, sizes)
        # A node's own arc in the tree stands for no second change.
        seconds = np.flatnonzero(self._heads != head)
        seconds = np.append(seconds[~self._tree[self._arcs[seconds]]], self._entering[head])
        totals[seconds[-1]] = depths.sum()
        seconds, _ = self._hopeful(first, seconds, totals, slice(1))
        while len(seconds):
            seconds, bounds = self._hopeful(first, seconds, totals, slice(len(self._costs)))
            if len(seconds):
                self._try(seconds[bounds.argmin()], first)
                seconds = np.delete(seconds, bounds.argmin())

    def _hopeful(
        self, first: int, seconds: Indices, totals: Floats, rivals: slice
    ) -> tuple[Indices, Floats]:
        costs = self._costs[rivals] + self._harms[first, rivals] + self._harms[seconds, rivals]
        bounds = totals[seconds] - costs.min(axis=1)
        hopeful = bounds < self._cutoff
        return seconds[hopeful], bounds[hopeful]

    def _try(self, *changes: int) -> None:
        self._search.deadline.check()
        problem, entering = self._search.problem, self._entering.copy()
        for arc in changes:
            entering[self._heads[arc]] = arc
        tree = np.zeros_like(self._tree)
        tree[self._arcs[np.delete(entering, problem.root)]] = True
        if (problem.distances(problem.upper, tree) <= self._deepest + self._slip).all():
            self._add_rival(tree)

    def _add_rival(self, tree: Mask) -> None:
        search, problem, count = self._search, self._search.problem, len(self._costs)
        regret = search.scorer.worst_case(tree, search.deadline)  # `evaluate` would keep thousands
        if regret.high < search.cutoff:
            search.evaluate(tree)
        self._cutoff, loads = search.cutoff + self._slip, problem.loads(regret.adversary)
        raising = (loads * (problem.upper - problem.lower))[self._arcs]
        if count == self._harms.shape[1]:
            self._harms = np.pad(self._harms, ((0, 0), (0, count + 1)))
        self._harms[:, count] = raising - raising[self._entering[self._heads]]
        self._costs.append(float(loads @ induced_scenario(problem, self._tree)))

    def _lengthening(self, depths: Floats, sizes: Floats) -> Floats:
        return sizes[self._heads] * (depths[self._tails] + self._upper - depths[self._heads])

    def _is_above(self, nodes: int | slice, others: int | slice) -> Mask:
        """Whether `nodes` are ancestors of `others` in the tree. A node is its own ancestor."""
        offsets = self._places[others] - self._places[nodes]
        return (offsets >= 0) & (offsets < self._sizes[nodes])
