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
        """AM and AU: lines 1 to 5 of Algorithm 1, and 1 to 3 of Algorithm 2."""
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
        """(4.1). It holds in the scenario that each x induces, so only the adversary counts."""
        lower, upper = self._problem.lower[adversary], self._problem.upper[adversary]
        rest = self._oracle.completion(adversary, deadline).cost
        return Cut(np.flatnonzero(adversary), lower - upper, -(float(lower.sum()) + rest))


def regret_of(
    problem: Problem, solution: Mask, rest: Completion, minimise: Callable[[Floats, float], Answer]
) -> WorstCase:
    """`minimise` gets the induced scenario, and what the solution with its `rest` costs there."""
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
