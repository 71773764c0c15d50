"""Algorithm Upper (section 4.2.1): the optimum of the upper scenario."""

from fractions import Fraction

from minregret.search import Search

UPPER = Fraction(1)


def solve(search: Search) -> None:
    search.evaluate(search.solve_scenario(UPPER))
