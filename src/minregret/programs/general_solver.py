"""The deterministic problem for any 0-1 program: a warm LP first, then `Mip` on what it leaves."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import cached_property
from typing import Protocol

import numpy as np

from minregret.arrays import Floats, Indices, Mask
from minregret.limits import Deadline
from minregret.problems.intervals import is_integral
from minregret.problems.oracle import Answer, Request
from minregret.problems.program import BinaryProgram
from minregret.problems.scaling import just_below
from minregret.programs.answers import better, bounded
from minregret.solvers.duality import dual_bound
from minregret.solvers.highs import Lp
from minregret.solvers.mip import Mip
from minregret.solvers.model import Ending, Outcome, Row
from minregret.solvers.units import unit_for

# Even after the deadline, a solution is worth a moment to bound its regret.
LP_GRACE_SECONDS = 0.3
LARGEST_LP_COST = 2.0**16


class TakesRows(Protocol):
    def add_row(self, row: Row) -> None: ...


class Judge(Protocol):
    """A problem, or whatever else knows its solutions."""

    @property
    def size(self) -> int: ...

    def violation(self, solution: Mask) -> str | None: ...


class GeneralSolver:
    work = 0

    def __init__(self, problem: BinaryProgram) -> None:
        self._problem = problem
        self._model = problem.model
        self._lp = Lp(self._model)
        self._bounds = (self._model.lower, self._model.upper)

    @cached_property
    def _scip(self) -> Mip:
        return Mip(self._model, Deadline())

    def improve(self, request: Request, best: Answer) -> Answer:
        costs, deadline = request.costs, request.deadline
        integral = is_integral(costs)
        unit = unit_for(abs(costs).max(), LARGEST_LP_COST)
        self._lp.set_cost(costs / unit)
        relaxed = self._lp.solve(with_grace(deadline))
        bound, reduced = lagrangian_bound(self._problem, costs, unit * relaxed.duals)
        best = bounded(better(self._problem, costs, best, relaxed.values > 0.5), bound, integral)
        is_enough = best.solution is not None and best.value <= request.enough
        if best.proven or is_enough or deadline.expired:
            return best

        cutoff = just_below(best.value, integral)
        self._fix(zero=bound + reduced > cutoff, one=bound - reduced > cutoff)
        self._scip.set_cost(costs)
        tried: list[Row] = []
        while True:
            cutoff = just_below(best.value, integral)
            outcome = self._scip.solve(deadline, cutoff=cutoff, extra_rows=tried)
            if outcome.values is not None:
                best = better(self._problem, costs, best, outcome.values > 0.5)
                # SCIP's tolerances may let it through, or make it look cheaper than it is.
                tried.append(Row.excluding(np.arange(len(costs)), outcome.values > 0.5))
            best = bounded(best, bound := max(bound, outcome.bound), integral)
            if best.proven or outcome.ending is Ending.STOPPED:
                return best
            if outcome.values is None:
                return bounded(best, math.inf, integral)

    def _fix(self, zero: Mask, one: Mask) -> None:
        lower, upper = one.astype(float), (~zero).astype(float)
        changed = np.flatnonzero((lower != self._bounds[0]) | (upper != self._bounds[1]))
        self._scip.set_bounds(changed, lower[changed], upper[changed])
        self._bounds = (lower, upper)


def with_grace(deadline: Deadline) -> Deadline:
    hurried = deadline.left(LP_GRACE_SECONDS) < LP_GRACE_SECONDS
    return Deadline.after(LP_GRACE_SECONDS) if hurried else deadline


def lagrangian_bound(problem: BinaryProgram, costs: Floats, duals: Floats) -> tuple[float, Floats]:
    """The bound of these duals on one scenario, and its reduced costs."""
    return dual_bound(replace(problem.model, cost=costs), duals)


def solve_feasibly(
    problem: Judge, scip: TakesRows, solve: Callable[[], Outcome], x: Indices | None = None
) -> Outcome:
    """Solve again while the answer meets a constraint only within SCIP's tolerance.

    `x` are the model's columns of the program's variables, which come first in a solution.
    """
    while True:
        outcome = solve()
        if outcome.values is None:
            return outcome
        solution = outcome.values[: problem.size] > 0.5
        if problem.violation(solution) is None:
            return outcome
        scip.add_row(Row.excluding(np.arange(problem.size) if x is None else x, solution))
        if outcome.ending is Ending.STOPPED:
            return Outcome(Ending.STOPPED, None, outcome.bound)
