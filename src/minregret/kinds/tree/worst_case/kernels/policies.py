"""An adversary's policy: a scenario and a rival that both react to the tree.

It gives a lower bound on every tree's regret that is linear in the tree's arcs x and their loads:
costs·loads - rewards·x - demand·lengths. docs/trees.md derives it.
"""

import math
from typing import NamedTuple

import numpy as np

from minregret.core.arrays import Floats, Mask
from minregret.engine.kernels.compiling import allocating, subroutine
from minregret.kinds.tree.worst_case.kernels.paths import Graph, Labels, new_labels, shortest_paths

SURE = 1 - 1e-6


class Policy(NamedTuple):
    is_raised: Mask  # if the tree has it. The arc then costs its upper cost, and else its lower
    rewards: Floats
    lengths: Floats  # of the rival's path to each node, where the tree takes none of its arcs


class _Rival(NamedTuple):
    """While it is built from the root down. Its arcs are in the labels."""

    labels: Labels
    places: Floats  # of the nodes, in the order in which they are decided
    means: Floats  # the length of the path to each node, averaged over the mixture of trees
    risks: Floats  # the sum of the slopes on that path
    slopes: Floats  # what each arc costs the rival beyond its lower cost, if the tree has it


@allocating
def best_policy(
    g: Graph, x: Floats, loads: Floats, is_raised: Mask, commits: bool
) -> tuple[float, Policy]:
    """A strong one against a mixture of trees, by an ascent from these raised arcs. And its bound.

    With `commits`, an arc that all of the trees have is raised whether a tree has it or not.
    """
    labels, through, order = new_labels(g), np.empty(len(x)), len(g.demand)
    slopes, numbers = is_raised * (g.upper - g.lower), np.zeros((3, order))
    best, policy = -math.inf, Policy(is_raised, slopes, labels.distance)
    while True:
        shortest_paths(g, g.lower + x * slopes, labels, through)
        slopes = g.upper - g.lower
        rival = _Rival(labels, numbers[0], numbers[1], numbers[2], slopes)
        trial = Policy(np.ones(len(x), np.bool_), np.zeros(len(x)), np.zeros(order))
        for place in range(order):
            rival.places[labels.order[place]] = place
        for node in labels.order[1:]:
            _decide(g, x, loads, node, through[labels.arc[node]], commits, rival, trial)
        bound = _reward(g, x, loads, rival, trial, g.demand.copy())
        if not bound > best + 1e-9 * abs(bound):
            return best, policy
        best, policy = bound, trial


@subroutine
def _decide(
    g: Graph,
    x: Floats,
    loads: Floats,
    node: int,
    demand: float,
    commits: bool,
    rival: _Rival,
    policy: Policy,
) -> None:
    """Choose the rival's arc into the node, for about this demand, and whether to raise it."""
    best, least, its_slope = rival.labels.arc[node], math.inf, 0.0
    for arc in range(g.first_in[node], g.first_in[node + 1]):
        loss = demand * (rival.means[g.tails[arc]] + g.lower[arc])
        if rival.places[g.tails[arc]] < rival.places[node] and loss < least:
            slope = _slope(g, arc, rival, policy.lengths) if x[arc] > 0 else math.inf
            loss += (
                min((g.upper[arc] - g.lower[arc]) * loads[arc], demand * x[arc] * slope)
                if x[arc] > 0
                else 0.0
            )
            if loss < least:
                best, least, its_slope = arc, loss, slope
    tail, width = g.tails[best], g.upper[best] - g.lower[best]
    is_raised = x[best] > 0 and width * loads[best] >= demand * x[best] * its_slope
    rival.labels.arc[node], policy.is_raised[best] = best, is_raised
    slope = rival.slopes[best] = its_slope if is_raised else 0.0
    policy.lengths[node] = policy.lengths[tail] + g.lower[best]
    rival.means[node] = rival.means[tail] + g.lower[best] + x[best] * slope
    if commits and x[best] > SURE and slope == width:
        policy.lengths[node], policy.rewards[best] = policy.lengths[node] + width, -1.0
        slope = 0.0
    rival.risks[node] = rival.risks[tail] + slope


@subroutine
def _slope(g: Graph, arc: int, rival: _Rival, lengths: Floats) -> float:
    """The arc's width, or less if the rival can fall back on another arc into the same node."""
    tail, node, slope = g.tails[arc], g.heads[arc], g.upper[arc] - g.lower[arc]
    for other in range(g.first_in[node], g.first_in[node + 1]):
        start = g.tails[other]
        if other != arc and rival.places[start] < rival.places[node]:
            detour = lengths[start] + g.lower[other] - lengths[tail] - g.lower[arc]
            if detour < slope:
                risk = rival.risks[start] - rival.risks[_fork(g, rival, tail, start)]
                slope = min(slope, max(detour + risk, 0.0))
    return slope


@subroutine
def _fork(g: Graph, rival: _Rival, one: int, other: int) -> int:
    """The last node that the rival's paths to both have in common."""
    while one != other:
        if rival.places[one] > rival.places[other]:
            one = g.tails[rival.labels.arc[one]]
        else:
            other = g.tails[rival.labels.arc[other]]
    return one


@subroutine
def _reward(
    g: Graph, x: Floats, loads: Floats, rival: _Rival, policy: Policy, below: Floats
) -> float:
    """An arc's reward is its slope times the rival's load. Returns the bound on the mixture."""
    bound = 0.0
    for node in rival.labels.order[:0:-1]:
        arc = rival.labels.arc[node]
        below[g.tails[arc]] += below[node]
        is_committed = policy.rewards[arc] < 0
        policy.rewards[arc] = 0.0 if is_committed else below[node] * rival.slopes[arc]
        bound -= policy.rewards[arc] * x[arc] + g.demand[node] * policy.lengths[node]
    for arc in range(len(x)):
        bound += loads[arc] * (g.upper[arc] if policy.is_raised[arc] else g.lower[arc])
    return bound
