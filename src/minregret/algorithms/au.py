"""Algorithm Upper (section 4.2.1): the optimum of the upper scenario."""

from minregret.problems.intervals import UPPER
from minregret.search import Search


def solve(search: Search) -> None:
    search.evaluate(search.solve_scenario(UPPER))
