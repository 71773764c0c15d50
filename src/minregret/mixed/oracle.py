"""The oracle for mixed programs: SCIP finds x, and its completion gives the exact cost."""

import math
from collections import deque
from collections.abc import Callable
from functools import cached_property

import numpy as np

from minregret.arrays import Floats, Mask
from minregret.errors import InputError
from minregret.limits import Cores, Deadline
from minregret.mixed.completion import Completions, require_bounded
from minregret.mixed.problem import MixedProgram
from minregret.problems.intervals import is_integral
from minregret.problems.oracle import Answer, Regret
from minregret.problems.scaling import TOLERANCE, just_below, rounded_up
from minregret.programs.general_solver import with_grace
from minregret.solvers.highs import Lp
from minregret.solvers.model import Ending, Row
from minregret.solvers.scip import Scip

POOL_SIZE = 100
AGREEMENT = 1e-12  # of a value: what rounding explains between SCIP's bound and a completion


class MixedOracle:
    def __init__(self, problem: MixedProgram) -> None:
        self._problem, self._model, self.cores = problem, problem.model, Cores()
        self._pool: deque[tuple[Mask, float]] = deque(maxlen=POOL_SIZE)  # with the certain cost

    @cached_property
    def _completions(self) -> Completions:
        require_bounded(self._model, Deadline())
        return Completions(self._problem)

    @cached_property
    def _scip(self) -> Scip:
        scip = Scip(self._model, Deadline())
        scip.favour_proof()
        return scip

    @cached_property
    def _lp(self) -> Lp:
        return Lp(self._model)

    def certain_cost(self, solution: Mask, deadline: Deadline) -> float:
        return self._completions.of(solution, deadline).cost

    def minimise(self, costs: Floats, deadline: Deadline) -> Answer:
        completions, integral = self._completions, self._problem.integral and is_integral(costs)
        best = min(
            (Answer(x, float(costs[x].sum()) + rest) for x, rest in self._pool),
            key=lambda answer: answer.value,
            default=Answer(None),
        )
        cost = np.append(costs, self._problem.certain)
        if best.solution is not None and deadline.expired:
            return Answer(best.solution, best.value, min(best.value, self._floor(cost)))
        self._scip.set_cost(cost)
        tried: list[Row] = []
        while True:
            cutoff = just_below(best.value, integral)
            outcome = self._scip.solve(deadline, cutoff=cutoff, extra_rows=tried)
            if outcome.values is None:
                break
            x = outcome.values[: len(costs)] > 0.5
            rest = completions.suggest(outcome.values, deadline).cost
            slack = TOLERANCE + AGREEMENT * abs(outcome.bound)
            is_honest = costs[x].sum() + rest <= outcome.bound + slack
            if not is_honest:
                rest = self.certain_cost(x, deadline)
            if (value := float(costs[x].sum()) + rest) < best.value:
                best = Answer(x, value)
                self._pool.append((x, rest))
            if is_honest or outcome.ending is Ending.STOPPED:
                break
            if deadline.expired:  # the completion may be unproven
                return Answer(best.solution, best.value, min(best.value, outcome.bound))
            tried.append(Row.excluding(np.arange(len(x)), x))
        if outcome.ending is not Ending.STOPPED:
            return Answer(best.solution, best.value, best.value)
        bound = outcome.bound
        if best.solution is not None and bound == -math.inf:
            bound = self._floor(cost)
        return Answer(best.solution, best.value, min(best.value, rounded_up(bound, integral)))

    def _floor(self, cost: Floats) -> float:
        """A bound for when the time is up: each column at its cheaper end, or the relaxation."""
        priced = cost != 0
        ends = np.where(cost > 0, self._model.lower, self._model.upper)
        floor = float(cost[priced] @ ends[priced])
        self._lp.set_cost(cost)
        relaxed = self._lp.solve(
            Deadline() if floor == -math.inf else with_grace(Deadline.after(0))
        )
        if relaxed.ending is Ending.OPTIMAL:
            floor = max(floor, relaxed.objective - TOLERANCE - 1e-9 * abs(relaxed.objective))
        return rounded_up(floor, self._problem.integral and is_integral(cost))

    def regret(self, solution: Mask, deadline: Deadline) -> Regret:
        completion = self._completions.of(solution, deadline)
        if completion.values is None:
            raise InputError(
                "the solution is not feasible: no values of the other variables meet the rows"
            )
        self._pool.append((solution, completion.cost))
        costs = self._problem.induced_scenario(solution)
        value = float(costs[solution].sum()) + completion.cost
        answer = self.minimise(costs, deadline)
        assert answer.solution is not None
        low, adversary = value - answer.value, answer.solution
        if not completion.proven:  # a cheaper y would have less regret
            low, adversary = 0.0, solution
        high = max(low, value - answer.bound)
        return Regret(
            solution, low, high, solution, value, adversary, completion.values, completion.cost
        )


def prepare(problem: MixedProgram) -> Callable[[], MixedOracle]:
    return lambda: MixedOracle(problem)
