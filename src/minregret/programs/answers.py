"""The two ways in which an answer to a scenario gets better: a cheaper solution, and a bound."""

import math
from dataclasses import replace

from minregret.arrays import Floats, Mask
from minregret.problems.oracle import Answer
from minregret.problems.program import BinaryProgram
from minregret.problems.scaling import just_below, rounded_up


def better(program: BinaryProgram, costs: Floats, best: Answer, point: Mask | None) -> Answer:
    """The point, if it is a solution and cheaper than `best`."""
    if point is None or costs[point].sum() >= best.value or program.violation(point):
        return best
    return Answer(point, float(costs[point].sum()), -math.inf)


def bounded(best: Answer, bound: float, integral: bool) -> Answer:
    """No solution that improves on `best` is below `bound`."""
    is_closed = bound > just_below(best.value, integral)
    return replace(
        best, bound=best.value if is_closed else min(best.value, rounded_up(bound, integral))
    )
