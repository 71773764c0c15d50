"""The maximum regret under intervals. A solution's worst scenario is the one that it induces."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from minregret.core.arrays import Floats, Mask
from minregret.core.limits import Deadline
from minregret.core.oracle import Answer, Completion, Oracle
from minregret.core.problem import NO_VALUES, Problem
from minregret.core.scoring import Cut, LinearScorer, WorstCase
from minregret.errors import InputError
from minregret.search import Search
from minregret.uncertainty.intervals import MIDPOINT, UPPER, induced_scenario


class IntervalRegret(LinearScorer):
    def __init__(self, problem: Problem, oracle: Oracle) -> None:
        self._problem, self._oracle = problem, oracle

    @property
    def base(self) -> Floats:
        problem: Any = self._problem
        return np.append(problem.upper, problem.model.cost[problem.size :])

    def begin(self, search: Search) -> list[Cut]:
        """Start from the optima of the midpoint and the upper scenario, as AM and AU do.

        These are lines 1 to 5 of Algorithm 1, and lines 1 to 3 of Algorithm 2.
        """
        starts = [search.solve_scenario(position) for position in (MIDPOINT, UPPER)]
        for solution in filter(search.admits, starts):
            search.evaluate(solution)
        return [self.cut_of(start, search.deadline) for start in starts]

    def admits(self, solution: Mask, deadline: Deadline) -> bool:
        return self._oracle.completion(solution, deadline).cost < math.inf

    def worst_case(self, solution: Mask, deadline: Deadline) -> WorstCase:
        def minimise(costs: Floats, value: float) -> Answer:
            return self._oracle.minimise(costs, deadline, solution)

        rest = self._oracle.completion(solution, deadline)
        return regret_of(self._problem, solution, rest, minimise)

    def cut(self, worst: WorstCase, deadline: Deadline) -> Cut:
        return self.cut_of(worst.adversary, deadline)

    def cut_of(self, adversary: Mask, deadline: Deadline) -> Cut:
        """Row (4.1) for this adversary.

        The row prices the adversary in whichever scenario x induces, so it depends on the adversary
        alone.
        """
        lower, upper = self._problem.lower[adversary], self._problem.upper[adversary]
        rest = self._oracle.completion(adversary, deadline).cost
        return Cut(np.flatnonzero(adversary), lower - upper, -(float(lower.sum()) + rest))


def regret_of(
    problem: Problem, solution: Mask, rest: Completion, minimise: Callable[[Floats, float], Answer]
) -> WorstCase:
    """The solution's worst case, which is the scenario that the solution induces.

    `minimise` solves that scenario. It gets the costs, and what the solution costs under them
    together with its completion `rest`.
    """
    if rest.cost == math.inf:
        raise InputError(NO_VALUES)
    costs = induced_scenario(problem, solution)
    value = problem.cost(solution, costs) + rest.cost
    answer = minimise(costs, value)
    if not rest.proven:  # cheaper values of the other variables would have less regret
        answer = Answer(solution, value, answer.bound)
    assert answer.solution is not None
    low = value - answer.value
    high = max(low, value - answer.bound)
    return WorstCase(solution, low, high, solution, value, answer.solution, rest.values, rest.cost)
