"""MILP-based variable neighbourhood descent (section 6.2.3).

The thesis does not describe it, so this is a reconstruction: see docs/departures.md.
"""

from collections.abc import Sequence

from minregret.algorithms import sba
from minregret.algorithms.flow_model import FlowModel, require_induced
from minregret.errors import InputError
from minregret.problems.tree import ShortestPathTree
from minregret.search import Search


def solve_tree(
    search: Search[ShortestPathTree],
    *,
    vnd_neighbourhoods: Sequence[int] = (2, 5, 10, 20),
    sba_alpha: float = sba.ALPHA,
    sba_beta: float = sba.BETA,
    sba_gamma: float = sba.GAMMA,
    tree_reductions: bool = True,
) -> None:
    """From SBA's tree, move to the best one within k changed arcs. A gain resets k."""
    require_induced(search)
    sizes = vnd_neighbourhoods if isinstance(vnd_neighbourhoods, list | tuple) else ()
    if not sizes or any(type(size) is not int or size < 1 for size in sizes):
        raise InputError(
            f"vnd_neighbourhoods must be a list of positive integers, not {vnd_neighbourhoods!r}"
        )
    sba.solve(search, sba_alpha=sba_alpha, sba_beta=sba_beta, sba_gamma=sba_gamma)
    model = FlowModel(search, tree_reductions)
    level = 0
    while level < len(sizes) and not search.closed:
        current = search.incumbent
        assert current is not None
        model.improve([model.near(current.solution, sizes[level])])
        search.count("neighbourhoods")
        level = 0 if search.upper_bound < current.high else level + 1
