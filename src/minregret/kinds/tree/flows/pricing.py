"""The relaxation of (5.15)-(5.23) over a growing set of flow variables.

It grows inside a loop, so it is written for HiGHS directly and not in CVXPY. In the literal model
the arcs into k carry k's own flow in full, x^k = x, so here x stands for those flows, and
"one unit enters each node" takes the place of (5.18).
"""

from collections import defaultdict
from collections.abc import Hashable

import numpy as np
from scipy import sparse

from minregret.core.arrays import Floats
from minregret.core.limits import Deadline
from minregret.kinds.tree.bounds import Distances
from minregret.kinds.tree.problem import ShortestPathTree
from minregret.solvers.highs import Lp, LpSolution
from minregret.solvers.model import LinearModel
from minregret.solvers.stopwatch import building


class PricedFlows:
    """The linear program over the flow variables that have been admitted so far.

    Its columns are z, and then x and the flows in the order of admission. Its rows are one for each
    node, then (5.19), and then the rows of the admitted flows.
    """

    @building()
    def __init__(self, problem: ShortestPathTree) -> None:
        self._problem = problem
        self._useful = np.flatnonzero(Distances(problem).useful)
        self._lp = Lp(self._distance_model())
        self._distance_row = {a: problem.order + i for i, a in enumerate(self._useful.tolist())}
        self._x: dict[int, int] = {}
        self._links: dict[int, dict[int, int]] = defaultdict(dict)  # target → arc → row (5.17)
        self._balances: dict[Hashable, int] = {}  # (target, node) → row (5.16)
        self._new_costs: list[float] = []
        self._new_row_lower: list[float] = []
        self._new_entries: list[tuple[int, int, float]] = []
        self._rows, self._columns = self._lp.shape

    def _distance_model(self) -> LinearModel:
        problem, count = self._problem, len(self._useful)
        rows = np.tile(problem.order + np.arange(count), 2)
        columns = np.concatenate([problem.heads[self._useful], problem.tails[self._useful]])
        demand = (np.arange(problem.order) != problem.root).astype(float)
        return LinearModel(
            cost=-demand,
            matrix=sparse.csr_array(
                (np.repeat([1.0, -1.0], count), (rows, columns)),
                shape=(problem.order + count, problem.order),
            ),
            row_lower=np.append(demand, np.full(count, -np.inf)),
            row_upper=np.append(demand, problem.lower[self._useful]),
            lower=np.zeros(problem.order),
            upper=np.where(demand, np.inf, 0.0),
            integer=np.zeros(problem.order, dtype=bool),
        )

    def admit(self, target: int, path: list[int]) -> bool:
        """Let the flow to `target` use these arcs, and say whether any variable is new."""
        columns = self._columns
        for arc in path:
            x = self._x[arc] if arc in self._x else self._add_x(arc)
            if self._problem.heads[arc] != target and arc not in self._links[target]:
                flow = self._add_flow(target, arc)
                link = self._links[target][arc] = self._add_row(-np.inf)
                self._new_entries += [(link, flow, 1.0), (link, x, -1.0)]
        return self._columns > columns

    def _add_x(self, arc: int) -> int:
        problem = self._problem
        column = self._x[arc] = self._add_flow(int(problem.heads[arc]), arc)
        if arc in self._distance_row:
            width = problem.upper[arc] - problem.lower[arc]
            self._new_entries.append((self._distance_row[arc], column, -width))
        return column

    def _add_flow(self, target: int, arc: int) -> int:
        problem, column = self._problem, self._columns
        self._columns += 1
        self._new_costs.append(problem.upper[arc])
        for node, sign in ((int(problem.heads[arc]), 1.0), (int(problem.tails[arc]), -1.0)):
            if node != problem.root:
                self._new_entries.append((self._balance(target, node), column, sign))
        return column

    def _balance(self, target: int, node: int) -> int:
        if node == target:
            return node
        if (target, node) not in self._balances:
            self._balances[target, node] = self._add_row(0.0)
        return self._balances[target, node]

    def _add_row(self, lower: float) -> int:
        self._new_row_lower.append(lower)
        self._rows += 1
        return self._rows - 1

    def solve(self, deadline: Deadline) -> LpSolution:
        old_rows, old_columns = self._lp.shape
        rows, columns, values = zip(*self._new_entries, strict=True)
        matrix = sparse.csr_array((values, (rows, columns)), shape=(self._rows, self._columns))
        count = len(self._new_costs)
        self._lp.add_columns(
            np.array(self._new_costs),
            np.zeros(count),
            np.full(count, np.inf),
            matrix[:old_rows, old_columns:],
        )
        lower = np.array(self._new_row_lower)
        self._lp.add_rows(matrix[old_rows:], lower, np.zeros_like(lower))
        self._new_costs, self._new_row_lower, self._new_entries = [], [], []
        return self._lp.solve(deadline)

    def x(self, relaxed: LpSolution) -> Floats:
        values = np.zeros(self._problem.size)
        values[list(self._x)] = relaxed.values[list(self._x.values())]
        return values

    def price(self, relaxed: LpSolution, target: int) -> float:
        """What the cheapest admitted path to `target` costs, with tolls and reward."""
        return float(relaxed.duals[target])

    def tolls(self, relaxed: LpSolution, target: int) -> Floats:
        """The duals of this target's rows (5.17)."""
        tolls, links = np.zeros(self._problem.size), self._links[target]
        tolls[list(links)] = np.maximum(0, -relaxed.duals[list(links.values())])
        return tolls

    def rewards(self, relaxed: LpSolution) -> Floats:
        """What a unit of x earns on each arc: every target's toll, and the dual of (5.19)."""
        problem = self._problem
        rewards = np.zeros(problem.size)
        duals = relaxed.duals[list(self._distance_row.values())]
        rewards[self._useful] = -duals * (problem.upper - problem.lower)[self._useful]
        for links in self._links.values():
            rewards[list(links)] += np.maximum(0, -relaxed.duals[list(links.values())])
        return rewards
