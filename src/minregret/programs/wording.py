"""How a summary speaks of a 0-1 program."""

from collections.abc import Callable

from minregret.problems.program import BinaryProgram
from minregret.problems.wording import Wording, plain_wording


def wording(problem: BinaryProgram, quoted: Callable[[str], str]) -> Wording:
    counts = [(problem.size, "variable"), (problem.matrix.shape[0], "constraint")]
    return plain_wording("0-1 program", counts, "variable", problem.sense)
