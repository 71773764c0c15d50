"""FO-LR's first step on a tree: the linear relaxation of (5.15)-(5.23), with flows priced in.

The literal relaxation has a flow variable for each node and arc, 27 million on a complete graph
of 300 nodes, and nearly all are zero. docs/trees.md shows that this reaches the same optimum.
"""

import numpy as np
from scipy.sparse import csgraph

from minregret.core.arrays import Floats, Mask
from minregret.core.scaling import are_moderate_costs
from minregret.kinds.tree.bounds import Distances
from minregret.kinds.tree.flows.pricing import PricedFlows
from minregret.kinds.tree.problem import ShortestPathTree
from minregret.search import Search
from minregret.solvers.highs import ZERO
from minregret.uncertainty.intervals import MIDPOINT

IMPROVEMENT = 1e-7


def support(search: Search[ShortestPathTree]) -> Mask:
    """The arcs that are positive in the relaxation."""
    return relax(search)[1] > ZERO


def relax(search: Search[ShortestPathTree]) -> tuple[float, Floats]:
    """The optimal value, and x."""
    problem = search.problem
    search.solve_scenario(MIDPOINT)  # a tree to show if the time runs out
    model, slip = PricedFlows(problem), Distances(problem).slip
    targets = problem.targets.tolist()
    # Paths that are chosen one by one need not form a tree when costs tie, nor a feasible start.
    for costs in (problem.upper, problem.lower, problem.scenario(MIDPOINT)):
        tree = problem.shortest_path_tree(costs)
        for target in targets:
            search.deadline.check()
            model.admit(target, problem.path(tree, target))
    while True:
        relaxed = model.solve(search.deadline).optimal()
        rewards, bound, grown = model.rewards(relaxed), relaxed.objective, False
        for target in targets:
            search.deadline.check()
            costs = problem.upper + model.tolls(relaxed, target)
            length, path = _cheapest_path(problem, target, costs, rewards)
            saving = model.price(relaxed, target) - length
            if saving > IMPROVEMENT:
                bound -= saving
                grown |= model.admit(target, path)
        if are_moderate_costs(problem.largest_cost):
            search.prove(bound - slip)
        search.count("pricing_rounds")
        if not grown:
            return relaxed.objective, model.x(relaxed)


def _cheapest_path(
    problem: ShortestPathTree, target: int, costs: Floats, rewards: Floats
) -> tuple[float, list[int]]:
    """The length and the arcs of the cheapest path to `target`, whose last arc earns its reward."""
    entering = problem.heads == target
    distances, parents = csgraph.dijkstra(
        problem.graph(np.where(entering, np.inf, costs)),
        indices=problem.root,
        return_predecessors=True,
    )
    last = np.flatnonzero(entering)
    lengths = distances[problem.tails[last]] + costs[last] - rewards[last]
    arc = int(last[lengths.argmin()])
    nodes = [int(problem.tails[arc])]
    while nodes[-1] != problem.root:
        nodes.append(int(parents[nodes[-1]]))
    path = problem.arcs_between(np.array(nodes[1:]), np.array(nodes[:-1], dtype=np.int64), costs)
    return float(lengths.min()), [arc, *path.tolist()]
