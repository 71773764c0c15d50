"""The true maximum regret of a tree. docs/trees.md derives its bounds and model."""

import math
from contextlib import suppress
from dataclasses import replace

import numpy as np
from scipy.sparse import csgraph

from minregret.core.arrays import Floats, Indices, Mask
from minregret.core.limits import Deadline, TimeUp
from minregret.core.oracle import Oracle
from minregret.core.scaling import TOLERANCE, just_below, rounded_up
from minregret.core.scoring import WorstCase
from minregret.kinds.tree.bounds import Distances
from minregret.kinds.tree.oracle import InducedRegret
from minregret.kinds.tree.problem import ShortestPathTree
from minregret.kinds.tree.worst_case.models import adversary
from minregret.solvers.mip import Mip
from minregret.solvers.model import Ending, LinearModel, Row

PATH_BOUND_SHARE = 0.3


class TrueRegret(InducedRegret):
    def __init__(self, problem: ShortestPathTree, oracle: Oracle) -> None:
        super().__init__(problem, oracle)
        self._distances = Distances(problem)
        self._capacity: Floats | None = None

    def worst_case(self, solution: Mask, deadline: Deadline) -> WorstCase:
        regret = self.estimate(solution)
        if regret.exact or deadline.expired:
            return regret
        regret = self.tightened(regret, deadline.sooner(share=PATH_BOUND_SHARE))
        with suppress(TimeUp):
            if not regret.exact:
                regret = self._prove(regret, deadline)
        return regret

    def estimate(self, tree: Mask) -> WorstCase:
        """A quick interval: the best scenario of an ascent, and every cost against the tree."""
        problem, loads = self.problem, self.problem.loads(tree)
        lowest = self.regret_when(tree, np.zeros_like(tree))
        starts = (self.regret_when(tree, tree), lowest)
        best = max((self._ascend(start, loads) for start in starts), key=lambda each: each.low)
        high = problem.cost(tree, problem.upper) - float(self._distances.least.sum())
        return self._at_most(replace(best, high=math.inf), high)

    def _ascend(self, regret: WorstCase, loads: Floats) -> WorstCase:
        """Take in turns the worst scenario for the rival and the best rival for the scenario."""
        while True:
            raised = loads > self.problem.loads(regret.adversary)
            following = self.regret_when(regret.solution, raised)
            if following.low <= regret.low:
                return regret
            regret = following

    def _at_most(self, regret: WorstCase, bound: float) -> WorstCase:
        bound = -rounded_up(-bound, self.problem.integral)
        met = bound <= regret.low + 2 * TOLERANCE
        return replace(regret, high=regret.low if met else min(regret.high, bound))

    def tightened(self, regret: WorstCase, deadline: Deadline) -> WorstCase:
        """Let each path meet its own worst scenario: itself raised, and nothing else."""
        problem, tree = self.problem, regret.solution
        rival = self._distances.least.copy()
        for target in problem.heads[tree].tolist():
            if deadline.expired:
                break
            costs, path = problem.lower.copy(), problem.path(tree, target)
            costs[path] = problem.upper[path]
            rival[target] = problem.distances(costs, self._distances.useful)[target]
        return self._at_most(regret, problem.cost(tree, problem.upper) - float(rival.sum()))

    def _capacities(self, deadline: Deadline) -> Floats:
        """For each arc, the number of nodes whose shortest path can use it."""
        if self._capacity is None:
            problem, distances = self.problem, self._distances
            graph, capacity = problem.graph(problem.lower, distances.useful), np.zeros(problem.size)
            reach = distances.least[problem.tails] + problem.lower - distances.slip
            for node in range(problem.order):
                deadline.check()
                arcs = np.flatnonzero(distances.useful & (problem.heads == node))
                latest = np.sort(distances.most - csgraph.dijkstra(graph, indices=node))
                capacity[arcs] = problem.order - np.searchsorted(latest, reach[arcs])
            self._capacity = capacity
        return self._capacity

    def adversary_of(self, tree: Mask, deadline: Deadline) -> tuple[LinearModel, Indices]:
        """The model of minus the tree's regret, and the arcs that its first columns raise."""
        problem = self.problem
        loads, capacity = problem.loads(tree), self._capacities(deadline)
        doubtful = np.flatnonzero(tree & (capacity > loads) & (problem.upper > problem.lower))
        return adversary(problem, loads, capacity, doubtful), doubtful

    def _prove(self, regret: WorstCase, deadline: Deadline) -> WorstCase:
        problem, tree = self.problem, regret.solution
        model, doubtful = self.adversary_of(tree, deadline)
        if len(doubtful) == 0:  # the induced scenario is the worst, and the ascent has seen it
            return replace(regret, high=regret.low)
        choices = np.arange(len(doubtful))
        scip = Mip(model, deadline, watched=choices)
        scip.favour_proof()
        while True:
            outcome = scip.solve(deadline, cutoff=just_below(-regret.low, problem.integral))
            if outcome.values is not None:
                raised = tree.copy()
                raised[doubtful] = outcome.values > 0.5
                found = self.regret_when(tree, raised)
                if found.low > regret.low:
                    regret = replace(found, high=regret.high)
                # Within its tolerances the solver may have overrated this scenario.
                scip.add_row(Row.excluding(choices, raised[doubtful]))
            if outcome.values is None and outcome.ending is not Ending.STOPPED:
                return replace(regret, high=regret.low)
            regret = self._at_most(regret, -outcome.bound)
            if regret.exact or outcome.ending is Ending.STOPPED:
                return regret
