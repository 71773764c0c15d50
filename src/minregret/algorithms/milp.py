"""The multi-commodity MILP for the shortest path tree (section 5.2.1)."""

import numpy as np

from minregret.algorithms.am import MIDPOINT
from minregret.algorithms.flow_model import FlowModel, require_induced
from minregret.problems.tree import ShortestPathTree
from minregret.search import Search


def solve_tree(search: Search[ShortestPathTree], *, tree_reductions: bool = True) -> None:
    """Solve (5.15)-(5.23) over the free arcs, from the midpoint scenario's tree among them."""
    require_induced(search)
    problem = search.problem
    if np.isinf(problem.distances(problem.lower, search.free)).any():
        return
    search.evaluate(problem.shortest_path_tree(problem.scenario(MIDPOINT), search.free))
    if not search.closed:
        FlowModel(search, tree_reductions).improve()
