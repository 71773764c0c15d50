"""Looks for trees of less true regret, by annealing against the policies that have been found.

A *policy* is a fixed rule by which the adversary answers every tree, and so gives a lower bound on
each tree's regret. docs/trees.md defines it.
"""

import numpy as np

from minregret.core.arrays import Floats, Mask
from minregret.core.scoring import WorstCase
from minregret.kinds.tree.problem import ShortestPathTree
from minregret.kinds.tree.worst_case.kernels.annealing import Pool, anneal
from minregret.kinds.tree.worst_case.kernels.paths import cheapest_tree
from minregret.kinds.tree.worst_case.kernels.policies import Policy, best_policy
from minregret.kinds.tree.worst_case.scorer import TrueRegret
from minregret.search import Search

POOL_SIZE, MOST_CELLS = 256, 10_000_000
MOVES_AN_ARC, MOST_MOVES = 30, 1_000_000
HEATS = 3e-4, 1e-2  # the least and the most, as shares of the best regret
# How many ascents against a new tree start from the strongest policies, and how many at random.
ASCENTS, GUESSES = 3, 2
QUICK_STEPS = 60  # after so many steps of the method of tolls, a regret is known to about 1%
PROOF_SHARE = 0.25  # in this last share of the time, a better tree's regret is proven at once


class Improvement:
    def __init__(self, search: Search[ShortestPathTree], scorer: TrueRegret) -> None:
        self._search, self._scorer, self._graph = search, scorer, scorer.rivals.graph
        self._late = search.deadline.sooner(share=1 - PROOF_SHARE)
        count = min(POOL_SIZE, MOST_CELLS // len(self._graph.tails) + ASCENTS)
        costs, rewards = np.zeros((2, len(self._graph.tails), count))
        self._pool = Pool(costs, rewards, np.full(count, np.inf))
        self._last_uses, self._clock = np.zeros(count), 0

    def keep_proven(self) -> None:
        """Near the deadline, prove the best tree's regret while there is time for that."""
        if (best := self._search.incumbent) and not best.exact and self._late.expired:
            self._search.evaluate(best.solution)

    def consider(self, tree: Mask, rival: Floats | None = None, exactly: bool = False) -> WorstCase:
        """Offer the tree. Work on its regret stops once the tree is known not to be the best."""
        self.keep_proven()
        search, best = self._search, self._search.incumbent
        steps = np.inf if exactly or self._late.expired else QUICK_STEPS
        regret = self._scorer.worst_case(tree, search.deadline, search.upper_bound, steps, rival)
        if regret.exact or best is None or not (best.exact and self._late.expired):
            search.offer(regret)
        return regret

    def remember(self, policy: Policy) -> None:
        """Add the policy to the pool, in place of the one that has gone unused for longest."""
        graph, pool, place = self._graph, self._pool, self._last_uses.argmin()
        pool.costs[:, place] = np.where(policy.is_raised, graph.upper, graph.lower)
        pool.rewards[:, place] = policy.rewards
        pool.constants[place] = np.einsum("i,i", graph.demand, policy.lengths)
        self._last_uses[place] = self._clock = self._clock + 1

    def policy_against(self, regret: WorstCase) -> Policy:
        """A policy that gives the tree at least the regret that `regret.adversary` gives it."""
        problem, arcs = self._search.problem, self._scorer.rivals.arcs
        loads, x = problem.loads(regret.solution)[arcs], regret.solution[arcs].astype(float)
        return best_policy(self._graph, x, loads, regret.scenario[arcs], False)[1]

    def anneal(self, near: Floats | Mask) -> None:
        """Anneal from a random tree near this tree or mixture, on the arcs that rivals can use."""
        search, rivals, graph, rng = (
            self._search,
            self._scorer.rivals,
            self._graph,
            self._search.rng,
        )
        rarities = -np.log(np.clip(near[rivals.arcs], 1e-9, 1))
        start = cheapest_tree(graph, rarities * rng.exponential(size=len(rarities)))
        _, entering, loads = rivals.tree(rivals.expanded(start) > 0)
        heat = search.upper_bound * np.exp(rng.uniform(*np.log(HEATS)))
        moves = min(MOVES_AN_ARC * len(loads), MOST_MOVES) * bool(self._clock)
        values = anneal(graph, entering, loads, self._pool, heat, moves, rng)
        tree, strongest = rivals.solution(entering), np.argsort(-values)[:ASCENTS]
        self._last_uses[strongest] = self._clock
        starts = [self._pool.costs[:, each] == graph.upper for each in strongest]
        starts += [rng.random(len(loads)) < 0.5 for _ in range(GUESSES)]
        x = tree[rivals.arcs].astype(float)
        found = dict(best_policy(graph, x, loads, each, False) for each in starts)
        for bound in sorted(found)[-ASCENTS:]:
            if bound > values.max():
                self.remember(found[bound])
        if (bound := max(found)) < search.cutoff:
            rival = np.where(found[bound].is_raised, 0, np.inf)
            self.remember(self.policy_against(self.consider(tree, rival)))
