"""The maximum regret under intervals. A solution's worst scenario is the one that it induces."""

import math
from collections.abc import Callable

import numpy as np

from minregret.core.arrays import Floats, Mask
from minregret.core.limits import Deadline
from minregret.core.oracle import Answer, Completion, Oracle
from minregret.core.problem import Problem
from minregret.core.scoring import Cut, LinearScorer, Scenario, WorstCase
from minregret.errors import InputError
from minregret.search import Search
from minregret.uncertainty.intervals import MIDPOINT, induced_scenario


class IntervalRegret(LinearScorer):
    def __init__(self, problem: Problem, oracle: Oracle) -> None:
        self._problem, self._oracle, self.base = problem, oracle, problem.upper

    def worst_case(self, solution: Mask, deadline: Deadline) -> WorstCase:
        def minimise(costs: Floats, value: float) -> Answer:
            return self._oracle.minimise(costs, deadline, solution)

        rest = self._oracle.completion(solution, deadline)
        return regret_of(self._problem, solution, rest, minimise)

    def cut(self, scenario: Scenario, adversary: Mask, deadline: Deadline) -> Cut:
        """(4.1). It holds in the scenario that each x induces, so only the adversary counts."""
        lower, upper = self._problem.lower[adversary], self._problem.upper[adversary]
        rest = self._oracle.completion(adversary, deadline).cost
        return Cut(np.flatnonzero(adversary), lower - upper, -(float(lower.sum()) + rest))


def regret_of(
    problem: Problem, solution: Mask, rest: Completion, minimise: Callable[[Floats, float], Answer]
) -> WorstCase:
    """`minimise` gets the induced scenario, and what the solution with its `rest` costs there."""
    if rest.cost == math.inf:
        raise InputError(
            "the solution is not feasible: no values of the other variables meet the rows"
        )
    costs = induced_scenario(problem, solution)
    value = problem.cost(solution, costs) + rest.cost
    answer = minimise(costs, value)
    if not rest.proven:  # cheaper values of the other variables would have less regret
        answer = Answer(solution, value, answer.bound)
    assert answer.solution is not None
    low = value - answer.value
    high = max(low, value - answer.bound)
    return WorstCase(solution, low, high, solution, value, answer.solution, rest.values, rest.cost)


def start_at_midpoint(search: Search) -> None:
    """AM: the midpoint scenario's optimum, and half its regret as a bound where that holds."""
    regret = search.evaluate(search.solve_scenario(MIDPOINT))
    if search.problem.midpoint_within_factor_2:
        search.prove(regret.low / 2)
