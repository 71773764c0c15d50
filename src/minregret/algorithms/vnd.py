"""MILP-based variable neighbourhood descent (section 6.2.3).

The thesis does not describe it, so this is a reconstruction: see docs/departures.md.
"""

from collections.abc import Sequence

from minregret.algorithms import sba
from minregret.kinds.tree.flows.neighbourhoods import searcher
from minregret.kinds.tree.problem import ShortestPathTree
from minregret.kinds.tree.worst_case.heuristics import on_induced_regret
from minregret.search import Search
from minregret.settings import TREE_REDUCTIONS, VND_NEIGHBOURHOODS


def solve_tree(
    search: Search[ShortestPathTree],
    *,
    vnd_neighbourhoods: Sequence[int] = VND_NEIGHBOURHOODS.default,
    sba_alpha: float = sba.ALPHA,
    sba_beta: float = sba.BETA,
    sba_gamma: float = sba.GAMMA,
    tree_reductions: bool = TREE_REDUCTIONS.default,
) -> None:
    """From SBA's tree, keep moving to the best tree within k changed arcs.

    k runs through `vnd_neighbourhoods`, and starts again from the first after each improvement.
    """
    with on_induced_regret(search) as search:
        sba.solve(search, sba_alpha=sba_alpha, sba_beta=sba_beta, sba_gamma=sba_gamma)
        improve = searcher(search, tree_reductions)
        level = 0
        while level < len(vnd_neighbourhoods) and not search.closed:
            current = search.incumbent
            assert current is not None
            improve(current.solution, vnd_neighbourhoods[level])
            search.count("neighbourhoods")
            level = 0 if search.upper_bound < current.high else level + 1
