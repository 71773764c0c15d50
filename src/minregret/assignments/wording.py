"""How a summary speaks of an assignment."""

from collections.abc import Callable

from minregret.assignments.problem import Assignment
from minregret.problems.wording import Wording, plain_wording


def wording(problem: Assignment, quoted: Callable[[str], str]) -> Wording:
    counts = [(len(problem.rows), "row"), (len(problem.columns), "column")]
    return plain_wording("assignment", counts, "pair", problem.sense)
