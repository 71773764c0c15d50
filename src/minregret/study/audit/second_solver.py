"""Bounds on a solution's regret from solvers that proved none of the archive's regrets."""

from minregret import registry
from minregret.arrays import Mask
from minregret.limits import Deadline
from minregret.problems.intervals import IntervalProblem

Bounds = tuple[float, float]


def regret(problem: IntervalProblem, solution: Mask, deadline: Deadline) -> Bounds:
    return registry.KINDS[problem.kind].part("second_opinion").regret(problem, solution, deadline)


def worst_case(problem: IntervalProblem, solution: Mask, deadline: Deadline) -> Bounds:
    """For the kinds whose objective in the thesis is not the maximum regret."""
    opinion = registry.KINDS[problem.kind].part("second_opinion")
    return opinion.worst_case(problem, solution, deadline)
