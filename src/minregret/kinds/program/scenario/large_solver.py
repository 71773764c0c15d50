"""The deterministic problem of a large program: a solution and a bound first, a proof last."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import cached_property

import numpy as np

from minregret.core.arrays import Floats, Mask
from minregret.core.oracle import Answer, Request, Solver
from minregret.core.problem import is_integral
from minregret.core.scaling import just_below
from minregret.kinds.program.problem import BinaryProgram
from minregret.kinds.program.scenario.covering import Core
from minregret.kinds.program.scenario.greedy import greedy_points
from minregret.kinds.program.scenario.mip_solver import MipSolver, better, lagrangian_bound
from minregret.kinds.program.scenario.prices import Prices
from minregret.kinds.program.structure import Structure, is_covering
from minregret.solvers.mending import mended_point
from minregret.uncertainty.intervals import intervals_of

STEPS, ENTRY_WORK = 100, 10  # the least steps for prices, and what an entry costs in each
PROOF_EFFORT = 300_000_000
FEW_ROWS, FIRST_CORE = 50, 100
COVER_CORE = 2  # columns for each row


class LargeSolver:
    """Prices fix most variables. What is left, the core, goes to the solver that suits it."""

    work = 0

    def __init__(self, structure: Structure, solver_for: Callable[[BinaryProgram], Solver]) -> None:
        self._program, self._solver_for = structure.program, solver_for
        self._prices, self._is_covering = Prices(self._program), is_covering(self._program)

    @cached_property
    def _mip(self) -> MipSolver:
        return MipSolver(self._program)

    def improve(self, request: Request, best: Answer) -> Answer:
        program, costs, deadline = self._program, request.costs, request.deadline
        integral = is_integral(costs)
        effort = request.effort if request.enough > -math.inf else PROOF_EFFORT
        steps = STEPS + effort // (ENTRY_WORK * program.matrix.nnz + 1)
        bound, reduced = lagrangian_bound(program, costs, self._prices.of(costs, steps, deadline))
        points = greedy_points(program, costs, reduced)
        best = better(
            program, costs, best, next((x for x in points if not program.violation(x)), None)
        )
        if best.solution is None and (
            (point := mended_point(replace(program.model, cost=costs))) is not None
        ):
            best = better(program, costs, best, point > 0.5)
        best = best.bounded(bound, integral)
        if effort and not best.proven and not deadline.expired:
            nearby = self._nearby(replace(request, enough=math.inf, effort=effort), best, reduced)
            best = better(program, costs, best, nearby).bounded(bound, integral)
        if request.is_met_by(best):
            return best
        free = abs(reduced) <= just_below(best.value, integral) - bound
        # A variable that is in no row is decided by the sign of its cost.
        free &= np.bincount(program.matrix.indices, minlength=len(costs)) > 0
        free[abs(reduced).argmin()] = True  # a program needs a variable
        if (core := self._core(free, reduced < 0)).is_large:
            found = self._mip.improve(request, best)
        else:
            found = self._solve_core(request, core, free, reduced < 0)
        return better(program, costs, best, found.solution).bounded(
            max(bound, found.bound), integral
        )

    def _nearby(self, request: Request, best: Answer, reduced: Floats) -> Mask | None:
        """A good solution from the variables that the prices leave most in doubt."""
        matrix, costs = self._program.matrix, request.costs
        if self._is_covering and best.solution is not None:
            columns = _least(reduced, COVER_CORE * matrix.shape[0]) | best.solution | (costs <= 0)
            return Core(matrix, columns).cover(costs, best.value, request.effort)
        if matrix.shape[0] > FEW_ROWS or best.solution is None:
            return None
        free = _least(abs(reduced), FIRST_CORE)
        return self._solve_core(
            request, self._core(free, best.solution), free, best.solution
        ).solution

    def _core(self, free: Mask, values: Mask) -> BinaryProgram:
        """The program on the `free` variables, with the others fixed at their `values`.

        Rows that can no longer bind are left out.
        """
        program, columns = self._program, np.flatnonzero(free)
        matrix, used = program.matrix[:, columns], program.matrix @ (values & ~free)
        slack = program.row_tolerance * (not is_integral(program.matrix.data))
        lower, upper = program.row_lower - used - slack, program.row_upper - used + slack
        binds = (matrix.minimum(0).sum(axis=1) < lower) | (matrix.maximum(0).sum(axis=1) > upper)
        return BinaryProgram(
            uncertainty=intervals_of(program, columns),
            matrix=matrix[binds],
            row_lower=lower[binds],
            row_upper=upper[binds],
        )

    def _solve_core(
        self, request: Request, core: BinaryProgram, free: Mask, values: Mask
    ) -> Answer:
        solution = values & ~free
        rest = float(request.costs[solution].sum())
        inner = replace(request, costs=request.costs[free], enough=request.enough - rest)
        found = self._solver_for(core).improve(inner, Answer(None, bound=-math.inf))
        if found.solution is None:
            return Answer(None, bound=found.bound + rest)
        solution[free] = found.solution
        if self._program.violation(solution) and request.enough < math.inf:  # by a rounding error
            return self._mip.improve(request, Answer(None, bound=-math.inf))
        return Answer(solution, found.value + rest, found.bound + rest)


def _least(values: Floats, count: int) -> Mask:
    chosen = np.zeros(len(values), dtype=bool)
    chosen[np.argsort(values, kind="stable")[:count]] = True
    return chosen
