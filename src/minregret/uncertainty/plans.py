"""From 0-1 variables to a plan: the values of the other variables, and the rows that bind a plan.

If the other variables have certain costs, their cheapest values are the best in every scenario. If
their costs are uncertain, or if they occur in a row that binds only the plan, cutting planes find
their best values.
"""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import cached_property

import numpy as np

from minregret.core.arrays import Floats, Mask
from minregret.core.limits import Deadline, TimeUp
from minregret.core.problem import BARRED, NO_VALUES
from minregret.core.rows import Row
from minregret.core.scaling import TOLERANCE
from minregret.core.scoring import Cut, WorstCase
from minregret.errors import InputError
from minregret.solvers.blocks import Columns, Rows, assemble
from minregret.solvers.mip import Mip
from minregret.solvers.model import Ending, LinearModel
from minregret.solvers.points import Points
from minregret.uncertainty.rivals import Plan, Rivals

# Plans with continuous variables count as equal if their scores differ by less than this share.
PRECISION = 1e-7
# The best plan's share in the next plan to try. It keeps the cutting planes from zigzagging.
INERTIA = 0.7


class Plans:
    def __init__(self, rivals: Rivals, judge: Callable[[Plan, Deadline, float], WorstCase]) -> None:
        self._rivals, self._problem, self._judge = rivals, rivals.problem, judge
        self._is_open = rivals.size > self._problem.size  # the other variables are a choice
        self._cuts: list[Cut] = []

    @cached_property
    def model(self) -> LinearModel:
        """The kind's model, together with the rows that bind only the plan."""
        return self._problem.model.with_rows(self._problem.plan_rows)

    @cached_property
    def _points(self) -> Points:
        return Points(self.model)

    @cached_property
    def _planes(self) -> Points:
        """The model for the cutting planes.

        Its last column is the score, and its last rows are the cuts.
        """
        model = self.model
        columns = [
            Columns(0 * model.cost, model.lower, model.upper, model.integer),
            Columns(np.ones(1), -np.inf),
        ]
        return Points(
            assemble(columns, [Rows([model.matrix, None], model.row_lower, model.row_upper)])
        )

    def nominal(self, deadline: Deadline) -> tuple[Plan | None, bool]:
        """The best plan at the nominal costs or None, and whether that answer is proven."""
        problem, oracle = self._problem, self._rivals.oracle
        answer = oracle.minimise(problem.uncertainty.nominal, deadline)
        if answer.solution is None or not problem.plan_rows:
            plan = (
                None
                if answer.solution is None
                else self._plan(answer.solution, answer.others, deadline)
            )
            return plan, answer.proven
        cost = np.zeros(len(self.model.cost))
        cost[problem.usage_columns] = self._rivals.whole(problem.uncertainty.nominal)
        if self._is_open:
            found = self._points.best(cost, deadline)
            return None if found.values is None else self._split(
                found.values
            ), found.ending is not Ending.STOPPED
        mip = Mip(replace(self.model, cost=cost), deadline, np.arange(problem.size))
        while (found := mip.solve(deadline)).values is not None:
            if self.admits(solution := found.values > 0.5, deadline):
                return self._plan(solution, None, deadline), found.ending is Ending.OPTIMAL
            deadline.check()
            mip.add_row(problem.cut_off(solution))
        return None, found.ending is Ending.INFEASIBLE

    def admits(self, solution: Mask, deadline: Deadline) -> bool:
        return not self._problem.fault(solution) and self._first(solution, deadline) is not None

    def worst_case(self, solution: Mask, deadline: Deadline, enough: float) -> WorstCase:
        """The worst case of the best plan that has these 0-1 variables."""
        if (plan := self._first(solution, deadline)) is None:
            is_barred = self._problem.plan_rows and not self._is_open
            raise InputError(f"the solution is not feasible: {BARRED}" if is_barred else NO_VALUES)
        if self._is_open:
            return self._best_around(plan, deadline, enough)
        return self._judge(plan, deadline, enough)

    def as_solution(self, worst: WorstCase) -> WorstCase:
        """Turn the worst case of one plan into bounds that hold for its 0-1 variables.

        If the other variables are a choice, other values may score less, so only the upper bound
        stays.
        """
        return (
            replace(worst, low=min(worst.low, self._problem.least_score))
            if self._is_open
            else worst
        )

    def _plan(self, solution: Mask, others: Floats | None, deadline: Deadline) -> Plan:
        if others is None:
            others = self._rivals.oracle.completion(solution, deadline).values
        return self._rivals.plan(solution, others)

    def _split(self, point: Floats) -> Plan:
        size = self._problem.size
        return self._rivals.plan(point[:size] > 0.5, point[size : self._rivals.size])

    def _first(self, solution: Mask, deadline: Deadline) -> Plan | None:
        """Any plan with these 0-1 variables, or None. The search may run past the deadline."""
        problem = self._problem
        if self._is_open:
            found = self._points.best(problem.uncertainty.nominal, Deadline(), solution)
            return None if found.values is None else self._split(found.values)
        if (rest := self._rivals.oracle.completion(solution, deadline)).cost == math.inf:
            return None
        if not rest.proven:
            raise TimeUp
        plan = self._rivals.plan(solution, rest.values)
        if problem.plan_rows:
            point = np.zeros(len(self.model.cost))
            point[: problem.size], point[problem.usage_columns] = solution, plan.usage
            return plan if all(row.holds_at(point) for row in problem.plan_rows) else None
        return plan

    def _best_around(self, plan: Plan, deadline: Deadline, enough: float) -> WorstCase:
        """Find the best values of the other variables by Kelley's cutting planes (1960).

        The plan's 0-1 variables stay fixed. The cuts are kept, since they hold for all later
        solutions too.
        """
        may_mix, centre = not self.model.integer[self._problem.size :].any(), plan
        best = worst = self._judge(plan, deadline, math.inf)
        bound, cut, inertia = self._problem.least_score, worst.cut, INERTIA * may_mix
        while worst.cut is not None and not deadline.expired:
            self._add(worst.cut)
            found = self._planes.best(None, deadline, plan.solution)
            if found.ending is not Ending.OPTIMAL or found.values is None:
                break
            is_stalled, bound = found.bound <= bound + TOLERANCE, max(bound, found.bound)
            cut = self._blend(self._planes.duals) or cut
            if best.exact and best.high - bound <= 2 * TOLERANCE + PRECISION * abs(best.high):
                return replace(best, cut=cut)
            if bound >= enough:
                break
            share = inertia * (not is_stalled)
            plan = self._split(share * centre.usage + (1 - share) * found.values[:-1])
            if (worst := self._judge(plan, deadline, math.inf)).high < best.high:
                best, centre = worst, plan
        return replace(best, low=min(bound, best.high - 4 * TOLERANCE), cut=cut)

    def _add(self, cut: Cut) -> None:
        columns = np.append(cut.variables, len(self.model.cost))
        self._planes.add_row(Row(columns, np.append(cut.slopes, -1.0), upper=-cut.constant))
        self._cuts.append(cut)

    def _blend(self, duals: Floats | None) -> Cut | None:
        """The mean of the cuts, weighted by their duals.

        For the current 0-1 variables, this one cut gives the same bound as all of them together.
        """
        if duals is None or not (weights := np.maximum(-duals[-len(self._cuts) :], 0)).any():
            return None
        slopes, constant = np.zeros(len(self.model.cost)), 0.0
        for place in np.flatnonzero(weights):
            cut, weight = self._cuts[place], weights[place] / weights.sum()
            slopes[cut.variables] += weight * cut.slopes
            constant += weight * cut.constant
        return Cut(np.flatnonzero(slopes), slopes[slopes != 0], constant)
