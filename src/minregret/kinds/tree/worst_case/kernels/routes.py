"""The columns of the relaxation, which are routes from the root, and the rows that link them.

A link of a node k and an arc says that k's routes use the arc no more than the tree has it. The
tree has an arc as much as the routes to its head end with it.
"""

import math
from typing import NamedTuple

import numpy as np

from minregret.core.arrays import Floats, Indices, Mask
from minregret.engine.kernels.compiling import allocating
from minregret.kinds.tree.worst_case.kernels.paths import Graph, new_labels, path_to, shortest_paths

VIOLATION = 1e-3


class Routes(NamedTuple):
    """Route r has the arcs from starts[r] up to starts[r + 1], beginning at the root."""

    starts: Indices
    arcs: Indices

    @property
    def lasts(self) -> Indices:
        return self.arcs[self.starts[1:] - 1]

    def sums(self, values: Floats | Mask) -> Floats:
        """Of a value for each arc, along each route."""
        return np.add.reduceat(values[self.arcs], self.starts[:-1])

    def among(self, chosen: Mask) -> "Routes":
        lengths = np.diff(self.starts)
        return Routes(np.append(0, lengths[chosen].cumsum()), self.arcs[chosen.repeat(lengths)])

    def joined(self, other: "Routes") -> "Routes":
        starts = np.append(self.starts, len(self.arcs) + other.starts[1:])
        return Routes(starts, np.append(self.arcs, other.arcs))


@allocating
def cheapest_routes(
    g: Graph,
    costs: Floats,
    rewards: Floats,
    links: Indices,
    tolls: Floats,
    is_allowed: Mask,
    limits: Floats,
) -> tuple[Floats, Routes]:
    """What each node's best route costs, and those routes that cost less than their node's limit.

    A route costs its node's demand times `costs`, plus the tolls of its node's links. Its last arc
    earns its reward, and the tolls of all links of that arc. `links` is sorted by node.
    """
    labels, back, order = new_labels(g), new_labels(g), len(g.demand)
    extra, earnings = np.where(is_allowed, 0.0, math.inf), rewards.copy()
    shortest_paths(g, costs + extra, labels, np.empty(len(costs)))
    for link in range(len(tolls)):
        earnings[links[link, 1]] += tolls[link]
    values, starts, arcs, link = np.zeros(order), [0], [0], 0
    for node in range(order):
        first, entering, most = link, range(g.first_in[node], g.first_in[node + 1]), 0.0
        while link < len(tolls) and links[link, 0] == node:
            extra[links[link, 1]], link = extra[links[link, 1]] + tolls[link], link + 1
        for arc in entering:
            most = max(most, earnings[arc])
        for arc in entering:
            extra[arc] += most - earnings[arc]  # so that no arc costs less than nothing
        if node != g.root:
            length, _ = path_to(g, node, g.demand[node], costs, labels.distance, extra, back)
            values[node], step = length - most, g.root
            if values[node] < limits[node]:
                while step != node:
                    arcs.append(back.arc[step])
                    step = g.heads[back.arc[step]]
                starts.append(len(arcs) - 1)
        for arc in entering:
            extra[arc] = 0.0 if is_allowed[arc] else math.inf
        for arc in links[first:link, 1]:
            extra[arc] = 0.0 if is_allowed[arc] else math.inf
    return values, Routes(np.array(starts), np.array(arcs)[1:])


@allocating
def mixture(
    g: Graph, routes: Routes, shares: Floats, by_node: Indices
) -> tuple[Floats, Floats, Indices]:
    """The arcs x and the loads of these shares of the routes, and each node's most broken link."""
    x, loads, uses = np.zeros(len(g.tails)), np.zeros(len(g.tails)), np.zeros(len(g.tails))
    for route in by_node:
        x[routes.arcs[routes.starts[route + 1] - 1]] += shares[route]
    broken, count, first = np.empty((len(g.demand), 2), np.int64), 0, 0
    while first < len(by_node):
        node, end = g.heads[routes.arcs[routes.starts[by_node[first] + 1] - 1]], first
        worst, most = -1, VIOLATION
        while end < len(by_node):
            route = by_node[end]
            if g.heads[routes.arcs[routes.starts[route + 1] - 1]] != node:
                break
            for arc in routes.arcs[routes.starts[route] : routes.starts[route + 1]]:
                uses[arc] += shares[route]
                loads[arc] += shares[route] * g.demand[node]
                if uses[arc] - x[arc] > most:
                    worst, most = arc, uses[arc] - x[arc]
            end += 1
        for route in by_node[first:end]:
            for arc in routes.arcs[routes.starts[route] : routes.starts[route + 1]]:
                uses[arc] = 0.0
        if worst >= 0:
            broken[count, 0], broken[count, 1], count = node, worst, count + 1
        first = end
    return x, loads, broken[:count]


@allocating
def link_entries(g: Graph, routes: Routes, links: Indices) -> Indices:
    """A link, a route and a coefficient for each entry of these links' rows."""
    first, following = np.full(len(g.tails), -1), np.empty(len(links), np.int64)
    for link in range(len(links)):
        following[link], first[links[link, 1]] = first[links[link, 1]], link
    entries = [0]
    for route in range(len(routes.starts) - 1):
        last = routes.arcs[routes.starts[route + 1] - 1]
        for arc in routes.arcs[routes.starts[route] : routes.starts[route + 1]]:
            link = first[arc]
            while link >= 0:
                if arc == last or links[link, 0] == g.heads[last]:
                    entries.append(link)
                    entries.append(route)
                    entries.append(-1 if arc == last else 1)
                link = following[link]
    return np.array(entries)[1:].reshape(-1, 3)


@allocating
def regrets(
    g: Graph, places: Indices, routes: Routes, is_raised: Mask, rewards: Floats, lengths: Floats
) -> Floats:
    """Each route's share of a policy's bound. `places` has each arc's in the policy, or -1."""
    shares = np.empty(len(routes.starts) - 1)
    for route in range(len(shares)):
        length = 0.0
        for arc in routes.arcs[routes.starts[route] : routes.starts[route + 1]]:
            length += g.upper[arc] if places[arc] < 0 or is_raised[places[arc]] else g.lower[arc]
        node, reward = g.heads[arc], rewards[places[arc]] if places[arc] >= 0 else 0.0
        shares[route] = g.demand[node] * (length - lengths[node]) - reward
    return shares
