"""`exact` for a tree's true maximum regret: it branches on arcs, the weakest bound first."""

import heapq
import math
from dataclasses import dataclass, field
from typing import cast

import numpy as np

from minregret.core.arrays import Floats, Mask
from minregret.core.limits import Deadline
from minregret.kinds.tree.problem import ShortestPathTree
from minregret.kinds.tree.worst_case.graph import Subgraph
from minregret.kinds.tree.worst_case.improvement import Improvement
from minregret.kinds.tree.worst_case.pseudocosts import FRACTION, Pseudocosts
from minregret.kinds.tree.worst_case.relaxation import Relaxation, Round
from minregret.kinds.tree.worst_case.scorer import TrueRegret
from minregret.search import Search
from minregret.uncertainty.intervals import ALPHA, BETA, GAMMA, MIDPOINT, positions

FIRST_ANNEALINGS, FIRST_SHARE = 60, 0.1  # the share is of the time left
PATIENCE = 100  # after so many rounds without a better tree, annealing becomes ever rarer
# A case is split once further rounds can close less than this share of its gap.
ROOT_SLACK, SLACK = 0.03, 0.3
DRAWN_SHARE = 0.3  # this share of the annealings starts from x, and the rest from the best tree
MOST_ROUNDS = 300


def prove(search: Search[ShortestPathTree]) -> None:
    scorer = cast(TrueRegret, search.scorer)
    improvement = Improvement(search, scorer)
    _start(search, scorer, improvement)
    if not search.closed:
        _Branching(search, scorer, improvement).close()


def _start(search: Search[ShortestPathTree], scorer: TrueRegret, improvement: Improvement) -> None:
    """Score the midpoint tree and SBA's trees, the most promising first, and then anneal."""
    midpoint = search.solve_scenario(MIDPOINT)
    search.prove(improvement.consider(midpoint).low / 2)  # the factor 2 holds for the true regret
    trees = [search.solve_scenario(position) for position in positions(ALPHA, BETA, GAMMA)]
    for tree in sorted(trees, key=lambda tree: scorer.worst_case(tree, Deadline.after(0)).low):
        improvement.consider(tree)
    soon = search.deadline.sooner(share=FIRST_SHARE)
    for _ in range(FIRST_ANNEALINGS):
        if search.incumbent and not search.closed and not soon.expired:
            improvement.anneal(search.incumbent.solution)


@dataclass(order=True, frozen=True)
class _Case:
    """The trees that have, or lack, some arcs. None of them has a regret below the bound."""

    bound: float
    choices: tuple[tuple[int, bool], ...] = field(default=(), compare=False)
    # How far its last choice moved that arc's x.
    distance: float = field(default=0.0, compare=False)


class _Branching:
    def __init__(
        self, search: Search[ShortestPathTree], scorer: TrueRegret, improvement: Improvement
    ) -> None:
        self._search, self._scorer, self._improvement = search, scorer, improvement
        problem = self._problem = search.problem
        self._trees = Subgraph(problem, scorer.rivals.mask | _affordable(search))
        self._relaxation = Relaxation(self._trees, scorer.rivals, search.upper_bound, search.rng)
        self._cases, self._idle_rounds = [_Case(search.progress.lower_bound)], 0
        self._pseudocosts = Pseudocosts(self._trees.graph.heads)

    def close(self) -> None:
        search, cases = self._search, self._cases
        while cases and cases[0].bound <= search.proof_cutoff:
            search.count("nodes")
            for case in self._split(heapq.heappop(cases)):
                heapq.heappush(cases, case)
            search.prove(cases[0].bound if cases else math.inf)
        search.prove(math.inf)
        assert search.incumbent is not None
        search.evaluate(search.incumbent.solution)

    def _split(self, case: _Case) -> list[_Case]:
        search, is_allowed = self._search, self._allowed(case)
        tree = self._trees.cheapest(self._trees.graph.upper, is_allowed)
        if tree is None:
            return []
        self._relaxation.confine(is_allowed, tree)
        if is_allowed.sum() == tree.sum() or not case.choices:
            self._learn_from(tree, exactly=is_allowed.sum() == tree.sum())
        bound, x = self._bound(case, tree)
        if case.choices:
            gain = min(bound, search.upper_bound) - case.bound
            self._pseudocosts.learn(*case.choices[-1], gain, case.distance)
        arc = self._pseudocosts.choose(x, is_allowed, self._relaxation.stakes)
        if bound > search.proof_cutoff or arc is None:
            return []
        return [
            _Case(bound, (*case.choices, (arc, has)), abs(has - x[arc])) for has in (True, False)
        ]

    def _allowed(self, case: _Case) -> Mask:
        graph = self._trees.graph
        is_allowed = np.ones(len(graph.heads), dtype=bool)
        for arc, has in case.choices:
            if has:
                is_allowed[slice(*graph.first_in[graph.heads[arc] :][:2])] = False
            is_allowed[arc] = has
        return is_allowed

    def _bound(self, case: _Case, tree: Mask) -> tuple[float, Floats]:
        """A lower bound for the case, and the relaxation's x.

        `tree` is a tree that the case allows. It serves as x if the relaxation gives none.
        """
        search, bound, x = self._search, case.bound, tree.astype(float)
        slack, seen = SLACK if case.choices else ROOT_SLACK, set[bytes]()
        for _ in range(MOST_ROUNDS):
            search.deadline.check()
            found = self._relaxation.step(search.deadline)
            bound, x = max(bound, found.bound), x if found.x is None else found.x
            search.prove(min([bound, *(other.bound for other in self._cases[:1])]))
            self._look_around(found)
            if bound > search.proof_cutoff:
                break
            if found.has_grown and found.ceiling - bound >= slack * (search.cutoff - bound):
                continue
            if (abs(x - np.rint(x)) > FRACTION).any() or (key := (x > 0.5).tobytes()) in seen:
                break
            seen.add(key)
            if not self._problem.violation(self._trees.expanded(x) > 0.5):
                self._learn_from(x > 0.5, exactly=True)
        return bound, x

    def _learn_from(self, tree: Mask, exactly: bool) -> None:
        """Offer the tree, and give the relaxation the policy that is worst for it."""
        regret = self._improvement.consider(self._trees.expanded(tree) > 0, exactly=exactly)
        self._search.deadline.check()
        self._relaxation.lp.add_policies([self._improvement.policy_against(regret)])

    def _look_around(self, found: Round) -> None:
        """Now and then, anneal from the best tree or from one that is drawn from x."""
        search, best = self._search, self._search.incumbent
        assert best is not None
        self._improvement.keep_proven()
        for policy in found.policies[:1]:
            self._improvement.remember(policy)
        if found.x is not None and search.rng.random() * self._idle_rounds < PATIENCE:
            is_drawn = search.rng.random() < DRAWN_SHARE
            x = self._trees.expanded(found.x) if is_drawn else best.solution
            self._improvement.anneal(x)
        self._idle_rounds = (self._idle_rounds + 1) * (search.incumbent is best)


def _affordable(search: Search[ShortestPathTree]) -> Mask:
    """The arcs that a tree can have if its regret is to be at most the incumbent's.

    In any scenario, a tree's regret is at least each arc's load times its reduced cost.
    """
    problem, is_cheap = search.problem, search.problem.heads != search.problem.root
    for costs in (problem.lower, problem.upper):
        distances = problem.distances(costs)
        reduced = distances[problem.tails] + costs - distances[problem.heads]
        is_cheap &= reduced * problem.weights[problem.heads] <= search.upper_bound * (1 + 1e-9)
    return is_cheap
