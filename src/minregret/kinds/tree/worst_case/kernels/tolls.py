"""An upper bound on one tree's regret, in which each path meets a scenario of its own.

In the scenario of node k, a tree arc costs its lower cost plus a toll of at most its width. At
first the toll is the whole width on k's own path, and nothing elsewhere. Tolls then pass from the
paths that avoid an arc to those that still use it. docs/trees.md shows why that is a bound.
"""

from typing import NamedTuple

import numpy as np

from minregret.core.arrays import Floats, Indices, Mask
from minregret.engine.kernels.compiling import allocating, subroutine
from minregret.kinds.tree.worst_case.kernels.paths import (
    Graph,
    Labels,
    ascend,
    new_labels,
    path_to,
    shortest_paths,
)

OPEN, RAISED, LOW = range(3)
FIRST_PACE, PATIENCE, SLOWING = 1.5, 8, 0.6  # so many steps without progress slow the pace


class Tree(NamedTuple):
    parents: Indices
    entering: Indices  # each node's arc, or -1 if no rival can use it
    loads: Floats


class Tolls(NamedTuple):
    """Those that have been in dispute, as a linked list for each node. Others are as at first."""

    first: Indices
    following: Indices
    node: Indices
    arc: Indices
    amount: Floats
    is_own: Mask  # whether the arc is on the node's path in the tree
    is_used: Mask  # and whether it is on the node's shortest path
    size: Indices  # one number: how many there are


class Case(NamedTuple):
    """A set of scenarios, and how far its bound has come."""

    states: Indices  # of each arc
    lengths: Floats  # of each node's shortest path
    is_stale: Mask  # whether that length needs to be found again
    disputes: Floats  # of each arc, summed over the steps
    numbers: Floats  # the best bound, the pace, and the steps since the last progress


@allocating
def tighten(
    g: Graph, tree: Tree, tolls: Tolls, case: Case, rival: Floats, known: float, work: int
) -> float:
    """One step, or as much of it as the work and the room for tolls allow.

    `rival` has the regret `known`, and may be replaced. Returns its regret.
    """
    costs, labels, trial = (
        np.where(case.states == RAISED, g.upper, g.lower),
        new_labels(g),
        rival.copy(),
    )
    shortest_paths(g, costs, labels, trial)
    least, back, marks = labels.distance.copy(), new_labels(g), np.full((3, len(costs)), -1)
    extra, work = np.zeros(len(costs)), work - 10 * len(least)
    for node in range(len(least)):
        if case.is_stale[node] and node != g.root:
            work -= _route(g, tree, tolls, case, node, costs, least, extra, back, marks)
            if work < 0 or tolls.size[0] + 2 * len(least) > len(tolls.arc):
                return known
    taking, giving, excess = _sums(g, tolls, case.states)
    bound = 0.0
    for arc in range(len(costs)):
        is_open = case.states[arc] == OPEN and tree.loads[arc] > 0
        bound += tree.loads[arc] * (g.upper[arc] if is_open else costs[arc]) + max(excess[arc], 0.0)
        if is_open and taking[arc] <= giving[arc]:
            costs[arc] = g.upper[arc]
    for node in range(len(least)):
        bound -= g.demand[node] * case.lengths[node]
    shortest_paths(g, costs, labels, trial)
    regret = ascend(g, tree.loads, trial)
    if regret > known:
        known = regret
        for arc in range(len(rival)):
            rival[arc] = trial[arc]
    _note(case.numbers, bound, known)
    _shift(g, tolls, case, taking, giving, case.numbers[1] * (bound - known))
    return known


@subroutine
def _route(
    g: Graph,
    tree: Tree,
    tolls: Tolls,
    case: Case,
    target: int,
    costs: Floats,
    least: Floats,
    extra: Floats,
    labels: Labels,
    marks: Indices,
) -> int:
    """Find the node's shortest path under its tolls, and list the arcs newly in dispute."""
    own, used, listed, states = marks[0], marks[1], marks[2], case.states
    node, entry = target, tolls.first[target]
    while node != g.root:
        arc, node = tree.entering[node], tree.parents[node]
        if arc >= 0 and states[arc] == OPEN:
            own[arc], extra[arc] = target, g.upper[arc] - g.lower[arc]
    while entry >= 0:
        arc = tolls.arc[entry]
        if states[arc] == OPEN:
            listed[arc], extra[arc] = target, tolls.amount[entry]
        entry = tolls.following[entry]
    case.lengths[target], work = path_to(g, target, 1.0, costs, least, extra, labels)
    case.is_stale[target] = False
    while node != target:
        arc = labels.arc[node]
        used[arc], node = target, g.heads[arc]
        is_new = own[arc] != target and listed[arc] != target
        if is_new and states[arc] == OPEN and tree.loads[arc] > 0:
            _append(tolls, target, arc, 0.0, False)
    while node != g.root:
        arc, node, work = tree.entering[node], tree.parents[node], work + 1
        if arc >= 0 and states[arc] == OPEN:
            extra[arc] = 0.0
            if used[arc] != target and listed[arc] != target:
                _append(tolls, target, arc, g.upper[arc] - g.lower[arc], True)
    entry = tolls.first[target]
    while entry >= 0:
        arc = tolls.arc[entry]
        if states[arc] == OPEN:
            extra[arc], tolls.is_used[entry] = 0.0, used[arc] == target
        entry = tolls.following[entry]
    return work


@subroutine
def _append(tolls: Tolls, node: int, arc: int, amount: float, is_own: bool) -> None:
    entry = tolls.size[0]
    tolls.following[entry], tolls.first[node] = tolls.first[node], entry
    tolls.node[entry], tolls.arc[entry] = node, arc
    tolls.amount[entry], tolls.is_own[entry] = amount, is_own
    tolls.size[0] += 1


@allocating
def _sums(g: Graph, tolls: Tolls, states: Indices) -> tuple[Floats, Floats, Floats]:
    """For each arc: the demand that wants more toll, that which can spare some, and the excess."""
    taking, giving, excess = np.zeros(len(states)), np.zeros(len(states)), np.zeros(len(states))
    for entry in range(tolls.size[0]):
        arc, amount, demand = tolls.arc[entry], tolls.amount[entry], g.demand[tolls.node[entry]]
        if states[arc] == OPEN:
            width = g.upper[arc] - g.lower[arc]
            excess[arc] += demand * (amount - width * tolls.is_own[entry])
            taking[arc] += demand * (tolls.is_used[entry] and amount < width)
            giving[arc] += demand * (not tolls.is_used[entry] and amount > 0)
    return taking, giving, excess


@subroutine
def _note(numbers: Floats, bound: float, known: float) -> None:
    is_progress = 0 < bound - known < 0.99 * (numbers[0] - known)
    numbers[0], numbers[2] = min(numbers[0], bound), 0 if is_progress else numbers[2] + 1
    if numbers[2] >= PATIENCE:
        numbers[1], numbers[2] = SLOWING * numbers[1], 0


@allocating
def _shift(g: Graph, tolls: Tolls, case: Case, taking: Floats, giving: Floats, gain: float) -> None:
    """A subgradient step of Polyak's length. On each arc, as much toll is taken as is given."""
    slope, moved = 0.0, np.zeros((2, len(taking)))
    for arc in range(len(taking)):
        if taking[arc] > 0 and giving[arc] > 0:
            dispute = taking[arc] * giving[arc] / (taking[arc] + giving[arc])
            slope += dispute
            case.disputes[arc] += dispute * (g.upper[arc] - g.lower[arc])
    if slope == 0:
        case.numbers[1] = 0.0
    for is_final in (False, True):
        for entry in range(tolls.size[0] if gain > 0 else 0):
            arc, amount, takes = tolls.arc[entry], tolls.amount[entry], int(tolls.is_used[entry])
            if taking[arc] == 0 or giving[arc] == 0:
                continue
            width = g.upper[arc] - g.lower[arc]
            share = (giving[arc] if takes else taking[arc]) / (taking[arc] + giving[arc])
            step = min(gain / slope * share, width - amount if takes else amount)
            if not is_final:
                moved[takes, arc] += step * g.demand[tolls.node[entry]]
            elif step > 0:
                step *= min(1.0, moved[1 - takes, arc] / moved[takes, arc])
                amount += step if takes else -step
                tolls.amount[entry] = width if amount > (1 - 1e-12) * width else max(amount, 0.0)
                case.is_stale[tolls.node[entry]] = True
