"""Questions that take several solves, such as the best plans and the frontier."""

import math
import time
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from minregret.core.arrays import Floats
from minregret.core.problem import Problem, is_integral
from minregret.core.rows import Row
from minregret.core.scaling import in_moderate_unit
from minregret.errors import InputError
from minregret.result import Narrowing, Result, Status
from minregret.runtime.solving import Limits
from minregret.uncertainty.narrowing import name_of, narrowed, sways

Solve = Callable[[Problem, Limits], Result]
ENDED = Status.OPTIMAL, Status.FEASIBLE, Status.GAP_LIMIT
# At most this much of each solve's start-up counts against the limit, so that the compiling of
# kernels is not charged.
START_SECONDS = 0.25
# The least gain in nominal value that makes a new plan of a frontier, as a share of the nominal
# costs' total. It applies where the costs have no whole unit.
REAL_STEP = 1e-6


class Series:
    """Solves that share one time limit. Once a limit or Ctrl-C stops one, no more are run."""

    def __init__(self, solve: Solve, limits: Limits) -> None:
        self._solve, self._limits, self._spent = solve, limits, 0.0
        self.stopped_by: Status | None = None

    def solve(self, problem: Problem, rows: list[Row]) -> Result | None:
        """Solve with these extra rows on the plan. None if there is no plan, or none was found."""
        if not self.stopped_by and self._spent >= self._limits.seconds:
            self.stopped_by = Status.TIME_LIMIT
        if self.stopped_by:
            return None
        limits = replace(self._limits, seconds=self._limits.seconds - self._spent)
        began = time.monotonic()
        try:
            result = self._solve(replace(problem, plan_rows=(*problem.plan_rows, *rows)), limits)
        except KeyboardInterrupt:
            self.stopped_by = Status.INTERRUPTED
            return None
        self._spent += min(result.seconds + START_SECONDS, time.monotonic() - began)
        self.last = result
        if result.status not in (*ENDED, Status.INFEASIBLE):
            self.stopped_by = result.status
        return None if result.solution is None else result


def best_plans(
    problem: Problem, count: int, first: Solve, further: Solve, limits: Limits
) -> Result:
    """The best plan, with the `count` best as its `plans`. Any two differ in a 0-1 variable."""
    best = first(problem, limits)
    plans, rows = [best] if best.solution is not None else [], list[Row]()
    series = Series(further, replace(limits, seconds=limits.seconds - best.seconds))
    series.stopped_by = None if best.status in (*ENDED, Status.INFEASIBLE) else best.status
    while 0 < len(plans) < count and problem.size:
        rows.append(problem.cut_off(problem.vector(plans[-1].solution or [])))
        if (plan := series.solve(problem, rows)) is None:
            break
        plans.append(plan)
    # Without a proof, a later plan may be better. Only the first solve's bound holds for all.
    sign = -1 if (problem.criterion, problem.sense) == ("minmax", "max") else 1
    plans.sort(key=lambda plan: sign * (plan.score or 0))
    leader = (
        {name: getattr(plans[0], name) for name in ("x", "solution", "evaluation")} if plans else {}
    )
    note = (
        f"the list of plans was stopped: {series.stopped_by}" if series.stopped_by and plans else ""
    )
    return replace(best, **leader, plans=tuple(plans), note=best.note or note)


def narrowing_of(
    problem: Problem, result: Result, count: int, solve: Solve, limits: Limits
) -> Result:
    """The result, with the `count` costs that are most worth knowing as its `narrowing`."""
    spent = sum(plan.seconds for plan in result.plans or [result])
    series = Series(solve, replace(limits, seconds=limits.seconds - spent, gap=0))
    series.stopped_by = None if result.status in ENDED else result.status
    reductions, found = sways(problem), list[Narrowing]()
    for place in np.argsort(-reductions, kind="stable")[: np.count_nonzero(reductions)].tolist():
        if len(found) == count and result.lower_bound - reductions[place] >= found[-1].regret:
            break
        known = series.solve(narrowed(problem, place), [])
        if known is None or known.regret is None or known.status is not Status.OPTIMAL:
            return replace(result, narrowing=tuple(found), narrowing_complete=False)
        found.append(Narrowing(name_of(problem, place), known.regret))
        found = sorted(found, key=lambda each: each.regret)[:count]
    return replace(result, narrowing=tuple(found), narrowing_complete=True)


def frontier_plans(problem: Problem, solve: Solve, limits: Limits) -> Result:
    """The plan of the best score, with those of ever better nominal values as its `plans`.

    Each is the best among the plans whose nominal value beats that of the one before.
    """
    nominal = np.append(problem.uncertainty.nominal, problem.further_costs)
    costs, step = _in_steps(problem, nominal)
    series, plans, rows = Series(solve, limits), list[Result](), list[Row]()
    while (plan := series.solve(problem, rows)) is not None:
        assert plan.score is not None and plan.nominal is not None
        if plans and math.isclose(plans[-1].score or 0, plan.score, rel_tol=1e-12):
            plans.pop()
        plans.append(plan)
        if not nominal.any():
            break
        cost = (-plan.nominal if problem.sense == "max" else plan.nominal) - problem.constant
        rows = [Row(problem.usage_columns, costs, upper=_before(cost / step))]
    if not plans:
        return series.last
    status = series.stopped_by or plans[0].status
    return replace(plans[0], status=status, plans=tuple(plans))


def _in_steps(problem: Any, nominal: Floats) -> tuple[Floats, float]:
    """The nominal costs in units of a *step*, and the size of that step.

    Two plans' nominal values count as different only if they are at least one step apart.
    """
    size, weight = problem.size, float(problem.weight_unit)
    if len(problem.lower) > size and not problem.integer.all():
        raise InputError(
            "a frontier has a plan for each nominal value, and continuous variables that are a "
            "choice of their own give endlessly many"
        )
    # The nominal costs are a mean of this many values: the named scenarios, or l and u.
    parts = len(getattr(problem.uncertainty, "names", "lu"))
    if nominal.any() and problem.as_minimisation(problem.amounts).has_whole_usage():
        sizes, unit = in_moderate_unit(np.array([float(f"{parts * c:.13g}") for c in abs(nominal)]))
        if is_integral(sizes):
            return np.sign(nominal) * sizes, float(unit) * weight / parts
    step = REAL_STEP * abs(nominal).sum() or 1.0
    return nominal / step, step * weight


def _before(value: float) -> float:
    """`value` less 1, after rounding it if it is within rounding errors of a whole number."""
    return round(value) - 1.0 if abs(value - round(value)) < 1e-6 else value - 1
