"""The regret of a solution that a user's algorithm has given, from the instance alone."""

from dataclasses import replace

from minregret.core.problem import Problem
from minregret.errors import SolverError
from minregret.result import Result, Status
from minregret.runtime.solving import Limits, run_evaluation


def evaluated(problem: Problem, result: Result, limits: Limits) -> Result:
    """It has the run's limits once more, and its time is not the run's."""
    if result.solution is None:
        return result
    if cause := problem.violation(solution := problem.vector(result.solution)):
        raise SolverError(f"its solution is not feasible: {cause}")
    limits = Limits(seconds=1) if result.status is Status.INTERRUPTED else replace(limits, gap=0)
    return replace(result, evaluation=run_evaluation(problem, solution, limits)[0])
