"""The three criteria of the thesis's chapter 2, for every uncertainty and every kind of problem."""

import math
from abc import abstractmethod
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from minregret.core.arrays import Floats, Mask
from minregret.core.limits import Deadline, Infeasible, TimeUp
from minregret.core.oracle import Oracle
from minregret.core.scaling import TOLERANCE, WHOLE_RATIO
from minregret.core.scoring import Cut, LinearScorer, WorstCase
from minregret.errors import InputError
from minregret.search import Search
from minregret.uncertainty.adversary import Listed, Query, Reply, adversary_for
from minregret.uncertainty.plans import Plans
from minregret.uncertainty.rivals import Plan, Rival, Rivals, dot


class Criterion(LinearScorer):
    """Each scenario gives a cut, and a plan's score is the highest of all cuts."""

    def __init__(self, problem: Any, oracle: Oracle) -> None:
        self.problem, self._rivals = problem, Rivals(problem, oracle)
        self._plans = Plans(self._rivals, self.judge)

    @cached_property
    def _adversary(self) -> Any:
        return adversary_for(self._rivals)

    @abstractmethod
    def judge(self, plan: Plan, deadline: Deadline, enough: float = math.inf) -> WorstCase:
        """The plan's worst case, with its variables that are not 0-1 fixed at the plan's values."""

    @abstractmethod
    def separate(self, usage: Floats, score: float, known: Plan, deadline: Deadline) -> Cut | None:
        """Quickly find a cut that may put this mixture of plans above `score`."""

    @abstractmethod
    def _cut(self, costs: Floats, rival: Rival) -> Cut | None: ...

    @cached_property
    def base(self) -> Floats:
        return np.zeros(len(self.problem.model.cost))

    def score_nominal_plan(self, search: Search) -> None:
        worst = self.judge(self._nominal_plan(search), search.deadline)
        if worst.high < math.inf:
            search.offer(worst)
        if not worst.exact:
            raise TimeUp

    def _nominal_plan(self, search: Search) -> Plan:
        """The best plan at the nominal costs. It is offered to the search in case of a stop."""
        plan, is_proven = self._plans.nominal(search.deadline)
        if plan is None:
            raise Infeasible if is_proven else TimeUp
        self._prepare(plan, search.deadline)
        if (quick := self.judge(plan, Deadline.after(0))).high < math.inf:
            search.offer(self._plans.as_solution(quick))
        if not is_proven:
            raise TimeUp
        return plan

    def begin(self, search: Search) -> list[Cut]:
        plan = self._nominal_plan(search)
        cuts = [search.refute(plan.solution).cut, *self._first_cuts(plan, search.deadline)]
        if self.problem.size == 0:  # `refute` has then found the best plan already
            search.prove(math.inf)
        return [cut for cut in cuts if cut]

    def _prepare(self, plan: Plan, deadline: Deadline) -> None:
        """Compute whatever the criterion must know before it can judge any plan."""

    def _first_cuts(self, plan: Plan, deadline: Deadline) -> list[Cut | None]:
        if not isinstance(self._adversary, Listed):
            return []
        replies = self._adversary.replies(Query(plan.usage, 1.0, plan, deadline))
        return [self._cut(reply.costs, reply.rival) for reply in replies]

    def admits(self, solution: Mask, deadline: Deadline) -> bool:
        return self._plans.admits(solution, deadline)

    def worst_case(self, solution: Mask, deadline: Deadline) -> WorstCase:
        return self.refute(solution, deadline, math.inf)

    def of_plan(self, worst: WorstCase, deadline: Deadline) -> WorstCase:
        return self.judge(self._rivals.plan(worst.solution, worst.others), deadline)

    def refute(self, solution: Mask, deadline: Deadline, enough: float) -> WorstCase:
        return self._plans.worst_case(solution, deadline, enough)

    def cut(self, worst: WorstCase, deadline: Deadline) -> Cut:
        if worst.cut is None:
            raise TimeUp
        return worst.cut

    def _worst_case(self, plan: Plan, reply: Reply, low: float, high: float) -> WorstCase:
        size, rival = self._rivals.size, reply.rival
        return WorstCase(
            plan.solution,
            low,
            max(low, high),
            reply.scenario,
            dot(reply.costs, plan.usage),
            rival.plan.solution,
            plan.others,
            dot(reply.costs[size:], plan.usage[size:]),
            rival.value,
            self._cut(reply.costs, rival),
        )

    def _linear(self, slopes: Floats, constant: float) -> Cut:
        return Cut(self.problem.usage_columns[slopes != 0], slopes[slopes != 0], constant)


class Minmax(Criterion):
    """Scores a plan by its greatest cost. No rival is needed, so the plan stands in for one."""

    def judge(self, plan: Plan, deadline: Deadline, enough: float = math.inf) -> WorstCase:
        reply = self._worst(plan.usage, plan)
        return self._worst_case(plan, reply, reply.low, reply.low)

    def separate(self, usage: Floats, score: float, known: Plan, deadline: Deadline) -> Cut:
        return self._linear(self._worst(usage, known).costs, 0.0)

    def _worst(self, usage: Floats, plan: Plan) -> Reply:
        scenario = self.problem.uncertainty.worst_for(usage[: self._rivals.size])
        costs = self._rivals.whole(self.problem.uncertainty.costs(scenario))
        value = math.fsum(costs * usage)
        return Reply(scenario, costs, Rival(plan, value, value), value)

    def _first_cuts(self, plan: Plan, deadline: Deadline) -> list[Cut | None]:
        table = getattr(self.problem.uncertainty, "table", ())
        return [self._linear(self._rivals.whole(costs), 0.0) for costs in table]

    def _cut(self, costs: Floats, rival: Rival) -> Cut:
        return self._linear(costs, 0.0)


class Regret(Criterion):
    """Scores a plan by the most that it can cost above a scenario's optimum."""

    def judge(self, plan: Plan, deadline: Deadline, enough: float = math.inf) -> WorstCase:
        query = Query(plan.usage, 1.0, plan, deadline, lambda reply: reply.low >= enough)
        reply = self._adversary.greatest(query)
        return self._worst_case(plan, reply, max(reply.low, 0.0), reply.high)

    def separate(self, usage: Floats, score: float, known: Plan, deadline: Deadline) -> Cut:
        query = Query(usage, 1.0, known, deadline, lambda reply: reply.low > score)
        reply = self._adversary.guess(query)
        return self._cut(reply.costs, reply.rival)

    def _cut(self, costs: Floats, rival: Rival) -> Cut:
        return self._linear(costs, -rival.value)


class RelativeRegret(Criterion):
    """Scores a plan by its greatest ratio of regret to |optimum|, after Dinkelbach (1967).

    With s for the sign of the optima, a scenario's ratio is above t just if its excess for the
    weight 1 + s t is above s t times the model's constant. A ratio of 1 is the score `WHOLE_RATIO`.
    """

    # The sign of all scenarios' optima, and a lower bound on their absolute values.
    _sign, _least_size = 0.0, 0.0

    def _prepare(self, plan: Plan, deadline: Deadline) -> None:
        """Find the optima's sign, and show that none comes near 0."""
        if self._least_size:
            return
        offset, nothing = self.problem.offset, 0 * plan.usage
        uncertainty = self.problem.uncertainty
        costs = uncertainty.costs(uncertainty.worst_for(plan.usage[: self._rivals.size]))
        first = self._rivals.best(self._rivals.whole(costs), deadline, plan)
        self._sign = sign = math.copysign(1.0, first.value + offset)
        zero = sign * offset - TOLERANCE  # the excess of an optimum that counts as 0
        query = Query(nothing, sign, first.plan, deadline, lambda r: r.high < zero or r.low >= zero)
        reply = self._adversary.greatest(query)
        if reply.high < zero:
            self._least_size = sign * offset - reply.high
        elif reply.low >= zero and first.proven:
            raise InputError(
                "the relative regret divides by a scenario's optimum, and here that can be 0 or "
                "change its sign: use the regret, or add to the objective what every plan has"
            )
        else:
            raise TimeUp

    def judge(self, plan: Plan, deadline: Deadline, enough: float = math.inf) -> WorstCase:
        self._prepare(plan, deadline)
        best = self._adversary.guess(Query(plan.usage, 1.0, plan, deadline))
        ratio, high = self._ratio(plan, best), math.inf
        while ratio * WHOLE_RATIO < enough:
            level = self._sign * ratio * self.problem.offset
            query = self._query(plan.usage, ratio, plan, deadline)
            reply = self._adversary.greatest(query)
            high = min(high, ratio + max(reply.high - level, 0) / self._least_size)
            if (better := self._ratio(plan, reply)) <= ratio + 1e-13:
                high = ratio if reply.exact and best.rival.proven else high
                break
            best, ratio = reply, better
            if deadline.expired and high < math.inf:
                break
        return self._worst_case(plan, best, ratio * WHOLE_RATIO, high * WHOLE_RATIO)

    def separate(self, usage: Floats, score: float, known: Plan, deadline: Deadline) -> Cut | None:
        reply = self._adversary.guess(self._query(usage, score / WHOLE_RATIO, known, deadline))
        return self._cut(reply.costs, reply.rival)

    def _query(self, usage: Floats, ratio: float, known: Plan, deadline: Deadline) -> Query:
        """A query that stops at the first scenario whose ratio is clearly above `ratio`."""
        level = self._sign * ratio * self.problem.offset + 1e-4 * self._least_size
        query = Query(usage, 1 + self._sign * ratio, known, deadline)
        return replace(query, is_enough=lambda reply: reply.low > level and not deadline.expired)

    def _ratio(self, plan: Plan, reply: Reply) -> float:
        """The plan's ratio in the reply's scenario, or a lower bound if the optimum is unproven."""
        value, offset = dot(reply.costs, plan.usage), self.problem.offset
        optima = reply.rival.value, reply.rival.bound
        sizes = [max(self._sign * (optimum + offset), self._least_size) for optimum in optima]
        return max(0.0, min((value + offset) / size - self._sign for size in sizes))

    def _cut(self, costs: Floats, rival: Rival) -> Cut | None:
        """The scenario's cut, or None unless the rival is proven optimal.

        Against a weaker rival, the cut would overstate the ratio of a plan that makes a loss.
        """
        if not rival.proven:
            return None
        factor = WHOLE_RATIO / abs(rival.value + self.problem.offset)
        return self._linear(factor * costs, -factor * rival.value)
