"""Algorithm Mean (section 4.2.1): the optimum of the midpoint scenario."""

from fractions import Fraction

from minregret.search import Search

MIDPOINT = Fraction(1, 2)


def solve(search: Search) -> None:
    regret = search.evaluate(search.solve_scenario(MIDPOINT))
    # The factor 2 of Kasperski and Zieliński does not hold for the induced objective of trees.
    if search.problem.kind == "program":
        search.prove(regret.low / 2)
