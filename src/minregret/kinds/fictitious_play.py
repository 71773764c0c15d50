"""Fictitious play: solutions and adversaries each answer the mean of the others so far.

Every regret is at least that against the mean adversary ȳ, which is (u - (u - l) ȳ)·x - l·ȳ.
Its least value is a deterministic problem, and any bound on that is a bound on the optimum.
"""

from collections.abc import Callable, Iterator
from itertools import count
from typing import NamedTuple

from minregret.core.arrays import Floats, Mask
from minregret.core.oracle import Answer
from minregret.search import Search


class Round(NamedTuple):
    """The regret of any x is at least costs·x - credit. `solution` is good for these costs."""

    costs: Floats
    credit: float
    solution: Mask


def rounds(
    search: Search, minimise: Callable[[Floats], Answer], solution: Mask, adversary: Mask
) -> Iterator[Round]:
    """Play without end. Each round gives the search a lower bound, and is then yielded.

    `minimise` must always find a solution.
    """
    problem, width = search.problem, search.problem.upper - search.problem.lower
    solutions, adversaries = 1.0 * solution, (1.0 * solution + adversary) / 2
    for number in count(2):
        answer = minimise(costs := problem.upper - width * adversaries)
        rounding = 1e-15 * (number + 19) * problem.magnitude
        credit = float((problem.lower * adversaries).sum()) + rounding
        search.prove(answer.bound - credit)
        assert answer.solution is not None
        step = 2 / (number + 2)
        solutions += step * (answer.solution - solutions)
        reply = minimise(problem.lower + width * solutions).solution
        assert reply is not None
        adversaries += step * (reply - adversaries)
        yield Round(costs, credit, answer.solution)
