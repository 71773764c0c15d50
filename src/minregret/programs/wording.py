"""How a summary speaks of a 0-1 program."""

from collections.abc import Callable

from minregret.problems.program import BinaryProgram
from minregret.problems.wording import Wording


def wording(problem: BinaryProgram, quoted: Callable[[str], str]) -> Wording:
    aim, bad, good, verb = {
        "min": ("minimise cost", "upper cost", "lower", "costs"),
        "max": ("maximise profit", "lower profit", "upper", "earns"),
    }[problem.sense]
    return Wording(
        title=f"0-1 program, {aim}",
        counts=[(problem.size, "variable"), (problem.matrix.shape[0], "constraint")],
        variable="variable",
        scenario=f"The scenario that hurts most has the chosen variables at their {bad} "
        f"and all others at their {good}.",
        outcome=f"the solution {verb} {{}} and the rival {verb} {{}}",
    )
