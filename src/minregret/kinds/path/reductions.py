"""Remove arcs that are on no shortest path in any scenario, and split what is left in series.

A path that is longer than a path R in the scenario that R induces is longer in every scenario.
That holds between any two nodes, so the whole path, its beginnings and its ends are each tested.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from scipy.sparse import csgraph

from minregret.core.arrays import Indices, Mask
from minregret.core.limits import Deadline
from minregret.core.scaling import TOLERANCE
from minregret.kinds.path.problem import ShortestPath
from minregret.kinds.polynomial.parts import Part
from minregret.uncertainty.intervals import intervals_of

LEAST_REMOVED = 0.05  # another pass follows only if this share of the arcs was removed


def reduced_parts(problem: ShortestPath, deadline: Deadline) -> tuple[Mask, list[Part]]:
    """The arcs that every useful path has, and the stretches in which there is a choice."""
    fixed, parts = np.zeros(problem.size, dtype=bool), []
    waiting = [(problem, np.arange(problem.size))]
    while waiting:
        whole, variables = waiting.pop()
        useful = useful_arcs(whole, deadline)
        is_settled = useful.mean() > 1 - LEAST_REMOVED or deadline.expired
        for arcs, root, target in _stretches(whole, useful):
            if len(arcs) == 1:
                fixed[variables[arcs]] = True
            elif is_settled:
                parts.append(Part(_within(whole, arcs, root, target), variables[arcs]))
            else:
                waiting.append((_within(whole, arcs, root, target), variables[arcs]))
    return fixed, parts


def useful_arcs(problem: ShortestPath, deadline: Deadline) -> Mask:
    """The arcs that pass the tests. The dearer tests run only if the first keeps over half."""
    useful = _whole_test(problem)
    if useful.mean() > 0.5:
        useful &= _beginning_test(problem, useful, deadline)
        useful &= _beginning_test(_reversed(problem), useful, deadline)
        useful &= _whole_test(problem, useful)
    return useful


def _slip(problem: ShortestPath) -> float:
    return 0.0 if problem.integral else TOLERANCE + 1e-14 * problem.magnitude


def _whole_test(problem: ShortestPath, arcs: Mask | None = None) -> Mask:
    simple = (problem.heads != problem.root) & (problem.tails != problem.target)
    arcs = simple if arcs is None else arcs & simple
    reference, costs = problem.route(problem.upper, arcs), problem.lower.copy()
    costs[reference] = problem.upper[reference]
    graph = problem.graph(costs, arcs)
    before = csgraph.dijkstra(graph, indices=problem.root)[problem.tails]
    after = csgraph.dijkstra(graph.T, indices=problem.target)[problem.heads]
    return arcs & (before + costs + after <= costs[reference].sum() + _slip(problem))


def _beginning_test(problem: ShortestPath, arcs: Mask, deadline: Deadline) -> Mask:
    """Test the arcs into each node against R, the shortest path to that node at upper costs."""
    most, parents = csgraph.dijkstra(
        problem.graph(problem.upper, arcs), indices=problem.root, return_predecessors=True
    )
    reached, entering = np.flatnonzero(parents >= 0), np.zeros(problem.order, dtype=np.int64)
    entering[reached] = problem.arcs_between(parents[reached], reached, problem.upper, arcs)
    graph, stored = problem.graph(problem.lower, arcs), problem.stored_arcs(problem.lower, arcs)
    useful, most = arcs.copy(), most + _slip(problem)
    parent_of, choices = parents.tolist(), np.bincount(problem.heads[arcs], minlength=problem.order)
    for node in reached[choices[reached] > 1].tolist():
        if deadline.expired:
            break
        nodes = [node]
        while parent_of[nodes[-1]] != problem.root:
            nodes.append(parent_of[nodes[-1]])
        costs = problem.lower.copy()
        costs[entering[nodes]] = problem.upper[entering[nodes]]
        graph.data = costs[problem.stored_arcs(costs, arcs) if problem.has_parallels else stored]
        distances = csgraph.dijkstra(graph, indices=problem.root, limit=most[node])
        last = np.flatnonzero(problem.heads == node)
        useful[last] &= distances[problem.tails[last]] + costs[last] <= most[node]
    return useful


def _reversed(problem: ShortestPath) -> ShortestPath:
    return replace(
        problem, root=problem.target, target=problem.root, tails=problem.heads, heads=problem.tails
    )


def _stretches(problem: ShortestPath, arcs: Mask) -> Iterator[tuple[Indices, int, int]]:
    """Split the arcs into stretches in series, each with its first and its last node.

    The splits are at those nodes of one path that no detour bypasses, in either direction.

    A detour is an arc between two of the path's nodes, or a connected set of the other nodes.
    """
    route = problem.route(problem.upper, arcs)
    stops = np.append(problem.tails[route], problem.target)
    place = np.full(problem.order, -1)
    place[stops] = np.arange(len(stops))
    aside = arcs & (place[problem.tails] < 0) & (place[problem.heads] < 0)
    count, component = csgraph.connected_components(problem.graph(problem.upper, aside), False)
    kept = np.flatnonzero(arcs)
    tails, heads = problem.tails[kept], problem.heads[kept]
    detour = np.where(place[tails] < 0, component[tails], component[heads])
    detour = np.where((place[tails] < 0) | (place[heads] < 0), detour, count + np.arange(len(kept)))
    first, last = np.full(count + len(kept), len(stops)), np.full(count + len(kept), -1)
    for ends in (place[tails], place[heads]):
        np.minimum.at(first, detour[ends >= 0], ends[ends >= 0])
        np.maximum.at(last, detour[ends >= 0], ends[ends >= 0])
    is_through = first < last  # any other detour comes back to where it left
    passing = np.zeros(len(stops) + 1, dtype=np.int64)
    np.add.at(passing, first[is_through] + 1, 1)
    np.add.at(passing, last[is_through], -1)
    cuts = np.flatnonzero(passing.cumsum()[:-1] == 0)
    stretch = np.where(is_through, np.searchsorted(cuts, first, side="right") - 1, -1)[detour]
    for number in range(len(cuts) - 1):
        yield kept[stretch == number], int(stops[cuts[number]]), int(stops[cuts[number + 1]])


def _within(problem: ShortestPath, arcs: Indices, root: int, target: int) -> ShortestPath:
    nodes, ends = np.unique([problem.tails[arcs], problem.heads[arcs]], return_inverse=True)
    tails, heads = ends.reshape(2, -1)
    return ShortestPath(
        nodes=tuple(problem.nodes[node] for node in nodes),
        tails=tails,
        heads=heads,
        uncertainty=intervals_of(problem, arcs),
        root=int(np.searchsorted(nodes, root)),
        target=int(np.searchsorted(nodes, target)),
    )
