"""Bounds on z(p) - z(i) that hold in the induced scenario of every tree within a set of arcs.

They are tighter than bounds over all scenarios for two reasons. A tree raises only one of the arcs
that enter a node, and what happens near the root moves both distances alike.
"""

from dataclasses import dataclass

import numpy as np

from minregret.core.arrays import Floats, Indices, Mask
from minregret.core.limits import Deadline
from minregret.kinds.tree.bounds import Distances
from minregret.kinds.tree.problem import ShortestPathTree
from minregret.uncertainty.intervals import induced_scenario

MOST_NODES = 4000  # the table of a graph this large takes 128 MB
MOST_PASSES = 4


@dataclass(frozen=True, eq=False)
class Ceiling:
    """For each reference i, z(j) - z(i) is at most `low`, or `high` if the tree has `arc`."""

    arc: Indices
    low: Floats
    high: Floats


def ceiling(problem: ShortestPathTree, entering: Indices, spreads: Floats) -> Ceiling:
    """The `Ceiling` of the node j that the arcs `entering` lead into.

    `spreads` has a row for the tail of each of those arcs, and a column for each reference.
    """
    through = spreads + problem.lower[entering, None]
    best, references = through.argmin(axis=0), np.arange(through.shape[1])
    arc, low = entering[best], through[best, references]
    through[best, references] += problem.upper[arc] - problem.lower[arc]
    return Ceiling(arc, low, through.min(axis=0))


def by_head(problem: ShortestPathTree, arcs: Mask) -> list[Indices]:
    """For each node, those of `arcs` that enter it."""
    chosen = np.flatnonzero(arcs)
    chosen = chosen[np.argsort(problem.heads[chosen], kind="stable")]
    return np.split(chosen, np.searchsorted(problem.heads[chosen], np.arange(1, problem.order)))


class Spreads(Distances):
    """A table of bounds on z(p) - z(i), which `tighten` improves.

    It starts from the bounds that hold in all scenarios. A graph that is too large for the table
    keeps those bounds.
    """

    def __init__(self, problem: ShortestPathTree) -> None:
        super().__init__(problem)
        self._table: Floats | None = None
        if problem.order <= MOST_NODES:
            self._table = self.most[:, None] - self.least
            np.fill_diagonal(self._table, 0)

    def spread(self, nodes: Indices, references: Indices) -> Floats:
        if self._table is None:
            return super().spread(nodes, references)
        return self._table[nodes, references]

    def tighten(self, arcs: Mask, deadline: Deadline) -> None:
        """Tighten the bounds, which from now on hold only for the trees within `arcs`."""
        problem, table = self.problem, self._table
        if table is None:
            return
        forced = (
            arcs & (np.bincount(problem.heads[arcs], minlength=problem.order) == 1)[problem.heads]
        )
        cheapest = induced_scenario(problem, forced)
        for _ in range(MOST_PASSES):
            before, entering = table.sum(), by_head(problem, self.useful)
            for node in np.argsort(self.most, kind="stable").tolist():
                if node != problem.root and not deadline.expired:
                    self._tighten_node(table, node, entering[node], arcs, cheapest)
            self.most[:], self.least[:] = table[:, problem.root], -table[problem.root]
            self.useful[table[problem.heads, problem.tails] + self.slip < cheapest] = False
            if table.sum() >= before:
                return

    def _tighten_node(
        self, table: Floats, node: int, entering: Indices, arcs: Mask, cheapest: Floats
    ) -> None:
        tails = self.problem.tails[entering]
        above = ceiling(self.problem, entering, table[tails])
        np.minimum(table[node], np.where(arcs[above.arc], above.high, above.low), out=table[node])
        below = (table[:, tails] - cheapest[entering]).max(axis=1)
        np.minimum(table[:, node], below, out=table[:, node])
