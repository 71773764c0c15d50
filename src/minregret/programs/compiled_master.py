"""The master problem of `exact`, whose rows (4.1) cut fractional points too."""

import math
from typing import Self

import numpy as np

from minregret.arrays import Floats, Mask
from minregret.engine.branch_and_bound import Root
from minregret.limits import TimeUp
from minregret.problems.oracle import Request
from minregret.problems.program import BinaryProgram
from minregret.programs.compiled_solver import lists_points, scenario_tree
from minregret.programs.master_tree import MasterTree
from minregret.programs.oracle import ProgramOracle
from minregret.programs.structured import solver_for
from minregret.search import Search

GRID = 200  # a fractional point's scenario is rounded to this many steps of the widest interval
LEAST_VIOLATION = 0.002  # as a share of the incumbent's regret
SEPARATION_SHARE = 0.3  # of all work
FREE_SEPARATION_WORK = 100_000_000
CUT_EFFORT = 20_000_000  # a better adversary gives a stronger cut, so the first is not taken
EVALUATION_SHARE = 0.3  # of the time left
RIVAL_POINTS = 500, 30_000  # that a node lists for its adversary, with one row and with more
RIVAL_POOL_SIZE = 200  # a node finds its own rows, so old ones are worth less
CALL_WORK = 1_000_000  # what a call through Python costs, in the kernel's units


class CompiledMaster(MasterTree):
    def __init__(self, search: Search[BinaryProgram], oracle: ProgramOracle) -> None:
        structure = oracle.structure
        pool = RIVAL_POOL_SIZE if lists_points(structure) else None
        super().__init__(
            structure, structure.useful, search.deadline, search.problem.integral, pool
        )
        self._search, self._oracle = search, oracle
        self._separation_work, self._sketching = 0, False
        self.cores = oracle.cores
        # Twins share these. Each has the first `_known` adversaries in its own tree.
        self._adversaries: list[Mask] = []
        self._spare_oracles: list[ProgramOracle] = []
        self._known = 0
        if lists_points(structure):
            costs = self.program.lower / self.unit, self.width / self.unit
            most = RIVAL_POINTS[self.program.matrix.shape[0] > 1]
            least = LEAST_VIOLATION * search.upper_bound
            self.tree.face(scenario_tree(structure), *costs, most, least)

    @property
    def cutoff(self) -> float:
        return self._search.proof_cutoff

    @property
    def work(self) -> int:
        return self.tree.work + self._oracle.work

    def cut(self, adversary: Mask) -> None:
        """(4.1): θ ≤ Σ (l + (u - l) x) y. It is valid for any feasible y, optimal or not."""
        self._adversaries.append(adversary)
        self._search.count("cuts")
        self.catch_up()

    def catch_up(self) -> None:
        for adversary in self._adversaries[self._known :]:
            self.bound_theta(self.width * adversary, self.program.lower[adversary].sum())
            self._known += 1
        super().catch_up()

    def twin(self) -> Self:
        twin = super().twin()
        try:
            twin._oracle = self._spare_oracles.pop()
        except IndexError:
            twin._oracle = self._oracle.with_solver(solver_for(self._oracle.structure))
        twin._separation_work += int(SEPARATION_SHARE * (twin.work - self.work))  # the same credit
        return twin

    def retire(self) -> None:
        super().retire()
        self._spare_oracles.append(self._oracle)

    def relax(self) -> Root:
        """The root's bound, from cuts that cost little."""
        none, self._sketching = np.zeros(self.columns.sum(), dtype=bool), True
        self.explore(none, none, math.inf, work=0, cut_depth=0)
        self._sketching = False
        return self.tree.root

    def integer_point(self, solution: Mask) -> None:
        """Any adversary will do that lifts the point above the target, or to the incumbent."""
        search, deadline = self._search, self.deadline
        enough = -math.inf if self._sketching else min(self.target, search.upper_bound)
        if self.target == math.inf:  # no proof rests on this search
            deadline = deadline.sooner(share=EVALUATION_SHARE)
        regret = self._oracle.regret(self.expanded(solution), deadline, enough, CUT_EFFORT)
        search.offer(regret)
        if not regret.exact and self.deadline.expired:
            raise TimeUp
        self.cut(regret.adversary)

    def fractional_point(self, values: Floats) -> bool:
        if self._separation_work > FREE_SEPARATION_WORK + SEPARATION_SHARE * self.work:
            return False
        costs = self._search.problem.lower + self.width * self.expanded(values[:-1])
        rounded, before = np.rint(costs * GRID / self.unit), self._oracle.work
        adversary = self._oracle.answer(Request(rounded, self.deadline, math.inf)).solution
        self._separation_work += self._oracle.work - before + CALL_WORK
        ceiling = values[-1] * self.unit - LEAST_VIOLATION * self._search.upper_bound
        if adversary is None or costs[adversary].sum() >= ceiling:
            return False
        self.cut(adversary)
        return True
