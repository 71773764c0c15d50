"""Algorithm Mean (section 4.2.1): the optimum of the midpoint scenario."""

from minregret.search import Search
from minregret.uncertainty.interval_regret import start_at_midpoint


def solve(search: Search) -> None:
    start_at_midpoint(search)
