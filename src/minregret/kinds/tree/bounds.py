"""Bounds on the distances in a tree problem, and the arcs that they rule out.

docs/trees.md proves each of them. Write d(j) for the length of a tree's path to j at upper costs,
and z(j) for the distance to j in the tree's induced scenario. The induced regret is Σ d(j) - z(j).
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.sparse import csgraph

from minregret.core.arrays import Floats, Indices, Mask
from minregret.core.limits import Deadline
from minregret.kinds.tree.problem import ShortestPathTree

# Keeps ties on the safe side when the costs are not integers.
SLIP, RELATIVE_SLIP = 1e-7, 1e-14
CELLS_AT_ONCE = 2_000_000
MOST_CELLS = 300_000_000
MOST_PASSES = 500


@dataclass(frozen=True, eq=False)
class Distances:
    """Bounds on the distances: z lies between `least` and `most` in every scenario."""

    problem: ShortestPathTree

    @cached_property
    def least(self) -> Floats:
        return self.problem.distances(self.problem.lower)

    @cached_property
    def most(self) -> Floats:
        return self.problem.distances(self.problem.upper)

    @cached_property
    def slip(self) -> float:
        """A safety margin that exceeds the rounding error of a distance, or of a sum of them."""
        return SLIP + RELATIVE_SLIP * float(self.most.sum())

    @cached_property
    def useful(self) -> Mask:
        """The arcs that may be on a shortest path in some scenario. Only they need a row (5.19)."""
        problem = self.problem
        reach = self.least[problem.tails] + problem.lower
        return (reach <= self.most[problem.heads] + self.slip) & (problem.heads != problem.root)

    def spread(self, nodes: Indices, references: Indices) -> Floats:
        """A bound on z(node) - z(reference). The two arrays are broadcast."""
        return np.where(nodes == references, 0.0, self.most[nodes] - self.least[references])

    def shortcut_gains(self, deadline: Deadline) -> Floats:
        """The most by which Σ z falls when an arc goes from its upper to its lower cost."""
        problem = self.problem
        highest = np.minimum(problem.upper, self.spread(problem.heads, problem.tails))
        width = np.maximum(highest - problem.lower, 0)
        gains = np.where(self.useful, width * (problem.order - 1), 0.0)
        if self.useful.sum() * problem.order > MOST_CELLS:
            return gains
        graph = problem.graph(problem.lower, self.useful)
        arcs = np.flatnonzero(gains)
        arcs = arcs[np.argsort(problem.heads[arcs])]
        step = max(1, CELLS_AT_ONCE // problem.order)
        for chunk in np.split(arcs, np.arange(step, len(arcs), step)):
            deadline.check()
            heads, position = np.unique(problem.heads[chunk], return_inverse=True)
            onward = csgraph.dijkstra(graph, indices=heads)[position]
            beyond = self.spread(np.arange(problem.order), problem.tails[chunk, None])
            saving = beyond - problem.lower[chunk, None] - onward
            gains[chunk] = np.clip(saving, 0, width[chunk, None]).sum(axis=1)
        return gains


@dataclass(frozen=True, eq=False)
class Reduction:
    """Every optimal tree uses only `arcs`, and has shallowest ≤ d ≤ deepest."""

    arcs: Mask
    shallowest: Floats
    deepest: Floats


def reduce(distances: Distances, free: Mask, known_regret: float, deadline: Deadline) -> Reduction:
    """Bound the trees within `free` that minimise the induced regret, at most `known_regret`."""
    problem = distances.problem
    gains = distances.shortcut_gains(deadline)
    shallowest = problem.distances(problem.upper, free)
    deepest = distances.most + known_regret  # no node adds a negative term
    deepest[problem.root] = 0
    arcs = np.flatnonzero(free & (problem.heads != problem.root))
    for _ in range(MOST_PASSES):
        tails, heads, upper = problem.tails[arcs], problem.heads[arcs], problem.upper[arcs]
        through = deepest[tails] + upper
        assured = np.full(problem.order, math.inf)
        np.minimum.at(assured, heads, through)
        # Were a node deeper than this, a change of its parent would gain more than it could lose.
        limit = np.minimum(np.minimum(through, assured[heads] + gains[arcs]), deepest[heads])
        possible = shallowest[tails] + upper <= limit + distances.slip
        tighter = np.zeros(problem.order)
        np.maximum.at(tighter, heads[possible], limit[possible])
        settled = possible.all() and (tighter >= deepest).all()
        arcs, deepest = arcs[possible], tighter
        if settled or deadline.expired:
            break
    kept = np.zeros(problem.size, dtype=bool)
    kept[arcs] = True
    return Reduction(kept, shallowest, deepest)
