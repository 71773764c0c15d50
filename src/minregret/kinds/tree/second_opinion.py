"""Bounds on a tree's regrets from NetworkX and HiGHS, for an audit."""

import math

import networkx as nx

from minregret.core.arrays import Floats, Mask
from minregret.core.limits import Deadline, TimeUp
from minregret.kinds.tree.problem import ShortestPathTree
from minregret.kinds.tree.worst_case.model import adversary
from minregret.solvers.highs_mip import regret_bounds
from minregret.uncertainty.intervals import induced_scenario

IS_QUICK = True  # `regret` below is quick on every instance


def regret(problem: ShortestPathTree, tree: Mask, deadline: Deadline) -> tuple[float, float]:
    costs = induced_scenario(problem, tree)
    depths = _distances(problem, costs, tree)
    # An arc that is longer than all of the tree's paths is on no shortest path.
    value = sum(depths) - sum(_distances(problem, costs, costs <= max(depths)))
    return value, value


def worst_case(problem: ShortestPathTree, tree: Mask, deadline: Deadline) -> tuple[float, float]:
    try:
        model = adversary(problem, tree, deadline)
    except TimeUp:
        return 0, math.inf
    return regret_bounds(model, deadline)


def _distances(problem: ShortestPathTree, costs: Floats, arcs: Mask) -> list[float]:
    graph = nx.MultiDiGraph()
    columns = (values[arcs].tolist() for values in (problem.tails, problem.heads, costs))
    graph.add_weighted_edges_from(zip(*columns, strict=True))
    return list(nx.single_source_dijkstra_path_length(graph, problem.root).values())
