"""The master problem (1.5)-(1.8) in the compiled search. Rows (4.1) cut fractional points too."""

import math
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from minregret.arrays import Floats, Mask
from minregret.engine.branch_and_bound import BranchAndBound, Root
from minregret.engine.deepening import Deepening
from minregret.limits import TimeUp
from minregret.problems.oracle import Request
from minregret.problems.program import BinaryProgram
from minregret.problems.scaling import resolution
from minregret.programs.oracle import ProgramOracle
from minregret.search import Search
from minregret.solvers.model import LinearModel

POOL_SIZE = 1000
GRID = 200  # a fractional point's scenario is rounded to this many steps of the widest interval
LEAST_VIOLATION = 0.002  # as a share of the incumbent's regret
SEPARATION_SHARE = 0.3  # of all work
FREE_SEPARATION_WORK = 100_000_000
CUT_EFFORT = 20_000_000  # a better adversary gives a stronger cut, so the first is not taken
EVALUATION_SHARE = 0.3  # of the time left
CALL_WORK = 1_000_000  # what a call through Python costs, in the kernel's units


class CompiledMaster(Deepening):
    """The kernel's variables are x on the `columns` that can be of use, and then θ in `_unit`s."""

    def __init__(self, search: Search[BinaryProgram], oracle: ProgramOracle) -> None:
        self._search, self._oracle = search, oracle
        structure = oracle.structure
        program, self.columns = structure.program, structure.useful
        self._width = program.upper - program.lower
        self._unit = self._width.max() or 1.0
        model = _model(program, self.columns, self._unit)
        tree = BranchAndBound(model, program.row_tolerance, structure.cover_rows, POOL_SIZE)
        tree.set_costs(model.cost, resolution(program.integral))
        super().__init__(tree, search.deadline, program.integral)
        self._separation_work, self._sketching = 0, False

    @property
    def cutoff(self) -> float:
        return self._search.cutoff

    @property
    def work(self) -> int:
        return self.tree.work + self._oracle.work

    def cut(self, adversary: Mask) -> None:
        """(4.1): θ ≤ Σ (l + (u - l) x) y. It is valid for any feasible y, optimal or not."""
        row = np.append(-(self._width * adversary)[self.columns], self._unit)
        side = self._search.problem.lower[adversary].sum()
        self.tree.add_cut(row / self._unit, side / self._unit)
        self._search.count("cuts")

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
        regret = self._oracle.regret(self._expanded(solution), deadline, enough, CUT_EFFORT)
        search.offer(regret)
        if not regret.exact and self.deadline.expired:
            raise TimeUp
        self.cut(regret.adversary)

    def fractional_point(self, values: Floats) -> bool:
        if self._separation_work > FREE_SEPARATION_WORK + SEPARATION_SHARE * self.work:
            return False
        costs = self._search.problem.lower + self._width * self._expanded(values[:-1])
        rounded, before = np.rint(costs * GRID / self._unit), self._oracle.work
        adversary = self._oracle.answer(Request(rounded, self.deadline, math.inf)).solution
        self._separation_work += self._oracle.work - before + CALL_WORK
        ceiling = values[-1] * self._unit - LEAST_VIOLATION * self._search.upper_bound
        if adversary is None or costs[adversary].sum() >= ceiling:
            return False
        self.cut(adversary)
        return True

    def _expanded(self, values: NDArray[Any]) -> NDArray[Any]:
        full = np.zeros(len(self.columns), dtype=values.dtype)
        full[self.columns] = values
        return full


def _model(program: BinaryProgram, columns: Mask, unit: float) -> LinearModel:
    """min u·x - θ over (1.7)-(1.8). No solution's cost lies outside the bounds of θ."""
    size, rows = columns.sum(), program.matrix.shape[0]
    reach = np.maximum(abs(program.lower), abs(program.upper)).sum() / unit + 1
    return replace(
        program.model,
        cost=np.append(program.upper[columns], -unit),
        matrix=sparse.hstack([program.matrix[:, columns], sparse.csr_array((rows, 1))], "csr"),
        lower=np.append(np.zeros(size), -reach),
        upper=np.append(np.ones(size), reach),
        integer=np.arange(size + 1) < size,
    )
