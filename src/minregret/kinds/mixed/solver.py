"""The deterministic problem of a mixed program: `Mip` finds x, and its completion the cost."""

import math
from dataclasses import replace
from functools import cached_property

import numpy as np

from minregret.core.arrays import Floats
from minregret.core.limits import Deadline
from minregret.core.oracle import Answer, Request
from minregret.core.problem import is_integral
from minregret.core.rows import Row
from minregret.core.scaling import TOLERANCE, just_below
from minregret.kinds.mixed.completion import Completions
from minregret.kinds.mixed.problem import MixedProgram
from minregret.solvers.duality import dual_bound
from minregret.solvers.exact_search import ExactSearch
from minregret.solvers.highs import Lp
from minregret.solvers.mending import mended_point
from minregret.solvers.mip import MOST_FALSE_POINTS, Mip
from minregret.solvers.model import Ending
from minregret.solvers.tightening import implied_bounds

AGREEMENT = 1e-12  # the relative gap between SCIP's bound and a completion that rounding explains


class MixedSolver:
    work = 0

    def __init__(self, problem: MixedProgram, completions: Completions) -> None:
        self.problem, self._model, self._completions = problem, problem.model, completions

    @cached_property
    def mip(self) -> Mip:
        mip = Mip(self._model, Deadline())
        mip.favour_proof()
        return mip

    @cached_property
    def _lp(self) -> Lp:
        return Lp(self._model)

    def improve(self, request: Request, best: Answer) -> Answer:
        costs, deadline = request.costs, request.deadline
        completions, integral = self._completions, self.problem.integral and is_integral(costs)
        cost = np.append(costs, self.problem.certain)
        if deadline.expired:
            if best.solution is None:
                return self._first(cost)
            return best.bounded(self._floor(cost), integral)
        self.mip.set_cost(cost)
        tried: list[Row] = []
        while True:
            cutoff = just_below(best.value, integral)
            outcome = self.mip.solve(deadline, cutoff=cutoff, extra_rows=tried)
            if outcome.values is None:
                break
            x = outcome.values[: len(costs)] > 0.5
            rest = completions.suggest(outcome.values, self.mip.is_exact).cost
            slack = 0.5 if integral else TOLERANCE + AGREEMENT * abs(outcome.bound)
            is_honest = self.mip.is_exact or costs[x].sum() + rest <= outcome.bound + slack
            if not is_honest:
                rest = completions.of(x, deadline).cost
            if (value := float(costs[x].sum()) + rest) < best.value:
                best = Answer(x, value, certain=rest)
            if is_honest or outcome.ending is Ending.STOPPED:
                break
            if deadline.expired:  # the completion may be unproven
                return best.bounded(outcome.bound, integral)
            tried.append(Row.excluding(np.arange(len(x)), x))
            if len(tried) == MOST_FALSE_POINTS:
                self.mip.distrust()
        if outcome.ending is not Ending.STOPPED:
            return best.bounded(math.inf, integral)
        if best.solution is not None and outcome.bound == -math.inf:
            return best.bounded(self._floor(cost), integral)
        return best.bounded(outcome.bound, integral)

    def _first(self, cost: Floats) -> Answer:
        """A first solution that is found without a solver. The answer has none if that fails."""
        point = mended_point(replace(self._model, cost=cost))
        if point is None:
            return Answer(None, bound=-math.inf)
        x = point[: self.problem.size] > 0.5
        rest = self._completions.suggest(point, is_exact=True).cost
        return Answer(x, float(cost[: len(x)][x].sum()) + rest, -math.inf, rest)

    def _floor(self, cost: Floats) -> float:
        """A bound for when the time is up: each column at its cheaper end, or the relaxation."""
        lower, upper = implied_bounds(self._model)
        model = replace(self._model, cost=cost, lower=lower, upper=upper)
        floor = dual_bound(model, np.zeros(len(model.row_lower)))[0]
        if floor == -math.inf:  # only exact duals bound a column without a limit
            return ExactSearch(replace(self._model.relaxed(), cost=cost), Deadline()).run().bound
        self._lp.set_cost(cost)
        return max(floor, dual_bound(model, self._lp.solve(Deadline(0).with_grace()).duals)[0])
