"""The oracle of a problem whose scenarios have a polynomial algorithm."""

import math
from abc import abstractmethod
from dataclasses import replace

from minregret.core.arrays import Floats, Mask
from minregret.core.limits import Deadline
from minregret.core.oracle import Answer, Oracle
from minregret.core.problem import Problem
from minregret.core.scoring import WorstCase
from minregret.solvers.model import LinearModel
from minregret.uncertainty.interval_regret import IntervalRegret
from minregret.uncertainty.intervals import induced_scenario


class PolynomialProblem(Problem):
    midpoint_within_factor_2 = True

    @abstractmethod
    def optimum(self, costs: Floats) -> Mask:
        """A cheapest solution."""

    @property
    @abstractmethod
    def model(self) -> LinearModel:
        """The linear model at the lower costs. Columns after the 0-1 variables cost nothing."""


class DirectOracle(Oracle[PolynomialProblem]):
    def minimise(self, costs: Floats, deadline: Deadline, start: Mask | None = None) -> Answer:
        solution = self.problem.optimum(costs)
        value = self.problem.cost(solution, costs)
        return Answer(solution, value, value)


class DirectRegret(IntervalRegret):
    def worst_case(self, solution: Mask, deadline: Deadline) -> WorstCase:
        """The worst case, with the regret summed only where the solution and its adversary differ.

        The costs that both pay would cancel, and only lose precision.
        """
        worst, costs = (
            super().worst_case(solution, deadline),
            induced_scenario(self._problem, solution),
        )
        ours, theirs = costs[solution & ~worst.adversary], costs[worst.adversary & ~solution]
        regret = max(0.0, math.fsum(ours) - math.fsum(theirs))
        return replace(worst, low=regret, high=regret)
