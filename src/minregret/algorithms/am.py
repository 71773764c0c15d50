"""Algorithm Mean (section 4.2.1): the optimum of the midpoint scenario."""

from minregret.problems.intervals import MIDPOINT
from minregret.search import Search


def solve(search: Search) -> None:
    regret = search.evaluate(search.solve_scenario(MIDPOINT))
    if search.problem.midpoint_within_factor_2:
        search.prove(regret.low / 2)
