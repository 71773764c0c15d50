"""Algorithm Upper (section 4.2.1): the optimum of the upper scenario."""

from minregret.search import Search
from minregret.uncertainty.intervals import UPPER


def solve(search: Search) -> None:
    search.evaluate(search.solve_scenario(UPPER))
