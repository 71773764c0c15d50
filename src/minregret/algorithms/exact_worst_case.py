"""Minimise a tree's true maximum regret: one branch-and-cut search that adds scenarios."""

import numpy as np

from minregret.algorithms import sba
from minregret.algorithms.am import MIDPOINT
from minregret.arrays import Floats, Mask
from minregret.formulations.worst_case import master
from minregret.limits import TimeUp
from minregret.oracles.base import Regret
from minregret.oracles.worst_case import WorstCaseOracle
from minregret.problems.tree import ShortestPathTree
from minregret.problems.tree_bounds import SLIP
from minregret.search import Search
from minregret.solvers.model import Ending, Row
from minregret.solvers.scip import Scip


def prove(search: Search[ShortestPathTree], oracle: WorstCaseOracle) -> None:
    problem = search.problem
    midpoint = oracle.estimate(search.solve_scenario(MIDPOINT))
    search.prove(midpoint.low / 2)  # the factor 2 holds for the true regret
    trees = [search.solve_scenario(position) for position in sba.positions(0.0, 1.0, 0.1)]
    estimates = [oracle.estimate(tree) for tree in trees]
    search.evaluate(min(estimates, key=lambda estimate: estimate.low).solution)
    if search.closed:
        return
    scenarios = [problem.lower, problem.upper, *(_scenario(problem, each) for each in estimates)]
    capacity = _capacities(problem, scenarios, search.upper_bound)
    separator = _Scenarios(search, oracle, capacity > 0)
    model = master(problem, separator.arcs, capacity)
    scip = Scip(model, search.deadline, watched=np.arange(len(separator.arcs)))
    scip.favour_proof()
    for costs in scenarios:
        scip.add_row(separator.row(costs))
    outcome = scip.solve_with_lazy_rows(search.deadline, separator, search.prove)
    search.prove(outcome.bound)
    if outcome.ending is Ending.STOPPED:
        raise TimeUp


class _Scenarios:
    """Cuts off each tree that the master proposes."""

    def __init__(
        self, search: Search[ShortestPathTree], oracle: WorstCaseOracle, arcs: Mask
    ) -> None:
        self._search, self._oracle, self.arcs = search, oracle, np.flatnonzero(arcs)
        self._seen: set[bytes] = set()

    @property
    def cutoff(self) -> float:
        return self._search.cutoff

    def separate(self, values: Floats) -> Row:
        search, chosen = self._search, values > 0.5
        tree = np.zeros(search.problem.size, dtype=bool)
        tree[self.arcs[chosen]] = True
        key = np.packbits(chosen).tobytes()
        if key in self._seen or search.problem.violation(tree):  # let through by a tolerance
            return Row.excluding(np.arange(len(chosen)), chosen)
        self._seen.add(key)
        regret = self._oracle.estimate(tree)
        if regret.low < self.cutoff:
            regret = search.evaluate(tree)
        search.count("cuts")
        return self.row(_scenario(search.problem, regret))

    def row(self, costs: Floats) -> Row:
        """θ is at least the regret in this scenario: the loads times the reduced costs."""
        reduced, count = _reduced(self._search.problem, costs)[self.arcs], len(self.arcs)
        return Row(np.arange(count, 2 * count + 1), np.append(-reduced, 1.0), lower=0.0)


def _scenario(problem: ShortestPathTree, regret: Regret) -> Floats:
    """Raising the arcs that the rival does not use can only add to any tree's regret."""
    return problem.induced_scenario(regret.raised | ~regret.adversary)


def _reduced(problem: ShortestPathTree, costs: Floats) -> Floats:
    distances = problem.distances(costs)
    reduced = distances[problem.tails] + costs - distances[problem.heads]
    return np.where(reduced > SLIP / problem.order**2, reduced, 0.0)


def _capacities(problem: ShortestPathTree, scenarios: list[Floats], known_regret: float) -> Floats:
    """No tree with at most the known regret loads an arc more than this."""
    dearest = np.max([_reduced(problem, costs) for costs in scenarios], axis=0)
    capacity = np.floor((known_regret + SLIP) / np.maximum(dearest, SLIP / problem.order))
    return np.where(problem.heads == problem.root, 0.0, np.minimum(capacity, problem.order - 1))
