"""The arcs that a path can have if it is to beat the incumbent.

Against a mean ȳ of adversaries a path's regret is at least (u - (u - l) ȳ)·x - l·ȳ. That is a
length, so two searches give its least value through every arc. Fictitious play finds a good ȳ.
"""

import numpy as np
from scipy.sparse import csgraph

from minregret.arrays import Mask
from minregret.paths.problem import ShortestPath
from minregret.problems.intervals import MIDPOINT
from minregret.problems.scaling import TOLERANCE
from minregret.search import Search

ROUNDS, MOST_ROUNDS = 0.1, 400  # for each arc, and in all


def corridor(search: Search[ShortestPath]) -> Mask:
    problem, width = search.problem, search.problem.upper - search.problem.lower
    paths = adversaries = 1.0 * search.solve_scenario(MIDPOINT)
    through, slip = np.zeros(problem.size), TOLERANCE + 1e-12 * problem.magnitude
    for count in range(1, min(int(ROUNDS * problem.size) + 3, MOST_ROUNDS)):
        search.deadline.check()
        step = 2 / (count + 2)
        adversaries = (1 - step) * adversaries + step * problem.optimum(
            problem.lower + width * paths
        )
        costs = np.maximum(problem.upper - width * adversaries, 0)
        graph, credit = problem.graph(costs), float((problem.lower * adversaries).sum()) + slip
        before = csgraph.dijkstra(graph, indices=problem.root)[problem.tails]
        after = csgraph.dijkstra(graph.T, indices=problem.target)[problem.heads]
        through = np.maximum(through, before + costs + after - credit)
        search.evaluate(path := problem.optimum(costs))
        search.prove(float(costs[path].sum()) - credit)
        if search.closed:
            break
        paths = (1 - step) * paths + step * path
    return through <= search.upper_bound
