"""How a summary speaks of a selection."""

from collections.abc import Callable

from minregret.problems.wording import Wording, plain_wording
from minregret.selections.problem import Selection


def wording(problem: Selection, quoted: Callable[[str], str]) -> Wording:
    title = f"selection of {problem.count:,}"
    return plain_wording(title, [(problem.size, "item")], "item", problem.sense)
