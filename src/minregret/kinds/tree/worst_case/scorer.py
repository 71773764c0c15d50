"""The true maximum regret of a tree. docs/trees.md derives its bounds."""

import math
from dataclasses import replace
from functools import cache

import numpy as np

from minregret.core.arrays import Floats, Mask
from minregret.core.limits import Deadline
from minregret.core.oracle import Oracle
from minregret.core.scaling import TOLERANCE, just_below, rounded_up
from minregret.core.scoring import WorstCase
from minregret.engine.notice import announcing_compilation
from minregret.kinds.tree.bounds import RELATIVE_SLIP, SLIP, Distances
from minregret.kinds.tree.oracle import InducedRegret, TreeOracle
from minregret.kinds.tree.problem import ShortestPathTree
from minregret.kinds.tree.worst_case.adversary import Adversary
from minregret.kinds.tree.worst_case.graph import Subgraph
from minregret.kinds.tree.worst_case.kernels.paths import ascend
from minregret.uncertainty.intervals import Intervals


class TrueRegret(InducedRegret):
    def __init__(self, problem: ShortestPathTree, oracle: Oracle) -> None:
        super().__init__(problem, oracle)
        self._distances = Distances(problem)
        self.rivals = Subgraph(problem, self._distances.useful)

    @staticmethod
    @cache
    @announcing_compilation()
    def load() -> None:
        problem = small_problem()
        tree = problem.shortest_path_tree(problem.lower)
        TrueRegret(problem, TreeOracle(problem)).worst_case(tree, Deadline())

    def worst_case(
        self,
        solution: Mask,
        deadline: Deadline,
        enough: float = math.inf,
        steps: float = math.inf,
        rival: Floats | None = None,
    ) -> WorstCase:
        """Bound the tree's true regret. Stop early once it is at least `enough`, or after `steps`.

        `rival` is a guess at the loads of a strong rival, on the arcs of `rivals`.
        """
        problem, graph, tree = self.problem, self.rivals.graph, self.rivals.tree(solution)
        # No rival uses the tree's other arcs, so these are raised in every worst scenario.
        loads = problem.loads(solution)
        rest = math.fsum(np.delete(loads * problem.upper, self.rivals.arcs))
        starts = [0 * tree.loads, tree.loads + 1] if rival is None else [rival.copy()]
        low, rival = max(((ascend(graph, tree.loads, y), y) for y in starts), key=lambda y: y[0])
        # Real regrets that differ by no more than rounding errors count as equal.
        slip = SLIP + RELATIVE_SLIP * float((problem.weights * self._distances.most).sum())
        margin = -just_below(0, problem.integral) + slip * (not problem.integral)
        adversary = Adversary(graph, tree, rival, low, margin, slip * problem.integral)
        adversary.search(deadline, enough - rest, steps)
        regret = self.regret_when(solution, loads > self.rivals.expanded(rival))
        if adversary.high == adversary.low:
            return regret
        obvious = (
            problem.cost(solution, problem.upper) - (problem.weights * self._distances.least).sum()
        )
        high = -rounded_up(-float(min(obvious, adversary.high + rest)), problem.integral)
        return regret if high <= regret.low + 2 * TOLERANCE else replace(regret, high=high)


def small_problem() -> ShortestPathTree:
    """A tiny problem whose solve calls every kernel, and so makes them compile or load."""
    return ShortestPathTree(
        uncertainty=Intervals(np.zeros(3), np.array([30, 60, 10])),
        nodes=("r", "a", "b"),
        tails=np.array([0, 0, 1]),
        heads=np.array([1, 2, 2]),
    )
