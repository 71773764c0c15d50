"""Bounds on a solution's regret from HiGHS, for an audit."""

from dataclasses import replace

from minregret.core.arrays import Mask
from minregret.core.limits import Deadline
from minregret.kinds.program.problem import BinaryProgram
from minregret.solvers.highs_mip import regret_bounds
from minregret.uncertainty.intervals import induced_scenario

IS_QUICK = False


def regret(problem: BinaryProgram, solution: Mask, deadline: Deadline) -> tuple[float, float]:
    costs = induced_scenario(problem, solution)
    return regret_bounds(
        replace(problem.model, cost=costs, offset=-costs[solution].sum()), deadline
    )
