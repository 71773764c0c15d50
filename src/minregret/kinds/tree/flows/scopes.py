"""Which variables and rows the model (5.15)-(5.23) has: all, or those that reductions leave."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy.sparse import csgraph

from minregret.core.arrays import Indices, Mask
from minregret.core.limits import Deadline
from minregret.kinds.tree.bounds import Distances, Reduction, reduce
from minregret.kinds.tree.flows.multi_commodity import Scope
from minregret.kinds.tree.induced.spreads import Spreads
from minregret.kinds.tree.problem import ShortestPathTree
from minregret.search import Search
from minregret.solvers.stopwatch import building

# Models of 18,000 to 120,000 flow variables peaked at 0.0076 to 0.0086 MB for each after one round
# of presolving, before any LP. This is less, so that no model is refused that could have run.
MB_PER_FLOW = 0.007
REDUCTION_ROUNDS = 4


@dataclass(frozen=True, eq=False)
class Reduced:
    """What the reductions leave, which contains the incumbent and every optimal tree."""

    distances: Distances
    reduction: Reduction

    def flows(self, deadline: Deadline) -> Iterator[Indices]:
        """For each target k, the arcs of the paths to k that are within k's bound on its depth."""
        problem, reduction = self.distances.problem, self.reduction
        arcs = np.flatnonzero(reduction.arcs)
        tails, heads = problem.tails[arcs], problem.heads[arcs]
        reach = reduction.shallowest[tails] + problem.upper[arcs]
        backward = problem.graph(problem.upper, reduction.arcs).T.tocsr()
        for target in problem.targets:
            deadline.check()
            onward = csgraph.dijkstra(backward, indices=target)[heads]
            short = reach + onward <= reduction.deepest[target] + self.distances.slip
            yield arcs[short & (tails != target)]


def literal_scope(search: Search[ShortestPathTree]) -> Scope:
    problem = search.problem
    arcs, targets = np.flatnonzero(search.free), problem.targets
    _require_room(search, len(arcs) * len(targets))
    every_arc = np.ones(problem.size, dtype=bool)
    return Scope(arcs, np.repeat(targets, len(arcs)), np.tile(arcs, len(targets)), every_arc, True)


def reduced_scope(search: Search[ShortestPathTree], reduced: Reduced) -> Scope:
    flows, count = [], 0
    for flow in reduced.flows(search.deadline):
        flows.append(flow)
        count += len(flow)
        _require_room(search, count)
    targets = np.repeat(search.problem.targets, [len(flow) for flow in flows])
    arcs = np.flatnonzero(reduced.reduction.arcs)
    return Scope(arcs, targets, np.concatenate(flows), reduced.distances.useful, False)


@building()
def reduced_by(search: Search[ShortestPathTree]) -> Reduced:
    """Apply the reductions, with the incumbent's regret as the known upper bound.

    If fix-and-optimize has left only a few arcs, one pass is enough. Otherwise the spreads and the
    depth bounds tighten each other for several rounds.
    """
    if not search.free.all():
        distances = Distances(search.problem)
        return Reduced(distances, _with_incumbent(search, distances, search.free))
    spreads, arcs = Spreads(search.problem), search.free
    for _ in range(REDUCTION_ROUNDS):
        spreads.tighten(arcs, search.deadline)
        reduction = _with_incumbent(search, spreads, arcs)
        arcs = reduction.arcs
    return Reduced(spreads, reduction)


def _with_incumbent(
    search: Search[ShortestPathTree], distances: Distances, arcs: Mask
) -> Reduction:
    problem, incumbent = search.problem, search.incumbent
    assert incumbent is not None
    reduction = reduce(distances, arcs, incumbent.high, search.deadline)
    depths = problem.distances(problem.upper, incumbent.solution)
    return Reduction(
        reduction.arcs | incumbent.solution,
        reduction.shallowest,
        np.maximum(reduction.deepest, depths),
    )


def _require_room(search: Search[ShortestPathTree], flows: int) -> None:
    model = f"the model (5.15)-(5.23), with at least {flows:,} flow variables,"
    search.require_memory(flows * MB_PER_FLOW, model)
