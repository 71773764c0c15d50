"""The oracle for 0-1 programs. It remembers solutions, and leaves the search to a solver."""

import math
import threading
from collections.abc import Callable
from copy import copy
from dataclasses import replace
from typing import Any

import numpy as np

from minregret.core.arrays import Floats, Mask
from minregret.core.limits import Deadline
from minregret.core.oracle import Answer, Completion, Oracle, Request, Solver
from minregret.core.scoring import WorstCase
from minregret.kinds.program import enumeration
from minregret.kinds.program.problem import BinaryProgram
from minregret.kinds.program.structure import Pattern, Structure, detect
from minregret.uncertainty.interval_regret import regret_of

POOL_CELLS = 2_000_000


class Pool:
    """The latest solutions found. The cheapest of them under new costs starts the next search."""

    def __init__(self, size: int) -> None:
        self._solutions = np.zeros((int(np.clip(POOL_CELLS // size, 8, 128)), size))
        self._certain = np.zeros(len(self._solutions))
        self._added, self._lock = 0, threading.Lock()

    def add(self, answer: Answer) -> None:
        with self._lock:
            place = self._added % len(self._solutions)
            self._solutions[place], self._certain[place] = answer.solution, answer.certain
            self._added += 1

    def cheapest(self, costs: Floats) -> Answer:
        if self._added == 0:
            return Answer(None, bound=-math.inf)
        with self._lock:
            # Unlike a matrix product, einsum starts no threads.
            values = np.einsum("ij,j->i", self._solutions[: self._added], costs)
            best = (values + self._certain[: self._added]).argmin()
            return unproven(self._solutions[best] > 0, costs, float(self._certain[best]))


def unproven(solution: Mask, costs: Floats, certain: float) -> Answer:
    return Answer(solution, float(costs[solution].sum()) + certain, -math.inf, certain)


class ProgramOracle(Oracle[Any]):
    def __init__(self, structure: Structure, solver: Solver) -> None:
        super().__init__(structure.program)
        self.structure, self.solver = structure, solver
        self._pool = Pool(structure.program.size)

    @classmethod
    def prepare(cls, problem: Any) -> Callable[[], "ProgramOracle"]:
        """Only the solver that this program needs is imported."""
        structure, create = detect(problem), _solver_maker(problem)
        return lambda: cls(structure, create())

    def twin(self) -> "ProgramOracle":
        """A copy for another thread of the compiled search. It shares the pool and the cores."""
        from minregret.kinds.program.scenario.kernels import solver_for

        twin = copy(self)
        twin.solver = solver_for(self.structure)
        return twin

    def strengthen(self, work: int, deadline: Deadline) -> None:
        """Adopt further valid rows, if finding them is worthwhile after this much `work`."""
        if strengthened := getattr(self.solver, "strengthened", None):
            self.structure = strengthened(work, deadline)

    @property
    def work(self) -> int:
        return self.solver.work

    def completion(self, solution: Mask, deadline: Deadline) -> Completion:
        return self.structure.completion(solution, deadline)

    def minimise(self, costs: Floats, deadline: Deadline, start: Mask | None = None) -> Answer:
        return self.answer(Request(costs, deadline), start)

    def answer(self, request: Request, start: Mask | None = None) -> Answer:
        known = self._pool.cheapest(request.costs)
        if start is not None:
            given = unproven(start, request.costs, self.completion(start, request.deadline).cost)
            known = min(known, given, key=lambda answer: answer.value)
        answer = self.solver.improve(replace(request, cores=self.cores), known)
        if answer.solution is not None and answer.value < known.value:
            self._pool.add(answer)
        return answer

    def regret(
        self, solution: Mask, deadline: Deadline, enough: float = math.inf, effort: int = 0
    ) -> WorstCase:
        """The solution's maximum regret Z. The search may stop once Z is at least `enough`."""

        def minimise(costs: Floats, value: float) -> Answer:
            return self.answer(Request(costs, deadline, value - enough, effort), start=solution)

        return regret_of(self.problem, solution, self.completion(solution, deadline), minimise)


def _solver_maker(problem: BinaryProgram) -> Callable[[], Solver]:
    structure = detect(problem)
    if enumeration.is_tiny(problem):
        return lambda: enumeration.EnumeratingSolver(problem)
    from minregret.kinds.program.scenario import kernels

    kernels.load_kernels()
    if structure.program.is_large:
        from minregret.kinds.program.scenario.large_solver import LargeSolver

        return lambda: LargeSolver(structure, lambda core: _solver_maker(core)())
    if structure.pattern is Pattern.GENERAL:
        from minregret.kinds.program.scenario.general_solver import GeneralSolver
        from minregret.kinds.program.scenario.mip_solver import MipSolver

        return lambda: GeneralSolver(structure, MipSolver(structure.program))
    return lambda: kernels.solver_for(structure)
