"""Branch-and-bound for any mixed-integer model, which takes no floating-point solver's word.

HiGHS solves each node's relaxation, but only to suggest duals, a basis and where to branch. A node
is closed by `dual_bound`, or else by the exact simplex method, which also gives every solution.
"""

import heapq
import math
from collections.abc import Callable
from copy import deepcopy
from dataclasses import dataclass, field, replace
from fractions import Fraction

import numpy as np
from scipy import sparse

from minregret.core.arrays import Floats, Mask
from minregret.core.limits import Deadline, TimeUp
from minregret.core.rows import Row
from minregret.errors import InputError
from minregret.solvers.duality import dual_bound
from minregret.solvers.exact_lp import Number, exact
from minregret.solvers.exact_rows import ExactRows
from minregret.solvers.highs import Lp
from minregret.solvers.model import Ending, LinearModel, Outcome, Separator, size_range
from minregret.solvers.tightening import implied_bounds
from minregret.solvers.units import unit_for

FRACTIONAL = 1e-5  # HiGHS's value must be this far from a whole number to branch on it
LARGEST_INTEGER = 2**52


@dataclass(order=True)
class _Node:
    """`estimate` is HiGHS's value of the parent, and `bound` is proven."""

    bound: float
    estimate: float
    lower: Floats = field(compare=False)
    upper: Floats = field(compare=False)
    step: tuple[int, int, float] | None = field(default=None, compare=False)  # up, column, length


class ExactSearch:
    """One run of the search. `worth` gives a natural unit for each column, which helps HiGHS."""

    def __init__(
        self,
        model: LinearModel,
        deadline: Deadline,
        cutoff: float = math.inf,
        worth: Floats | None = None,
    ) -> None:
        self._worth = np.ones(len(model.cost)) if worth is None else worth
        self._rows, self._deadline = ExactRows(model), deadline
        self._offset, self._cutoff = model.offset, cutoff - model.offset
        self._model = model = replace(self._rows.widest(model), offset=0.0)
        self._unit = unit_for(abs(model.cost * self._worth).max())
        scaled = replace(model, matrix=model.matrix @ sparse.diags_array(self._worth))
        self._factors = np.ldexp(1.0, 10 - np.frexp(size_range(scaled.matrix)[1])[1].clip(10))
        scaled = replace(scaled, cost=model.cost * self._worth / self._unit)
        self._lp = Lp(scaled.with_rows_times(self._factors))
        self._lp.without_presolve()
        # `dual_bound` needs limits. They stay out of the programs, whose vertices they would move.
        self._box = implied_bounds(model.with_rows([self._objective_row()]))
        self._gains, self._trials = np.zeros((2, 2, len(model.cost)))
        self._best: Floats | None = None
        self._value: Number | float = math.inf
        is_whole = model.integer & (model.cost == np.rint(model.cost))
        self._least_gain = int((is_whole | (model.cost == 0)).all())

    def _objective_row(self) -> Row:
        columns = np.flatnonzero(self._model.cost)
        return Row(columns, self._model.cost[columns], upper=self._cutoff)

    def run(
        self,
        on_solution: Callable[[Floats], object] | None = None,
        on_bound: Callable[[float], object] | None = None,
        separator: Separator | None = None,
    ) -> Outcome:
        """Search by repeated dives, each from the open node with the least bound."""
        self._on_solution, self._separator = on_solution, separator
        waiting = [_Node(-math.inf, -math.inf, *self._model.whole_bounds())]
        while waiting:
            if on_bound and waiting[0].bound > -math.inf:
                on_bound(self._proven(waiting))
            dive = [heapq.heappop(waiting)]
            try:
                while dive := self._children(dive[0]):
                    for other in dive[1:]:
                        heapq.heappush(waiting, other)
            except TimeUp:
                return Outcome(Ending.STOPPED, self._best, self._proven(dive[:1] + waiting[:1]))
        ending = Ending.INFEASIBLE if self._best is None else Ending.OPTIMAL
        return Outcome(ending, self._best, float(self._value) + self._offset)

    def _proven(self, nodes: list[_Node]) -> float:
        return min(*(node.bound for node in nodes[:2]), float(self._value)) + self._offset

    def _is_closed(self, bound: float) -> bool:
        return bound >= min(self._cutoff, self._value) or bound > self._value - self._least_gain

    def _children(self, node: _Node) -> list[_Node]:
        """Process the node and return its children, the likelier first. A closed node has none."""
        if self._separator:
            self._cutoff = self._separator.cutoff - self._offset
        if self._is_closed(node.bound) or not self._rows.narrow(node.lower, node.upper):
            return []
        self._deadline.check()
        values = self._relax(node)
        if self._is_closed(node.bound):
            return []
        if values is not None and node.bound > -math.inf and not self._is_closed(node.estimate):
            is_fractional = self._model.integer & (abs(values - np.rint(values)) > FRACTIONAL)
            if is_fractional.any():
                return self._branch(node, np.floor(values), values % 1, is_fractional)
        return self._settle(node)

    def _relax(self, node: _Node) -> Floats | None:
        """Solve the node's relaxation in HiGHS, and return the optimal point if there is one.

        The node's bound is raised to what HiGHS's duals prove.
        """
        worth = self._worth
        self._lp.set_bounds(np.arange(len(worth)), node.lower / worth, node.upper / worth)
        relaxed = self._lp.solve(self._deadline)
        lower, upper = np.maximum(node.lower, self._box[0]), np.minimum(node.upper, self._box[1])
        boxed = replace(self._model, lower=lower, upper=upper)
        if (lower > upper).any():
            node.bound = math.inf
        elif relaxed.ending is Ending.INFEASIBLE:
            if dual_bound(replace(boxed, cost=0 * worth), self._factors * self._lp.ray())[0] > 0:
                node.bound = math.inf
        elif relaxed.ending is Ending.OPTIMAL:
            bound = dual_bound(boxed, self._unit * self._factors * relaxed.duals)[0]
            estimate = self._unit * relaxed.objective
            if node.step and node.estimate > -math.inf:
                up, column, length = node.step
                gain = max(estimate - node.estimate, 0)
                self._gains[up, column] += gain / max(length, FRACTIONAL)
                self._trials[up, column] += 1
            node.bound, node.estimate = max(node.bound, bound), estimate
            return (worth * relaxed.values).clip(node.lower, node.upper)
        return None

    def _settle(self, node: _Node) -> list[_Node]:
        """Solve the node's relaxation in exact arithmetic."""
        cutoff = min(exact(self._cutoff), self._value - Fraction(self._least_gain, 2))
        basis = self._lp.basis()
        bound, point = self._rows.relax(node.lower, node.upper, basis, cutoff, self._deadline)
        if point is None:
            return []
        node.bound = max(node.bound, math.nextafter(float(bound), -math.inf))
        values = np.array(point, dtype=np.float64)
        if abs(values[self._model.integer]).max(initial=0) > LARGEST_INTEGER:
            raise InputError("an integer variable exceeds 4e15: bound it, or use a larger unit")
        is_fractional = self._model.integer & np.array([each % 1 != 0 for each in point])
        if is_fractional.any():
            floors = np.array([each // 1 for each in point], dtype=np.float64)
            return self._branch(node, floors, values - floors, is_fractional)
        if self._separator:
            self._add(self._separator.separate(values))
            return [replace(node, step=None)]
        self._best, self._value = values, bound
        if self._on_solution:
            self._on_solution(values)
        return []

    def _branch(self, node: _Node, floors: Floats, parts: Floats, among: Mask) -> list[_Node]:
        """Branch on the column that is expected to raise the relaxation most, by pseudocosts."""
        usual = self._gains.sum() / max(self._trials.sum(), 1) or 1.0
        rates = np.where(self._trials > 0, self._gains / self._trials.clip(1), usual)
        lengths = np.array([parts, 1 - parts])
        scores = np.maximum(rates * lengths, 1e-6 * usual).prod(axis=0)
        column = int(np.where(among, scores, -1).argmax())
        below, above = deepcopy(node), deepcopy(node)
        below.upper[column], above.lower[column] = floors[column], floors[column] + 1
        below.step, above.step = (0, column, parts[column]), (1, column, 1 - parts[column])
        return [above, below] if parts[column] > 0.5 else [below, above]

    def _add(self, row: Row) -> None:
        entries = row.coefficients * self._worth[row.columns]
        factor = 1 / unit_for(abs(entries).max(), 2.0**10)
        self._lp.add_row(Row(row.columns, factor * entries, factor * row.lower, factor * row.upper))
        self._factors, self._model = np.append(self._factors, factor), self._model.with_rows([row])
        self._rows.add(row)
