"""Algorithm Mean (section 4.2.1): the optimum of the midpoint scenario, or of the nominal one."""

from minregret.search import Search


def solve(search: Search) -> None:
    search.scorer.score_nominal_plan(search)
