"""The Scenario-Based Algorithm (section 4.2.2): the best optimum of a range of scenarios."""

from minregret.search import Search
from minregret.uncertainty.intervals import ALPHA, BETA, GAMMA, positions


def solve(
    search: Search, *, sba_alpha: float = ALPHA, sba_beta: float = BETA, sba_gamma: float = GAMMA
) -> None:
    """Algorithm 3, which here keeps the least regret and not the least scenario cost."""
    for position in positions(sba_alpha, sba_beta, sba_gamma):
        search.evaluate(search.solve_scenario(position))
