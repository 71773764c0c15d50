"""Bounds on a solution's regret from HiGHS, for an audit."""

from dataclasses import replace

from minregret.arrays import Mask
from minregret.limits import Deadline
from minregret.problems.program import BinaryProgram
from minregret.solvers.highs_mip import regret_bounds

IS_QUICK = False


def regret(problem: BinaryProgram, solution: Mask, deadline: Deadline) -> tuple[float, float]:
    costs = problem.induced_scenario(solution)
    return regret_bounds(
        replace(problem.model, cost=costs, offset=-costs[solution].sum()), deadline
    )
