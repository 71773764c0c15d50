"""The oracle for mixed programs: `Mip` finds x, and its completion gives the exact cost."""

import math
from collections import deque
from collections.abc import Callable
from dataclasses import replace
from functools import cached_property

import numpy as np

from minregret.arrays import Floats, Mask
from minregret.errors import InputError
from minregret.limits import Cores, Deadline
from minregret.mixed.completion import Completions, is_endless
from minregret.mixed.problem import MixedProgram
from minregret.problems.intervals import is_integral
from minregret.problems.oracle import Answer, Regret
from minregret.problems.scaling import TOLERANCE, just_below
from minregret.programs.answers import bounded
from minregret.programs.general_solver import with_grace
from minregret.programs.mending import mended_point
from minregret.solvers.duality import dual_bound
from minregret.solvers.exact_search import ExactSearch
from minregret.solvers.highs import Lp
from minregret.solvers.mip import Mip
from minregret.solvers.model import Ending, Row
from minregret.solvers.tightening import implied_bounds

POOL_SIZE = 100
AGREEMENT = 1e-12  # of a value: what rounding explains between SCIP's bound and a completion


class MixedOracle:
    def __init__(self, problem: MixedProgram) -> None:
        self._problem, self._model, self.cores = problem, problem.model, Cores()
        self._pool: deque[tuple[Mask, float]] = deque(maxlen=POOL_SIZE)  # with the certain cost
        self._is_bounded = False

    @cached_property
    def _completions(self) -> Completions:
        return Completions(self._problem)

    def _require_bounded(self) -> None:
        """A model without a solution is not unbounded. Its costs then make no difference."""
        if self._is_bounded:
            return
        if is_endless(self._model):
            problem = replace(self._problem, certain=0 * self._problem.certain)
            if MixedOracle(problem).minimise(0 * problem.lower, Deadline()).solution is not None:
                raise InputError(
                    "the model is unbounded: variables with a certain cost can improve it without "
                    "end, so give them bounds"
                )
            self._problem, self._model = problem, problem.model
        self._is_bounded = True

    @cached_property
    def _mip(self) -> Mip:
        mip = Mip(self._model, Deadline())
        mip.favour_proof()
        return mip

    @cached_property
    def _lp(self) -> Lp:
        return Lp(self._model)

    def certain_cost(self, solution: Mask, deadline: Deadline) -> float:
        return self._completions.of(solution, deadline).cost

    def minimise(self, costs: Floats, deadline: Deadline) -> Answer:
        self._require_bounded()
        completions, integral = self._completions, self._problem.integral and is_integral(costs)
        best = min(
            (Answer(x, float(costs[x].sum()) + rest) for x, rest in self._pool),
            key=lambda answer: answer.value,
            default=Answer(None),
        )
        cost = np.append(costs, self._problem.certain)
        if deadline.expired:
            if best.solution is None:
                return self._first(cost)
            return bounded(best, self._floor(cost), integral)
        self._mip.set_cost(cost)
        tried: list[Row] = []
        while True:
            cutoff = just_below(best.value, integral)
            outcome = self._mip.solve(deadline, cutoff=cutoff, extra_rows=tried)
            if outcome.values is None:
                break
            x = outcome.values[: len(costs)] > 0.5
            rest = completions.suggest(outcome.values, self._mip.is_exact).cost
            slack = 0.5 if integral else TOLERANCE + AGREEMENT * abs(outcome.bound)
            is_honest = self._mip.is_exact or costs[x].sum() + rest <= outcome.bound + slack
            if not is_honest:
                rest = self.certain_cost(x, deadline)
            if (value := float(costs[x].sum()) + rest) < best.value:
                best = Answer(x, value)
                self._pool.append((x, rest))
            if is_honest or outcome.ending is Ending.STOPPED:
                break
            if deadline.expired:  # the completion may be unproven
                return bounded(best, outcome.bound, integral)
            tried.append(Row.excluding(np.arange(len(x)), x))
        if outcome.ending is not Ending.STOPPED:
            return bounded(best, math.inf, integral)
        if best.solution is not None and outcome.bound == -math.inf:
            return bounded(best, self._floor(cost), integral)
        return bounded(best, outcome.bound, integral)

    def _first(self, cost: Floats) -> Answer:
        """A solution that needs no solver, if there is one."""
        point = mended_point(replace(self._model, cost=cost))
        if point is None:
            return Answer(None, bound=-math.inf)
        x = point[: self._problem.size] > 0.5
        rest = self._completions.suggest(point, is_exact=True).cost
        return Answer(x, float(cost[: len(x)][x].sum()) + rest, -math.inf)

    def _floor(self, cost: Floats) -> float:
        """A bound for when the time is up: each column at its cheaper end, or the relaxation."""
        lower, upper = implied_bounds(self._model)
        model = replace(self._model, cost=cost, lower=lower, upper=upper)
        floor = dual_bound(model, np.zeros(len(model.row_lower)))[0]
        if floor == -math.inf:  # only exact duals bound a column without a limit
            return ExactSearch(replace(self._model.relaxed(), cost=cost), Deadline()).run().bound
        self._lp.set_cost(cost)
        return max(floor, dual_bound(model, self._lp.solve(with_grace(Deadline(0))).duals)[0])

    def regret(self, solution: Mask, deadline: Deadline) -> Regret:
        self._require_bounded()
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
