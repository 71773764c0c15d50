"""The deterministic problem for one row of integer weights."""

import math
from dataclasses import replace

import numpy as np

from minregret.core.arrays import Floats, Mask
from minregret.core.oracle import Answer, Request, Solver
from minregret.core.problem import is_integral
from minregret.core.scaling import just_below
from minregret.engine.kernels.knapsack import FOUND, OUT_OF_ROOM, best_packing
from minregret.kinds.program.problem import BinaryProgram

FIRST_STATES, MOST_STATES = 2**17, 2**23
ITEM_WORK = 30_000  # about what the dynamic program takes, in the compiled search's units


class KnapsackSolver:
    """A row with a lower limit is a knapsack of the variables that are left out."""

    def __init__(self, problem: BinaryProgram, search: Solver) -> None:
        self._weights, self._search = problem.matrix.toarray()[0], search
        self._complement = bool(np.isinf(problem.row_upper[0]))
        room = self._weights.sum() - problem.row_lower if self._complement else problem.row_upper
        self._capacity = math.floor(room[0] + problem.row_tolerance[0])
        self._own_work = 0

    @property
    def work(self) -> int:
        return self._own_work + self._search.work

    def improve(self, request: Request, best: Answer) -> Answer:
        """A short search settles most knapsacks. Correlated ones need the dynamic program."""
        if self._capacity < 0:
            return Answer(None)
        best = self._search.improve(replace(request, enough=math.inf, effort=0), best)
        if best.proven or request.deadline.expired:
            return best
        costs = request.costs
        self._own_work += ITEM_WORK * len(costs)
        assert best.solution is not None
        profits, known = costs if self._complement else -costs, best.solution != self._complement
        packed = pack(self._weights, profits, self._capacity, known)
        if packed is None:
            return self._search.improve(request, best)
        solution = packed != self._complement
        value = float(costs[solution].sum())
        return Answer(solution, value, value)


def pack(weights: Floats, profits: Floats, capacity: float, known: Mask) -> Mask | None:
    """The best packing, which may be the `known` one. None if the states outgrow their room."""
    packed = (profits > 0) & (weights == 0)
    items = np.flatnonzero((profits > 0) & (weights > 0))
    items = items[np.argsort(-profits[items] / weights[items], kind="stable")]
    weights, profits = weights[items], profits[items]
    sums = np.zeros((len(items) + 1, 2))
    sums[1:, 0], sums[1:, 1] = weights.cumsum(), profits.cumsum()
    known, better = known[items], np.zeros(len(items), dtype=bool)
    threshold = -just_below(-float(profits[known].sum()), is_integral(profits))
    for states in (FIRST_STATES, MOST_STATES):
        room = np.empty((states, 2)), np.empty(states, dtype=np.int64)
        ending = best_packing(weights, profits, float(capacity), threshold, sums, *room, better)
        if ending != OUT_OF_ROOM:
            packed[items] = better if ending == FOUND else known
            return packed
    return None
