"""Minimise a tree's true maximum regret: one branch-and-cut search that adds scenarios."""

from typing import cast

import numpy as np

from minregret.core.arrays import Floats, Mask
from minregret.core.limits import TimeUp
from minregret.core.scoring import WorstCase
from minregret.kinds.tree.bounds import SLIP, Distances
from minregret.kinds.tree.induced.descent import Descent
from minregret.kinds.tree.problem import ShortestPathTree
from minregret.kinds.tree.worst_case.models import master
from minregret.kinds.tree.worst_case.scorer import TrueRegret
from minregret.search import Search
from minregret.solvers.mip import Mip
from minregret.solvers.model import Ending, Row
from minregret.solvers.units import Amounts
from minregret.uncertainty.intervals import (
    ALPHA,
    BETA,
    GAMMA,
    MIDPOINT,
    induced_scenario,
    positions,
)

DESCENT_SHARE = 0.1


def prove(search: Search[ShortestPathTree]) -> None:
    problem, scorer = search.problem, cast(TrueRegret, search.scorer)
    estimates = _starts(search, scorer)
    _match_sba(search, scorer)
    search.evaluate(min(estimates, key=lambda estimate: estimate.low).solution)
    assert search.incumbent is not None
    search.evaluate(search.incumbent.solution)  # a proof needs the incumbent's exact regret
    if search.closed:
        return
    scenarios = [problem.lower, problem.upper, *(_scenario(problem, each) for each in estimates)]
    capacity = _capacities(problem, scenarios, search.upper_bound)
    separator = _Scenarios(search, scorer, capacity > 0)
    model = master(problem, separator.arcs, capacity)
    theta = Amounts(
        np.flatnonzero(model.cost), max(search.upper_bound, problem.upper[separator.arcs].max())
    )
    scip = Mip(model, search.deadline, np.arange(len(separator.arcs)), theta)
    scip.favour_proof()
    scip.without_cuts()
    for estimate in estimates:
        scip.add_row(separator.row(estimate))
    outcome = scip.solve_with_lazy_rows(search.deadline, separator, search.prove)
    search.prove(outcome.bound)
    if outcome.ending is Ending.STOPPED and not search.closed:
        raise TimeUp


def _starts(search: Search[ShortestPathTree], scorer: TrueRegret) -> list[WorstCase]:
    """The optima of some scenarios, before and after a descent on the induced regret."""
    problem = search.problem
    estimates = [scorer.estimate(search.solve_scenario(MIDPOINT))]
    search.prove(estimates[0].low / 2)  # the factor 2 holds for the true regret
    descent = Descent(Distances(problem), problem.heads != problem.root)
    soon = search.deadline.sooner(share=DESCENT_SHARE)
    for position in positions(0.0, 1.0, 0.2):
        tree = search.solve_scenario(position)
        estimates += [scorer.estimate(tree), scorer.estimate(descent.improve(tree, soon))]
    for estimate in estimates:
        search.offer(estimate)
    likeliest = min(estimates, key=lambda estimate: estimate.low)
    search.offer(scorer.tightened(likeliest, search.deadline.sooner(share=DESCENT_SHARE)))
    return estimates


def _match_sba(search: Search[ShortestPathTree], scorer: TrueRegret) -> None:
    """SBA's steps in SBA's order, less those that cannot help. So no stop finds SBA ahead."""
    for position in positions(ALPHA, BETA, GAMMA):
        tree = search.solve_scenario(position)
        if scorer.estimate(tree).low < search.upper_bound:
            search.evaluate(tree)


class _Scenarios:
    """Cuts off each tree that the master proposes."""

    def __init__(self, search: Search[ShortestPathTree], scorer: TrueRegret, arcs: Mask) -> None:
        self._search, self._scorer, self.arcs = search, scorer, np.flatnonzero(arcs)
        self._seen: set[bytes] = set()

    @property
    def cutoff(self) -> float:
        return self._search.proof_cutoff

    def separate(self, values: Floats) -> Row:
        search, chosen = self._search, values > 0.5
        tree = np.zeros(search.problem.size, dtype=bool)
        tree[self.arcs[chosen]] = True
        key = np.packbits(chosen).tobytes()
        if key in self._seen or search.problem.violation(tree):  # let through by a tolerance
            return Row.excluding(np.arange(len(chosen)), chosen)
        self._seen.add(key)
        regret = self._scorer.estimate(tree)
        if regret.low < self.cutoff:
            regret = search.evaluate(tree)
        search.count("cuts")
        return self.row(regret)

    def row(self, regret: WorstCase) -> Row:
        """θ ≥ a tree's regret against this rival, with these arcs raised where it uses them."""
        problem = self._search.problem
        rival = problem.loads(regret.adversary)
        costs = induced_scenario(problem, (problem.loads(regret.solution) > rival) | (rival <= 1))
        refunds = (costs - problem.lower) * rival
        coefficients = np.concatenate(
            [refunds[self.arcs], -_reduced(problem, costs)[self.arcs], [1.0]]
        )
        least = problem.distances(costs).sum() - problem.lower @ rival
        return Row(np.flatnonzero(coefficients), coefficients[coefficients != 0], lower=least)


def _scenario(problem: ShortestPathTree, regret: WorstCase) -> Floats:
    """Raising the arcs that the rival does not use can only add to any tree's regret."""
    return induced_scenario(problem, regret.scenario | ~regret.adversary)


def _reduced(problem: ShortestPathTree, costs: Floats) -> Floats:
    distances = problem.distances(costs)
    reduced = distances[problem.tails] + costs - distances[problem.heads]
    return np.where(reduced > SLIP / problem.order**2, reduced, 0.0)


def _capacities(problem: ShortestPathTree, scenarios: list[Floats], known_regret: float) -> Floats:
    """No tree with at most the known regret loads an arc more than this."""
    dearest = np.max([_reduced(problem, costs) for costs in scenarios], axis=0)
    capacity = np.floor((known_regret + SLIP) / np.maximum(dearest, SLIP / problem.order))
    return np.where(problem.heads == problem.root, 0.0, np.minimum(capacity, problem.order - 1))
