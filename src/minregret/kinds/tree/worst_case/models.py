"""The two models of a tree's true maximum regret: the adversary's and the master's.

Both describe a tree by its loads: one unit flows from the root to each other node.
"""

import numpy as np
from scipy import sparse

from minregret.core.arrays import Floats, Indices
from minregret.kinds.tree.problem import ShortestPathTree
from minregret.solvers.blocks import Columns, Rows, assemble, selection
from minregret.solvers.model import LinearModel
from minregret.solvers.stopwatch import building
from minregret.uncertainty.intervals import induced_scenario


@building()
def adversary(
    problem: ShortestPathTree, loads: Floats, capacity: Floats, doubtful: Indices
) -> LinearModel:
    """Minus the regret of the tree with these loads. The first columns raise the `doubtful` arcs.

    The tree's other arcs are raised for certain. The rival sends at most `capacity` along an arc.
    """
    arcs, count = np.flatnonzero(capacity), len(doubtful)
    width = (problem.upper - problem.lower)[doubtful]
    costs = induced_scenario(problem, loads > 0)
    costs[doubtful] = problem.lower[doubtful]
    # Reduced costs give the same regret from smaller numbers.
    potential = problem.distances(costs)
    costs += potential[problem.tails] - potential[problem.heads]
    columns = [
        Columns(-width * loads[doubtful], upper=1.0, integer=True),  # raised
        Columns(costs[arcs], upper=capacity[arcs]),  # the rival's loads
        Columns(costs[doubtful] + width),  # and those on a raised doubtful arc
    ]
    on_doubtful = selection(np.searchsorted(arcs, doubtful), len(arcs))
    room, own = sparse.diags_array(capacity[doubtful]), sparse.diags_array(loads[doubtful])
    rows = [
        Rows([None, _balance(problem, arcs), _balance(problem, doubtful)], 1.0, 1.0),
        Rows([room, on_doubtful, None], upper=capacity[doubtful]),
        Rows([-own, None, sparse.eye_array(count)], upper=0.0),
    ]
    return assemble(columns, rows, offset=-float(costs @ loads))


@building()
def master(problem: ShortestPathTree, arcs: Indices, capacity: Floats) -> LinearModel:
    """min θ over the trees within `arcs`, before any scenario. Columns: x, the loads, and θ."""
    nothing, one = np.zeros(len(arcs)), sparse.eye_array(len(arcs))
    entering = selection(problem.heads[arcs], problem.order).T.tocsr()[problem.targets]
    columns = [Columns(nothing, upper=1.0, integer=True), Columns(nothing), Columns(np.ones(1))]
    rows = [
        Rows([entering, None, None], 1.0, 1.0),
        Rows([None, _balance(problem, arcs), None], 1.0, 1.0),
        Rows([-sparse.diags_array(capacity[arcs]), one, None], upper=0.0),
        Rows([-one, one, None], lower=0.0),
    ]
    return assemble(columns, rows)


def _balance(problem: ShortestPathTree, arcs: Indices) -> sparse.csr_array:
    """What enters each node but the root, less what leaves it."""
    return problem.rise(arcs).T.tocsr()[problem.targets]
