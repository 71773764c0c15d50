"""The multi-commodity MILP for the shortest path tree (section 5.2.1)."""

import numpy as np

from minregret.kinds.tree.flows.model import FlowModel
from minregret.kinds.tree.problem import ShortestPathTree
from minregret.kinds.tree.worst_case.heuristics import on_induced_regret
from minregret.search import Search
from minregret.settings import TREE_REDUCTIONS
from minregret.uncertainty.intervals import MIDPOINT


def solve_tree(
    search: Search[ShortestPathTree], *, tree_reductions: bool = TREE_REDUCTIONS.default
) -> None:
    """Solve (5.15)-(5.23) over the free arcs, from the midpoint scenario's tree among them."""
    problem = search.problem
    if np.isinf(problem.distances(problem.lower, search.free)).any():
        return
    with on_induced_regret(search) as search:
        search.evaluate(problem.shortest_path_tree(problem.scenario(MIDPOINT), search.free))
        if not search.closed:
            FlowModel(search, tree_reductions).improve()
