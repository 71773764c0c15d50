"""A tree's true maximum regret as a mixed-integer model, by which an audit checks the scorer.

It describes the rival by its loads: each node's demand flows to it from the root.
"""

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from minregret.core.arrays import Floats, Indices, Mask
from minregret.core.limits import Deadline
from minregret.kinds.tree.bounds import Distances
from minregret.kinds.tree.problem import ShortestPathTree
from minregret.solvers.blocks import Columns, Rows, assemble, selection
from minregret.solvers.model import LinearModel
from minregret.uncertainty.intervals import induced_scenario


def adversary(problem: ShortestPathTree, tree: Mask, deadline: Deadline) -> LinearModel:
    """A model whose optimum is minus the tree's true regret.

    Its first columns decide whether to raise each tree arc that a rival can load more than the tree
    does. The tree's other arcs are always raised.
    """
    loads, capacity = problem.loads(tree), _capacities(problem, deadline)
    doubtful = np.flatnonzero((loads > 0) & (capacity > loads) & (problem.upper > problem.lower))
    demand = problem.weights[problem.targets]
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
        Rows([None, _balance(problem, arcs), _balance(problem, doubtful)], demand, demand),
        Rows([room, on_doubtful, None], upper=capacity[doubtful]),
        Rows([-own, None, sparse.eye_array(count)], upper=0.0),
    ]
    return assemble(columns, rows, offset=-float(costs @ loads))


def _capacities(problem: ShortestPathTree, deadline: Deadline) -> Floats:
    """For each arc, the demand of the nodes whose shortest path can use it."""
    distances, capacity = Distances(problem), np.zeros(problem.size)
    graph = problem.graph(problem.lower, distances.useful)
    reach = distances.least[problem.tails] + problem.lower - distances.slip
    for node in range(problem.order):
        deadline.check()
        arcs = np.flatnonzero(distances.useful & (problem.heads == node))
        latest = distances.most - csgraph.dijkstra(graph, indices=node)
        capacity[arcs] = (latest >= reach[arcs, None]) @ problem.weights
    return capacity


def _balance(problem: ShortestPathTree, arcs: Indices) -> sparse.csr_array:
    """What enters each node but the root, less what leaves it."""
    return problem.rise(arcs).T.tocsr()[problem.targets]
