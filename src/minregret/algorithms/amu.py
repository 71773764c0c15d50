"""Algorithm Mean Upper (section 4.2.1): the better of AM and AU."""

from minregret.algorithms import am, au
from minregret.search import Search


def solve(search: Search) -> None:
    am.solve(search)
    au.solve(search)
