"""How a summary speaks of a mixed program."""

from collections.abc import Callable

from minregret.mixed.problem import MixedProgram
from minregret.problems.wording import Wording, plain_wording


def wording(problem: MixedProgram, quoted: Callable[[str], str]) -> Wording:
    counts = [
        (problem.size, "0-1 variable"),
        (len(problem.certain), "other variable"),
        (problem.matrix.shape[0], "constraint"),
    ]
    return plain_wording("mixed program", counts, "variable", problem.sense)
