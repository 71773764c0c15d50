"""Algorithm Mean (section 4.2.1): the optimum of the midpoint scenario."""

from minregret.problems.intervals import MIDPOINT
from minregret.search import Search

__all__ = ["MIDPOINT", "solve"]


def solve(search: Search) -> None:
    search.start_at_midpoint()
