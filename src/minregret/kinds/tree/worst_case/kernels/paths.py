"""Shortest paths on the arcs that a rival can use, and a tree's regret against one rival.

Trees and rivals are known by their loads: for each arc, the demand of the paths that use it.
"""

import math
from typing import NamedTuple

import numpy as np

from minregret.core.arrays import Floats, Indices, Mask
from minregret.engine.kernels.compiling import allocating, kernel, subroutine


class Graph(NamedTuple):
    """Its arcs are sorted by their heads."""

    root: int
    tails: Indices
    heads: Indices
    lower: Floats
    upper: Floats
    demand: Floats
    first_in: Indices  # of each node: where its entering arcs begin
    first_out: Indices  # and where its leaving arcs begin in `by_tail`
    by_tail: Indices


class Labels(NamedTuple):
    """What a search leaves behind, and its heap."""

    distance: Floats
    arc: Indices  # by which each node was reached
    order: Indices  # in which the nodes were settled
    is_settled: Mask
    keys: Floats
    nodes: Indices


@allocating
def new_labels(g: Graph) -> Labels:
    order, room = len(g.demand), len(g.tails) + 2
    arc, settled = np.zeros(order, np.int64), np.zeros(order, np.int64)
    distance, is_settled = np.full(order, math.inf), np.zeros(order, np.bool_)
    return Labels(distance, arc, settled, is_settled, np.empty(room), np.empty(room, np.int64))


@kernel
def push(labels: Labels, size: int, key: float, node: int) -> int:
    """Returns the heap's new size."""
    keys, nodes, place = labels.keys, labels.nodes, size + 1
    while place > 1 and keys[place >> 1] > key:
        keys[place], nodes[place] = keys[place >> 1], nodes[place >> 1]
        place >>= 1
    keys[place], nodes[place] = key, node
    return size + 1


@kernel
def pop(labels: Labels, size: int) -> tuple[float, int]:
    """The least key and its node. The heap is then one smaller."""
    keys, nodes, place = labels.keys, labels.nodes, 1
    least, first = keys[1], nodes[1]
    while 2 * place < size:
        child = 2 * place + (keys[2 * place + 1] < keys[2 * place])
        if keys[child] >= keys[size]:
            break
        keys[place], nodes[place], place = keys[child], nodes[child], child
    keys[place], nodes[place] = keys[size], nodes[size]
    return least, first


@subroutine
def shortest_paths(g: Graph, costs: Floats, labels: Labels, loads: Floats) -> float:
    """Dijkstra's algorithm. It writes the loads of its tree, and returns what that costs."""
    distance, settled, total = labels.distance, 0, 0.0
    for node in range(len(distance)):
        distance[node] = math.inf
    distance[g.root], size = 0.0, push(labels, 0, 0.0, g.root)
    while size:
        key, node = pop(labels, size)
        size -= 1
        if key == distance[node]:
            labels.order[settled], settled = node, settled + 1
            for place in range(g.first_out[node], g.first_out[node + 1]):
                arc = g.by_tail[place]
                head, length = g.heads[arc], key + costs[arc]
                if length < distance[head]:
                    distance[head], labels.arc[head] = length, arc
                    size = push(labels, size, length, head)
    for arc in range(len(loads)):
        loads[arc] = 0.0
    for place in range(settled - 1, 0, -1):
        node = labels.order[place]
        arc = labels.arc[node]
        loads[arc] += g.demand[node]
        total += g.demand[node] * distance[node]
        if g.tails[arc] != g.root:
            loads[labels.arc[g.tails[arc]]] += loads[arc]
    return total if settled == len(distance) else math.inf


@subroutine
def path_to(
    g: Graph,
    target: int,
    weight: float,
    costs: Floats,
    least: Floats,
    tolls: Floats,
    labels: Labels,
) -> tuple[float, int]:
    """The distance under weight × costs + tolls, and the work. `labels.arc` leads along the path.

    It searches backwards, guided by `least`, the distances from the root under the costs alone.
    `labels.distance` is infinite before and after.
    """
    distance, reached, work, limit = labels.distance, 1, 0, math.inf
    distance[target], labels.order[0] = 0.0, target
    size = push(labels, 0, weight * least[target], target)
    while size:
        key, node = pop(labels, size)
        size -= 1
        if key >= limit:
            break
        if labels.is_settled[node]:
            continue
        labels.is_settled[node], work = True, work + 1
        for arc in range(g.first_in[node], g.first_in[node + 1]):
            tail, length = g.tails[arc], distance[node] + weight * costs[arc] + tolls[arc]
            key = length + weight * least[tail]
            if length < distance[tail] and key < limit and not labels.is_settled[tail]:
                if distance[tail] == math.inf:
                    labels.order[reached], reached = tail, reached + 1
                distance[tail], labels.arc[tail] = length, arc
                size, limit = push(labels, size, key, tail), distance[g.root]
    for node in labels.order[:reached]:
        distance[node], labels.is_settled[node] = math.inf, False
    return limit, work


@subroutine
def regret_against(g: Graph, loads: Floats, rival: Floats) -> float:
    """In the worst scenario, which raises the arcs that the tree loads more than the rival does."""
    total = 0.0
    for arc in range(len(loads)):
        more = loads[arc] - rival[arc]
        total += more * (g.upper[arc] if more > 0 else g.lower[arc])
    return total


@subroutine
def respond(
    g: Graph, loads: Floats, rival: Floats, raises_ties: bool, costs: Floats, labels: Labels
) -> float:
    """Replace the rival by the best one for its worst scenario, and return the regret."""
    for arc in range(len(loads)):
        is_raised = loads[arc] > rival[arc] or (raises_ties and 0 < loads[arc] == rival[arc])
        costs[arc] = g.upper[arc] if is_raised else g.lower[arc]
    shortest_paths(g, costs, labels, rival)
    return regret_against(g, loads, rival)


@allocating
def ascend(g: Graph, loads: Floats, rival: Floats) -> float:
    """`respond` until neither way of treating equal loads gains. Returns the regret."""
    costs, labels = np.empty(len(loads)), new_labels(g)
    best, raises_ties, failures = respond(g, loads, rival, True, costs, labels), True, 0
    while failures < 2:
        regret = respond(g, loads, rival, raises_ties, costs, labels)
        if regret > best:
            best, failures = regret, 0
        else:
            raises_ties, failures = not raises_ties, failures + 1
    return regret


@allocating
def cheapest_tree(g: Graph, costs: Floats) -> Mask:
    """It has no arc if some node cannot be reached at a finite cost."""
    labels, tree = new_labels(g), np.zeros(len(costs), np.bool_)
    if shortest_paths(g, costs, labels, np.empty(len(costs))) < math.inf:
        for node in labels.order[1:]:
            tree[labels.arc[node]] = True
    return tree
