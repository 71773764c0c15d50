"""The model (5.15)-(5.23) in SCIP, as the MILP, VND and fix-and-optimize use it."""

from collections.abc import Sequence

import numpy as np
from scipy.sparse import csgraph

from minregret.arrays import Floats, Mask
from minregret.errors import InputError
from minregret.limits import TimeUp
from minregret.problems.tree import ShortestPathTree
from minregret.proving import prove_with
from minregret.search import Search
from minregret.solvers.model import Ending, Row
from minregret.solvers.scip import Scip
from minregret.solvers.stopwatch import building
from minregret.solvers.units import Amounts
from minregret.trees.bounds import Distances, Reduction, reduce
from minregret.trees.multi_commodity import Scope, multi_commodity
from minregret.trees.spreads import Spreads

# Models of 18,000 to 120,000 flow variables peaked at 0.0076 to 0.0086 MB for each after one round
# of presolving, before any LP. This is less, so that no model is refused that could have run.
MB_PER_FLOW = 0.007
REDUCTION_ROUNDS = 4


class FlowModel:
    """Needs an incumbent, which the reduced model always contains."""

    @building()
    def __init__(self, search: Search[ShortestPathTree], reductions: bool) -> None:
        self._search, self._slip = search, Distances(search.problem).slip
        self._scope = _reduced_scope(search) if reductions else _literal_scope(search)
        search.count("flow_variables", len(self._scope.flow_arcs))
        model, self._x = multi_commodity(search.problem, self._scope)
        z = Amounts(np.flatnonzero(model.cost < 0), search.problem.upper[self._scope.arcs].max())
        self._scip = Scip(model, search.deadline, self._x, z)
        self._scip.favour_proof()

    def near(self, tree: Mask, changes: int) -> Row:
        """At most `changes` arcs of the tree may go."""
        columns = self._x[tree[self._scope.arcs]]
        return Row(columns, np.ones(len(columns)), lower=float(tree.sum() - changes))

    def improve(self, extra_rows: Sequence[Row] = ()) -> None:
        """Offer the search the best tree below its cutoff, and without extra rows, the bound."""
        search = self._search
        if not extra_rows:
            prove_with(search, self._scip, self._x, self._offer, self._slip)
            return
        outcome = self._scip.solve(
            search.deadline, cutoff=search.cutoff, extra_rows=extra_rows, on_solution=self._offer
        )
        if outcome.values is not None:
            self._offer(outcome.values)
        if outcome.ending is Ending.STOPPED:
            raise TimeUp

    def _offer(self, values: Floats) -> None:
        tree = np.zeros(self._search.problem.size, dtype=bool)
        tree[self._scope.arcs[values > 0.5]] = True
        self._search.evaluate(tree)


def require_induced(search: Search[ShortestPathTree]) -> None:
    if search.problem.objective != "induced":
        raise InputError(
            "milp, vnd, fo-sba and fo-lr rest on the model (5.15)-(5.23), which measures the "
            "induced regret: for the worst-case objective choose exact, am, au, amu or sba"
        )


def _require_room(search: Search[ShortestPathTree], flows: int) -> None:
    model = f"the model (5.15)-(5.23), with at least {flows:,} flow variables,"
    search.require_memory(flows * MB_PER_FLOW, model)


def _literal_scope(search: Search[ShortestPathTree]) -> Scope:
    problem = search.problem
    arcs, targets = np.flatnonzero(search.free), np.delete(np.arange(problem.order), problem.root)
    _require_room(search, len(arcs) * len(targets))
    every_arc = np.ones(problem.size, dtype=bool)
    return Scope(arcs, np.repeat(targets, len(arcs)), np.tile(arcs, len(targets)), every_arc, True)


def _reduced_scope(search: Search[ShortestPathTree]) -> Scope:
    """The flow to k gets only the arcs of paths that are as short as k's in an optimal tree."""
    problem = search.problem
    distances, reduction = _reductions(search)
    arcs = np.flatnonzero(reduction.arcs)
    tails, heads = problem.tails[arcs], problem.heads[arcs]
    reach = reduction.shallowest[tails] + problem.upper[arcs]
    backward = problem.graph(problem.upper, reduction.arcs).T.tocsr()
    targets = np.delete(np.arange(problem.order), problem.root)
    flows, count = [], 0
    for target in targets:
        search.deadline.check()
        onward = csgraph.dijkstra(backward, indices=target)[heads]
        short = reach + onward <= reduction.deepest[target] + distances.slip
        flows.append(arcs[short & (tails != target)])
        count += len(flows[-1])
        _require_room(search, count)
    flow_targets = np.repeat(targets, [len(flow) for flow in flows])
    return Scope(arcs, flow_targets, np.concatenate(flows), distances.useful, False)


def _reductions(search: Search[ShortestPathTree]) -> tuple[Distances, Reduction]:
    """Fix-and-optimize has left few arcs. Otherwise spreads and depths tighten each other."""
    if not search.free.all():
        distances = Distances(search.problem)
        return distances, _with_incumbent(search, distances, search.free)
    spreads, arcs = Spreads(search.problem), search.free
    for _ in range(REDUCTION_ROUNDS):
        spreads.tighten(arcs, search.deadline)
        reduction = _with_incumbent(search, spreads, arcs)
        arcs = reduction.arcs
    return spreads, reduction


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
