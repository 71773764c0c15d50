"""The oracle for 0-1 programs. It remembers solutions, and leaves the search to a solver."""

import math
import threading
from collections.abc import Callable
from copy import copy
from dataclasses import replace

import numpy as np

from minregret.core.arrays import Floats, Mask
from minregret.core.limits import Deadline
from minregret.core.oracle import Answer, Oracle, Request, Solver
from minregret.core.scoring import WorstCase
from minregret.kinds.program import enumeration
from minregret.kinds.program.problem import BinaryProgram
from minregret.kinds.program.structure import Pattern, Structure, detect
from minregret.uncertainty.interval_regret import regret_against
from minregret.uncertainty.intervals import induced_scenario

POOL_CELLS = 2_000_000


class Pool:
    """The latest solutions found. The cheapest of them under new costs starts the next search."""

    def __init__(self, size: int) -> None:
        self._solutions = np.zeros((int(np.clip(POOL_CELLS // size, 8, 128)), size))
        self._added, self._lock = 0, threading.Lock()

    def add(self, solution: Mask) -> None:
        with self._lock:
            self._solutions[self._added % len(self._solutions)] = solution
            self._added += 1

    def cheapest(self, costs: Floats) -> Answer:
        if self._added == 0:
            return Answer(None, bound=-math.inf)
        with self._lock:
            # Unlike a matrix product, einsum starts no threads.
            values = np.einsum("ij,j->i", self._solutions[: self._added], costs)
            solution = self._solutions[values.argmin()] > 0
        return Answer(solution, float(costs[solution].sum()), -math.inf)


class ProgramOracle(Oracle[BinaryProgram]):
    def __init__(self, structure: Structure, solver: Solver) -> None:
        super().__init__(structure.program)
        self.structure, self.solver = structure, solver
        self._pool = Pool(structure.program.size)

    @classmethod
    def prepare(cls, problem: BinaryProgram) -> Callable[[], "ProgramOracle"]:
        """Only the solver that this program needs is imported."""
        structure, create = detect(problem), _solver_maker(problem)
        return lambda: cls(structure, create())

    def with_solver(self, solver: Solver) -> "ProgramOracle":
        """For another thread. It shares the pool and the cores."""
        twin = copy(self)
        twin.solver = solver
        return twin

    @property
    def work(self) -> int:
        return self.solver.work

    def minimise(self, costs: Floats, deadline: Deadline, start: Mask | None = None) -> Answer:
        return self.answer(Request(costs, deadline), start)

    def answer(self, request: Request, start: Mask | None = None) -> Answer:
        costs = request.costs
        known = self._pool.cheapest(costs)
        if start is not None and costs[start].sum() < known.value:
            known = Answer(start, float(costs[start].sum()), -math.inf)
        answer = self.solver.improve(replace(request, cores=self.cores), known)
        if answer.solution is not None and answer.value < known.value:
            self._pool.add(answer.solution)
        return answer

    def regret(
        self, solution: Mask, deadline: Deadline, enough: float = math.inf, effort: int = 0
    ) -> WorstCase:
        """For the methods of interval regret: Z, or sooner a proof that it is at least `enough`."""
        costs = induced_scenario(self.problem, solution)
        value = float(costs[solution].sum())
        answer = self.answer(Request(costs, deadline, value - enough, effort), start=solution)
        return regret_against(answer, solution, value)


def _solver_maker(problem: BinaryProgram) -> Callable[[], Solver]:
    structure = detect(problem)
    if enumeration.is_tiny(problem):
        return lambda: enumeration.EnumeratingSolver(problem)
    if structure.pattern is Pattern.GENERAL and not structure.program.is_large:
        from minregret.kinds.program.scenario.general_solver import GeneralSolver

        return lambda: GeneralSolver(structure.program)
    from minregret.kinds.program.scenario import kernels

    kernels.load_kernels()
    if not structure.program.is_large:
        return lambda: kernels.solver_for(structure)
    from minregret.kinds.program.scenario.large_solver import LargeSolver

    return lambda: LargeSolver(structure, lambda core: _solver_maker(core)())
