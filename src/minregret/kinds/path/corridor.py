"""The arcs that a path can have if it is to beat the incumbent.

Each round of fictitious play shows that a path's regret is at least its length under some costs,
less a constant credit. Dijkstra's algorithm, run from both ends, gives the least such length
through every arc.
"""

from itertools import islice

import numpy as np
from scipy.sparse import csgraph

from minregret.core.arrays import Floats, Mask
from minregret.core.oracle import Answer
from minregret.core.scaling import TOLERANCE
from minregret.kinds.fictitious_play import rounds
from minregret.kinds.path.problem import ShortestPath
from minregret.search import Search
from minregret.uncertainty.intervals import MIDPOINT

ROUNDS, MOST_ROUNDS = 0.1, 400  # the rounds to play for each arc of the graph, and the most in all


def corridor(search: Search[ShortestPath]) -> Mask:
    problem, first = search.problem, search.solve_scenario(MIDPOINT)

    def shortest(costs: Floats) -> Answer:
        return search.oracle.minimise(np.maximum(costs, 0), search.deadline)

    play = rounds(search, shortest, first, search.evaluate(first).adversary)
    through, slip = np.zeros(problem.size), TOLERANCE + 1e-12 * problem.magnitude
    for costs, credit, path in islice(play, min(int(ROUNDS * problem.size) + 2, MOST_ROUNDS)):
        search.deadline.check()
        graph = problem.graph(np.maximum(costs, 0))
        before = csgraph.dijkstra(graph, indices=problem.root)[problem.tails]
        after = csgraph.dijkstra(graph.T, indices=problem.target)[problem.heads]
        through = np.maximum(through, before + costs + after - credit - slip)
        search.evaluate(path)
        if search.closed:
            break
    return through <= search.upper_bound
