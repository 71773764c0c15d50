"""The best point of one model under changing costs, with values that meet its rows closely."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from minregret.core.arrays import Floats, Mask
from minregret.core.limits import Deadline
from minregret.core.rows import Row
from minregret.solvers import trust
from minregret.solvers.highs import Lp
from minregret.solvers.mip import Mip
from minregret.solvers.model import Ending, LinearModel, Outcome

NOISE = 1e-9  # a solver's value this near a whole number is that number


class Points:
    """Solves one model repeatedly.

    The relaxation often has an integer optimum, so a warm-started linear program is tried before
    `Mip`.
    """

    def __init__(self, model: LinearModel) -> None:
        self._model, self._rows, self._cost = model, list[Row](), model.cost
        self._lp, self._integers = Lp(model), np.flatnonzero(model.integer)
        self._is_moderate, self._rows_in_mip = trust.is_moderate(model), 0
        self.duals: Floats | None = None  # of the last point, if a linear program alone found it

    @cached_property
    def _mip(self) -> Mip:
        mip = Mip(self._model, Deadline())
        mip.favour_proof()
        return mip

    def add_row(self, row: Row) -> None:
        self._lp.add_row(row)
        self._rows.append(row)

    def best(self, cost: Floats | None, deadline: Deadline, fixed: Mask | None = None) -> Outcome:
        """The cheapest point under `cost`, or under the previous costs if `cost` is None.

        `fixed` gives values at which the first columns are fixed.
        """
        lower, upper = self._model.whole_bounds()
        if fixed is not None:
            lower[: len(fixed)] = upper[: len(fixed)] = fixed
        if cost is not None:
            self._cost = cost
            self._lp.set_cost(cost)
        ends, self.duals = (lower[self._integers], upper[self._integers]), None
        if self._is_moderate and (outcome := self._relaxed(*ends, deadline.with_grace())):
            return outcome
        for row in self._rows[self._rows_in_mip :]:
            self._mip.add_row(row)
        self._rows_in_mip = len(self._rows)
        self._mip.set_cost(self._cost)
        self._mip.set_bounds(self._integers, *ends)
        outcome = self._mip.solve(deadline.with_grace())
        if outcome.values is None or self._mip.is_exact:
            return outcome
        whole = np.rint(outcome.values[self._integers])
        polished, self.duals = self._relaxed(whole, whole, Deadline()), None
        if polished is None or polished.values is None:
            self._mip.distrust()
            return self.best(None, deadline, fixed)
        return replace(outcome, values=polished.values)

    def _relaxed(self, least: Floats, most: Floats, deadline: Deadline) -> Outcome | None:
        """Solve the relaxation with these bounds on the integer columns.

        The result is None unless the relaxation is infeasible or has an integer optimum.
        """
        self._lp.set_bounds(self._integers, least, most)
        found = self._lp.solve(deadline)
        if found.ending is Ending.INFEASIBLE:
            return Outcome(Ending.INFEASIBLE, None, np.inf)
        whole = np.rint(found.values)
        point = np.where(
            abs(found.values - whole) <= NOISE * abs(whole).clip(1e-3, 1), whole, found.values
        )
        if found.ending is not Ending.OPTIMAL or (point != whole)[self._integers].any():
            return None
        self.duals = found.duals
        return Outcome(
            Ending.OPTIMAL, point.clip(self._model.lower, self._model.upper) + 0.0, found.objective
        )
