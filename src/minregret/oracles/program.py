"""The oracle for 0-1 programs. It remembers solutions, and leaves the search to a solver."""

import math
from collections.abc import Callable

import numpy as np

from minregret.arrays import Floats, Mask
from minregret.limits import Deadline
from minregret.oracles.base import Answer, Regret
from minregret.oracles.general import GeneralSolver
from minregret.problems.program import BinaryProgram

POOL_CELLS = 2_000_000


class Pool:
    """The latest solutions found. The cheapest of them under new costs starts the next search."""

    def __init__(self, size: int) -> None:
        self._solutions = np.zeros((int(np.clip(POOL_CELLS // size, 8, 1000)), size))
        self._added = 0

    def add(self, solution: Mask) -> None:
        self._solutions[self._added % len(self._solutions)] = solution
        self._added += 1

    def cheapest(self, costs: Floats) -> Answer:
        if self._added == 0:
            return Answer(None, bound=-math.inf)
        solution = self._solutions[(self._solutions[: self._added] @ costs).argmin()] > 0
        return Answer(solution, float(costs[solution].sum()), -math.inf)


class ProgramOracle:
    def __init__(self, problem: BinaryProgram) -> None:
        self.problem = problem
        self._pool = Pool(problem.size)
        self._solver = GeneralSolver(problem)

    def minimise(
        self,
        costs: Floats,
        deadline: Deadline,
        *,
        start: Mask | None = None,
        enough: float = -math.inf,
    ) -> Answer:
        """The optimum, or sooner any solution that costs no more than `enough`."""
        known = self._pool.cheapest(costs)
        if start is not None and costs[start].sum() < known.value:
            known = Answer(start, float(costs[start].sum()), -math.inf)
        if known.value <= enough:
            return Answer(known.solution, known.value, float(np.minimum(costs, 0).sum()))
        answer = self._solver.improve(costs, known, deadline, enough)
        if answer.solution is not None and answer.value < known.value:
            self._pool.add(answer.solution)
        return answer

    def regret(self, solution: Mask, deadline: Deadline, enough: float = math.inf) -> Regret:
        """Z(solution), or sooner a proof that it is at least `enough`."""
        costs = self.problem.induced_scenario(solution)
        value = float(costs[solution].sum())
        answer = self.minimise(costs, deadline, start=solution, enough=value - enough)
        assert answer.solution is not None
        low, high = value - answer.value, value - answer.bound
        return Regret(solution, low, max(low, high), solution, value, answer.solution)


def prepare(problem: BinaryProgram) -> Callable[[], ProgramOracle]:
    return lambda: ProgramOracle(problem)
