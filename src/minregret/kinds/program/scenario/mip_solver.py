"""The deterministic problem for any 0-1 program: a warm LP first, then `Mip` on what it leaves."""

import math
from dataclasses import replace
from functools import cached_property

import numpy as np

from minregret.core.arrays import Floats, Mask
from minregret.core.limits import Deadline
from minregret.core.oracle import Answer, Request
from minregret.core.problem import is_integral
from minregret.core.rows import Row
from minregret.core.scaling import just_below
from minregret.kinds.program.problem import BinaryProgram
from minregret.solvers.duality import dual_bound
from minregret.solvers.highs import Lp
from minregret.solvers.mip import Mip
from minregret.solvers.model import Ending
from minregret.solvers.units import unit_for

LARGEST_LP_COST = 2.0**16


class MipSolver:
    work = 0

    def __init__(self, problem: BinaryProgram) -> None:
        self._problem = problem
        self._model = problem.model
        self._lp = Lp(self._model)
        self._bounds = (self._model.lower, self._model.upper)

    @cached_property
    def mip(self) -> Mip:
        return Mip(self._model, Deadline())

    def improve(self, request: Request, best: Answer) -> Answer:
        costs, deadline = request.costs, request.deadline
        integral = is_integral(costs)
        unit = unit_for(abs(costs).max(), LARGEST_LP_COST)
        self._lp.set_cost(costs / unit)
        relaxed = self._lp.solve(deadline.with_grace())
        bound, reduced = lagrangian_bound(self._problem, costs, unit * relaxed.duals)
        best = better(self._problem, costs, best, relaxed.values > 0.5).bounded(bound, integral)
        if request.is_met_by(best):
            return best

        cutoff = just_below(best.value, integral)
        self._fix(zero=bound + reduced > cutoff, one=bound - reduced > cutoff)
        self.mip.set_cost(costs)
        tried: list[Row] = []
        while True:
            cutoff = just_below(best.value, integral)
            outcome = self.mip.solve(deadline, cutoff=cutoff, extra_rows=tried)
            if outcome.values is not None:
                best = better(self._problem, costs, best, outcome.values > 0.5)
                # SCIP's tolerances may let it through, or make it look cheaper than it is.
                tried.append(Row.excluding(np.arange(len(costs)), outcome.values > 0.5))
            best = best.bounded(bound := max(bound, outcome.bound), integral)
            if best.proven or outcome.ending is Ending.STOPPED:
                return best
            if outcome.values is None:
                return best.bounded(math.inf, integral)

    def _fix(self, zero: Mask, one: Mask) -> None:
        lower, upper = one.astype(float), (~zero).astype(float)
        changed = np.flatnonzero((lower != self._bounds[0]) | (upper != self._bounds[1]))
        self.mip.set_bounds(changed, lower[changed], upper[changed])
        self._bounds = (lower, upper)


def better(program: BinaryProgram, costs: Floats, best: Answer, point: Mask | None) -> Answer:
    """The point, if it is a solution and cheaper than `best`."""
    if point is None or costs[point].sum() >= best.value or program.violation(point):
        return best
    return Answer(point, float(costs[point].sum()), -math.inf)


def lagrangian_bound(problem: BinaryProgram, costs: Floats, duals: Floats) -> tuple[float, Floats]:
    """The bound of these duals on one scenario, and its reduced costs."""
    return dual_bound(replace(problem.model, cost=costs), duals)
