"""A model of the induced regret without flows: min Σ d - Σ z. docs/trees.md derives each row.

Its columns are x, then d - shallowest, then z - shallowest, which keeps the numbers small.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from minregret.core.arrays import Floats, Indices, Mask
from minregret.kinds.tree.bounds import RELATIVE_SLIP, SLIP, Distances, Reduction
from minregret.kinds.tree.induced.spreads import by_head, ceiling
from minregret.kinds.tree.problem import ShortestPathTree
from minregret.solvers.blocks import Columns, Rows, assemble, selection
from minregret.solvers.model import LinearModel
from minregret.solvers.stopwatch import building


@dataclass(frozen=True, eq=False)
class CompactTree:
    distances: Distances
    reduction: Reduction

    @property
    def problem(self) -> ShortestPathTree:
        return self.distances.problem

    @cached_property
    def arcs(self) -> Indices:
        return np.flatnonzero(self.reduction.arcs)

    @cached_property
    def detours(self) -> Floats:
        """What each arc adds to d - shallowest."""
        problem, base, arcs = self.problem, self.reduction.shallowest, self.arcs
        detours = base[problem.tails[arcs]] + problem.upper[arcs] - base[problem.heads[arcs]]
        return np.maximum(detours, 0)

    @cached_property
    def _rounding(self) -> float:
        """Limits that an optimal tree meets exactly get this much room."""
        return 0.0 if self.problem.integral else RELATIVE_SLIP * self.distances.most.max()

    @cached_property
    def slack(self) -> Floats:
        return np.maximum(self.reduction.deepest - self.reduction.shallowest, 0)

    def tree(self, values: Floats) -> Mask:
        tree = np.zeros(self.problem.size, dtype=bool)
        tree[self.arcs[values[: len(self.arcs)] > 0.5]] = True
        return tree

    @building()
    def relaxation(self) -> LinearModel:
        """Without the rows that only bind integer points."""
        return assemble(self._columns(), self._strong_rows()).relaxed()

    @building()
    def model(self) -> LinearModel:
        """The exact integer model.

        A fourth group of columns ranks the nodes, which rules out cycles of zero cost.
        """
        ranks = Columns(np.zeros(self.problem.order), upper=self.problem.order - 1.0)
        rows = [Rows([*r.blocks, None], r.lower, r.upper) for r in self._strong_rows()]
        return assemble([*self._columns(), ranks], [*rows, self._depth_rows(), self._rank_rows()])

    def _columns(self) -> list[Columns]:
        ones, base = np.ones(self.problem.order), self.reduction.shallowest
        least, most = self.distances.least - base, self.distances.most - base
        return [
            Columns(np.zeros(len(self.arcs)), upper=1.0, integer=True),
            Columns(ones, upper=self.slack + self._rounding),
            Columns(-ones, np.minimum(least, most) - self._rounding, most + self._rounding),
        ]

    def _strong_rows(self) -> list[Rows]:
        problem, others = self.problem, self.problem.targets
        entering = selection(problem.heads[self.arcs], problem.order).T.tocsr()[others]
        own = selection(others, problem.order)
        return [
            Rows([entering, None, None], 1.0, 1.0),
            Rows([-entering @ sparse.diags_array(self.detours), own, None], lower=0.0),
            self._distance_rows(),
        ]

    def _distance_rows(self) -> Rows:
        """(5.19) with tighter numbers, for each useful arc and for each node against the root."""
        problem, base, parts = self.problem, self.reduction.shallowest, []
        for node, entering in enumerate(by_head(problem, self.distances.useful)):
            if node != problem.root:
                tails = problem.tails[entering]
                references = np.union1d(tails, [problem.root])
                top = ceiling(problem, entering, self.distances.spread(tails[:, None], references))
                parts.append(
                    (np.full(len(references), node), references, top.arc, top.low, top.high)
                )
        nodes, references, arcs, low, high = map(np.concatenate, zip(*parts, strict=True))
        raised = sparse.diags_array(low - high) @ selection(arcs, problem.size)[:, self.arcs]
        return Rows(
            [raised, None, self._rise(references, nodes)],
            upper=low + base[references] - base[nodes] + self._rounding,
        )

    def _depth_rows(self) -> Rows:
        """x(a) = 1 makes d(head) at least d(tail) + u(a)."""
        tails, heads = self.problem.tails[self.arcs], self.problem.heads[self.arcs]
        inner = np.flatnonzero(self.slack[tails] > 0)
        room = self.slack[tails[inner]]
        chosen = sparse.diags_array(room + self.detours[inner]) @ selection(inner, len(self.arcs))
        return Rows([-chosen, self._rise(tails[inner], heads[inner]), None, None], lower=-room)

    def _rank_rows(self) -> Rows:
        """The rank rises along each chosen arc that could close a cycle of zero cost."""
        problem, order = self.problem, self.problem.order
        gratis = self.reduction.arcs & (problem.upper <= SLIP)
        graph = problem.graph(np.ones(problem.size), gratis)
        _, component = csgraph.connected_components(graph, connection="strong")
        cyclic = gratis & (component[problem.tails] == component[problem.heads])
        chosen = selection(np.flatnonzero(cyclic[self.arcs]), len(self.arcs))
        rise = problem.rise(np.flatnonzero(cyclic))
        return Rows([-order * chosen, None, None, rise], lower=1.0 - order)

    def _rise(self, tails: Indices, heads: Indices) -> sparse.csr_array:
        return selection(heads, self.problem.order) - selection(tails, self.problem.order)
