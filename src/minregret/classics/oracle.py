"""The oracle of a problem whose scenarios have a polynomial algorithm."""

import math
from abc import abstractmethod
from collections.abc import Callable

from minregret.arrays import Floats, Mask
from minregret.limits import Cores, Deadline
from minregret.problems.intervals import IntervalProblem
from minregret.problems.oracle import Answer, Regret
from minregret.solvers.model import LinearModel


class Classic(IntervalProblem):
    midpoint_within_factor_2 = True

    @abstractmethod
    def optimum(self, costs: Floats) -> Mask:
        """A cheapest solution."""

    @property
    @abstractmethod
    def model(self) -> LinearModel:
        """At the lower costs. Its first columns are the variables, and any others cost nothing."""


class DirectOracle:
    def __init__(self, problem: Classic) -> None:
        self._problem, self.cores = problem, Cores()

    def minimise(self, costs: Floats, deadline: Deadline) -> Answer:
        solution = self._problem.optimum(costs)
        value = self._problem.cost(solution, costs)
        return Answer(solution, value, value)

    def regret(self, solution: Mask, deadline: Deadline) -> Regret:
        costs = self._problem.induced_scenario(solution)
        adversary, value = self._problem.optimum(costs), self._problem.cost(solution, costs)
        regret = max(
            0.0, math.fsum(costs[solution & ~adversary]) - math.fsum(costs[adversary & ~solution])
        )
        return Regret(solution, regret, regret, solution, value, adversary)

    def certain_cost(self, solution: Mask, deadline: Deadline) -> float:
        return math.inf if self._problem.violation(solution) else 0.0


def prepare(problem: Classic) -> Callable[[], DirectOracle]:
    return lambda: DirectOracle(problem)
