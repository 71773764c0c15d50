"""The solver of every integer model: SCIP where `trust` allows it, or else the exact search."""

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from minregret.core.arrays import Floats, Indices, Mask
from minregret.core.limits import Deadline
from minregret.core.rows import Row
from minregret.core.scaling import are_moderate_costs
from minregret.solvers import trust
from minregret.solvers.exact_search import ExactSearch
from minregret.solvers.model import Ending, LinearModel, Outcome, Separator, row_tolerance
from minregret.solvers.scip import Scip, ScipFailed
from minregret.solvers.stopwatch import building
from minregret.solvers.tightening import with_small_switches
from minregret.solvers.units import Amounts

# A *false point* is one that a solver accepts within its tolerances, but that fails our own check.
# Such points are cut off one at a time, and each further variable can double their number.
MOST_FALSE_POINTS = 20


class Mip(Scip):
    """Solves an integer model in SCIP, or by the exact search where SCIP cannot be trusted.

    SCIP gets the relaxation `trust.coarsened`, so its optimum is checked against the true rows.
    """

    @building()
    def __init__(
        self,
        model: LinearModel,
        deadline: Deadline,
        watched: Indices | None = None,
        amounts: Amounts | None = None,
    ) -> None:
        model = with_small_switches(model, trust.LARGEST_WEIGHT)
        self._model = replace(model, lower=model.lower.copy(), upper=model.upper.copy())
        self._added: list[Row] = []
        self._exclusions = 0  # how many of the last rows cut off just one point each
        self._shown = np.arange(len(model.cost)) if watched is None else watched
        self._read = np.union1d(self._shown, np.flatnonzero(model.integer))
        self._checked = model.on_rows(model.is_integer_row)
        coarse = trust.coarsened(model)
        super().__init__(coarse, deadline, self._read, amounts)
        self._is_trusted = trust.is_moderate(coarse, self._units.amounts) and (
            amounts is None or are_moderate_costs(amounts.largest)
        )

    @property
    def is_exact(self) -> bool:
        """Whether the exact search solves the model, at its present costs."""
        return not (self._is_trusted and are_moderate_costs(self._model.cost))

    def distrust(self) -> None:
        """Use the exact search from now on. Call this on finding an answer of SCIP's wrong."""
        self._is_trusted = False

    def add_row(self, row: Row) -> None:
        self._keep(row)
        if self._model.integer[row.columns].all() and not self._exclusions:
            self._checked = self._checked.with_rows([row])
            row = trust.coarsened(self._checked.on_rows(np.array([-1]))).row(0)
        super().add_row(row)

    def _keep(self, row: Row) -> None:
        """Keep the row for the exact search, and count the rows that exclude single points.

        A caller that excludes point after point is finding SCIP's points false, and SCIP may then
        lose our trust.
        """
        self._added.append(row)
        is_exclusion = self._model.integer[row.columns].all() and (abs(row.coefficients) == 1).all()
        self._exclusions = self._exclusions + 1 if is_exclusion else 0
        is_due = self._exclusions == MOST_FALSE_POINTS
        if is_due and trust.has_near_misses(self._model, self._units.amounts):
            self.distrust()

    def set_cost(self, cost: Floats) -> None:
        self._model = replace(self._model, cost=cost)
        super().set_cost(cost)

    def set_bounds(self, columns: Indices, lower: Floats, upper: Floats) -> None:
        """Change the bounds of these columns. They must stay within the model's original bounds."""
        self._model.lower[columns], self._model.upper[columns] = lower, upper
        super().set_bounds(columns, lower, upper)

    def solve(
        self,
        deadline: Deadline,
        *,
        cutoff: float = math.inf,
        extra_rows: Sequence[Row] = (),
        on_solution: Callable[[Floats], object] | None = None,
        on_bound: Callable[[float], object] | None = None,
    ) -> Outcome:
        """Minimise below `cutoff`.

        While SCIP's optimum breaks a true row, that point is cut off and SCIP solves again. If SCIP
        fails, or that happens too often, the exact search takes over.
        """
        report = on_solution and (lambda values: on_solution(self._shown_by_scip(values)))
        with suppress(ScipFailed):
            for _ in range(0 if self.is_exact else MOST_FALSE_POINTS):
                outcome = super().solve(
                    deadline,
                    cutoff=cutoff,
                    extra_rows=extra_rows,
                    on_solution=report,
                    on_bound=on_bound,
                )
                if outcome.values is None:
                    return outcome
                if not (broken := self._broken_by(point := self._spread(outcome.values))):
                    return replace(outcome, values=point[self._shown])
                if outcome.ending is Ending.STOPPED:
                    return replace(outcome, values=None)
                for row, is_above in broken:
                    self._cut_off(point, row, is_above)
        if not self.is_exact:
            self.distrust()
        search = self._search(deadline, cutoff, extra_rows)
        outcome = search.run(on_solution and (lambda v: on_solution(v[self._shown])), on_bound)
        return replace(
            outcome, values=None if outcome.values is None else outcome.values[self._shown]
        )

    def solve_with_lazy_rows(
        self, deadline: Deadline, separator: Separator, on_bound: Callable[[float], object]
    ) -> Outcome:
        """One branch-and-cut search. The separator sees each integer point below its cutoff.

        The separator must cut off every such point, including those that are not solutions.
        """
        if not self.is_exact:
            with suppress(ScipFailed):
                self._expect_rows(_Relay(separator, self._shown_by_scip, self._keep))
                return super().solve(deadline, cutoff=separator.cutoff, on_bound=on_bound)
        self.distrust()
        relay = _Relay(separator, lambda values: values[self._shown], self._keep)
        return self._search(deadline, separator.cutoff).run(None, on_bound, relay)

    def _search(self, deadline: Deadline, cutoff: float, rows: Sequence[Row] = ()) -> ExactSearch:
        model = self._model.with_rows([*self._added, *rows])
        return ExactSearch(model, deadline, cutoff, self._units.columns)

    def _spread(self, values: Floats) -> Floats:
        """Spread the values that SCIP reports over all columns. Fail if they cannot be trusted."""
        point = np.zeros(len(self._model.cost))
        point[self._read] = values
        if self.is_exact or not trust.is_moderate_point(self._model, point):
            raise ScipFailed("its word no longer counts")
        return point

    def _shown_by_scip(self, values: Floats) -> Floats:
        return self._spread(values)[self._shown]

    def _broken_by(self, point: Floats) -> list[tuple[Row, bool]]:
        """The rows of integer columns that the point breaks, and whether their sum is too large."""
        rows, whole = self._checked, np.rint(point)
        if (abs(rows.matrix) @ abs(whole) > 2.0**53).any():
            raise ScipFailed("a row's sum is too large to check")
        shortfall = rows.shortfall(whole)
        broken = np.flatnonzero(abs(shortfall) > row_tolerance(rows.matrix))
        return [(rows.row(index), shortfall[index] < 0) for index in broken.tolist()]

    def _cut_off(self, point: Floats, row: Row, is_above: bool) -> None:
        """Cut off a point that breaks the row: a column that pushes the sum too far must change."""
        if ((self._checked.lower < 0) | (self._checked.upper > 1))[row.columns].any():
            raise ScipFailed("only a 0-1 point can be cut off")
        is_one = point[row.columns] > 0.5
        pushing = (is_one == (row.coefficients > 0)) == is_above
        super().add_row(Row.excluding(row.columns[pushing], is_one[pushing]))


@dataclass(frozen=True)
class _Relay:
    """Wraps a separator: it passes on only the watched columns, and keeps each row returned."""

    separator: Separator
    shown: Callable[[Floats], Floats]
    keep: Callable[[Row], None]

    @property
    def cutoff(self) -> float:
        return self.separator.cutoff

    def separate(self, values: Floats) -> Row:
        self.keep(row := self.separator.separate(self.shown(values)))
        return row


def solve_feasibly(
    solver: Any,
    x: Indices,
    admits: Callable[[Mask], bool],
    deadline: Deadline,
    on_solution: Callable[[Floats], object] | None = None,
) -> Outcome:
    """Solve, and while `admits` rejects the optimum, cut it off and solve again.

    The values that the solver returns must begin with those of the columns `x`.
    """
    while True:
        outcome = solver.solve(deadline, on_solution=on_solution)
        if outcome.values is None or admits(solution := outcome.values[: len(x)] > 0.5):
            return outcome
        solver.add_row(Row.excluding(x, solution))
        if outcome.ending is Ending.STOPPED:
            return Outcome(Ending.STOPPED, None, outcome.bound)
