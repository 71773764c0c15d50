"""A search for a good tree that changes one node's parent at a time, against a pool of policies."""

import math
from typing import NamedTuple

import numpy as np

from minregret.core.arrays import Floats, Indices
from minregret.engine.kernels.compiling import allocating, subroutine
from minregret.kinds.tree.worst_case.kernels.paths import Graph


class Pool(NamedTuple):
    """A column for each policy, whose bound is costs·loads - rewards·x - constant."""

    costs: Floats
    rewards: Floats
    constants: Floats


@allocating
def anneal(
    g: Graph,
    entering: Indices,
    loads: Floats,
    pool: Pool,
    heat: float,
    moves: int,
    rng: np.random.Generator,
) -> Floats:
    """Change the tree in place, and return what each policy then gives it.

    A move may add about `heat` to the highest bound at first, and nothing at the end.
    """
    values, trial = -pool.constants, np.empty(len(pool.constants))
    for node in range(len(entering)):
        if node != g.root:
            _add(values, loads[entering[node]], pool.costs[entering[node]])
            _add(values, -1.0, pool.rewards[entering[node]])
    marks, cycle = np.full(len(entering), -1), np.empty(2 * len(entering), np.int64)
    top = values.argmax()
    for left in range(moves, 0, -1):
        arc = int(rng.random() * len(loads))
        old, (gaining, length) = (
            entering[g.heads[arc]],
            _cycle(g, entering, arc, marks, left, cycle),
        )
        if length == 0:
            continue
        moved, change = loads[old], pool.rewards[old, top] - pool.rewards[arc, top]
        for place in range(length):
            change += (moved if place < gaining else -moved) * pool.costs[cycle[place], top]
        allowed = -heat * left / moves * math.log(1 - rng.random())
        if change > allowed:
            continue
        for each in range(len(values)):
            trial[each] = values[each] + pool.rewards[old, each] - pool.rewards[arc, each]
        for place in range(length):
            _add(trial, moved if place < gaining else -moved, pool.costs[cycle[place]])
        if _count_above(trial, values[top] + allowed) == 0:
            for place in range(length):
                loads[cycle[place]] += moved if place < gaining else -moved
            entering[g.heads[arc]], values, trial = arc, trial, values
            top = values.argmax()
    return values


@subroutine
def _add(target: Floats, factor: float, source: Floats) -> None:
    for each in range(len(target)):
        target[each] += factor * source[each]


@subroutine
def _count_above(values: Floats, limit: float) -> int:
    count = 0
    for each in range(len(values)):
        count += values[each] > limit
    return count


@subroutine
def _cycle(
    g: Graph, entering: Indices, arc: int, marks: Indices, mark: int, cycle: Indices
) -> tuple[int, int]:
    """List the arcs that gain load if the tree takes this one, and then those that lose it.

    Returns how many gain, and how many there are: none if the result would be no other tree.
    """
    head, node, length = g.heads[arc], g.tails[arc], 0
    while node != g.root and node != head:
        marks[node], node = mark, g.tails[entering[node]]
    if node == head or entering[head] == arc:
        return 0, 0
    fork = g.tails[entering[head]]
    while fork != g.root and marks[fork] != mark:
        fork = g.tails[entering[fork]]
    gaining = 0
    for first in (arc, entering[head]):
        gaining, cycle[length], length = length, first, length + 1
        while g.tails[cycle[length - 1]] != fork:
            cycle[length], length = entering[g.tails[cycle[length - 1]]], length + 1
    return gaining, length
