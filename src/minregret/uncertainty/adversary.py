"""The subproblem of all criteria: the scenario c of greatest *excess* c·v - weight × opt(c).

v is a plan's usage, which says how many times the plan pays each cost, and opt(c) is the optimum of
the scenario. Regret uses the weight 1, minmax uses 0, and relative regret tries several weights.
docs/uncertainty.md gives the reasons for each method.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from minregret.core.arrays import Floats
from minregret.core.limits import Deadline
from minregret.core.problem import is_integral
from minregret.core.scaling import TOLERANCE, rounded_up
from minregret.core.scoring import Scenario
from minregret.uncertainty.intervals import Intervals
from minregret.uncertainty.joint_model import JointModel, LeastOptimum
from minregret.uncertainty.named import NamedScenarios
from minregret.uncertainty.rivals import Plan, Rival, Rivals, dot

MOST_CORNERS, MOST_CELLS = 5000, 20_000_000
STARTS = 2  # how many of the remembered rivals an ascent starts from
# Two real excesses count as equal if they differ by less than this share of a scenario's costs.
ROUNDING = 1e-12


@dataclass(frozen=True, eq=False)
class Reply:
    """The greatest excess is at least `low`, which this scenario shows, and at most `high`."""

    scenario: Scenario
    costs: Floats
    rival: Rival
    low: float
    high: float = math.inf

    @property
    def exact(self) -> bool:
        return self.low >= self.high


@dataclass(frozen=True, eq=False)
class Query:
    usage: Floats  # of one plan, or of a mixture of plans
    weight: float
    known: Plan  # any feasible plan, to fall back on as the rival
    deadline: Deadline
    is_enough: Callable[[Reply], bool] = lambda reply: False


class Adversary(ABC):
    def __init__(self, rivals: Rivals) -> None:
        self._rivals, self._problem = rivals, rivals.problem

    @abstractmethod
    def greatest(self, query: Query) -> Reply:
        """Search until the reply is exact, `query.is_enough` accepts it, or time is up."""

    @abstractmethod
    def guess(self, query: Query) -> Reply:
        """A good reply that takes little work, and need have no upper bound."""

    def _reply(self, scenario: Scenario, costs: Floats, rival: Rival, query: Query) -> Reply:
        optimum = rival.value if query.weight >= 0 else rival.bound
        return Reply(scenario, costs, rival, dot(costs, query.usage) - query.weight * optimum)


class Listed(Adversary):
    """The adversary for a short list of scenarios. It solves each scenario only once."""

    def __init__(self, rivals: Rivals, scenarios: Sequence[Scenario]) -> None:
        super().__init__(rivals)
        self._scenarios, costs = scenarios, self._problem.uncertainty.costs
        self._costs = np.array([rivals.whole(costs(each)) for each in scenarios])
        self._best: dict[int, Rival] = {}
        self._values, self._bounds = np.full((2, len(scenarios)), [[math.inf], [-math.inf]])

    def solve(self, known: Plan, deadline: Deadline) -> bool:
        """Solve the scenarios that are still unproven, and return whether each has a rival.

        After the deadline, a list of corners is left unfinished. Named scenarios still get a first
        rival each.
        """
        for place in np.flatnonzero(self._bounds < self._values).tolist():
            is_spared = place in self._best or not isinstance(self._scenarios, range)
            if is_spared and deadline.expired:
                continue
            known = self._best[place].plan if place in self._best else known
            rival = self._best[place] = self._rivals.best(self._costs[place], deadline, known)
            self._values[place], self._bounds[place] = (
                rival.value,
                max(rival.bound, self._bounds[place]),
            )
        return len(self._best) == len(self._scenarios)

    def replies(self, query: Query) -> list[Reply]:
        self.solve(query.known, query.deadline)
        return [self._reply_of(place, query) for place in self._best]

    def greatest(self, query: Query) -> Reply:
        self.solve(query.known, query.deadline)
        optima = -query.weight * np.array([self._values, self._bounds])
        excesses = np.einsum("sj,j->s", self._costs, query.usage) + optima
        reply = self._reply_of(int(excesses.min(axis=0).argmax()), query)
        is_exact = (self._bounds >= self._values).all()
        return replace(reply, high=reply.low if is_exact else float(excesses.max()))

    guess = greatest

    def _reply_of(self, place: int, query: Query) -> Reply:
        return self._reply(self._scenarios[place], self._costs[place], self._best[place], query)


class Moving(Adversary):
    """The adversary for a set of `Moves`, which covers intervals, a budget and drivers."""

    def __init__(self, rivals: Rivals) -> None:
        super().__init__(rivals)
        self._moves, self._size = self._problem.uncertainty.moves, rivals.size

    @cached_property
    def _corners(self) -> Listed | None:
        most = min(MOST_CORNERS, MOST_CELLS // len(self._problem.usage_columns))
        corners = self._moves.corners(most) if self._moves.drivers else None
        return None if corners is None else Listed(self._rivals, list(corners))

    @cached_property
    def _joint(self) -> JointModel:
        return JointModel(self._problem, self._moves, self._rivals.ranges)

    def guess(self, query: Query) -> Reply:
        if self._has_corners(query):
            assert self._corners is not None
            return self._corners.greatest(query)
        if isinstance(self._problem.uncertainty, Intervals) and query.weight > 0:
            return self._by_chords(query)
        return self._ascended(query)

    def greatest(self, query: Query) -> Reply:
        reply = self.guess(query)
        steps = [self._by_chords, self._by_joint_model] if query.weight > 0 else [self._by_planes]
        for step in steps:
            if (
                reply.exact
                or query.is_enough(reply)
                or (query.deadline.expired and reply.high < math.inf)
            ):
                break
            reply = self._joined(reply, step(query, reply), query)
        return reply

    def _has_corners(self, query: Query) -> bool:
        corners = self._corners if query.weight > 0 else None
        return corners is not None and corners.solve(query.known, query.deadline)

    def _against(self, rival: Floats, query: Query) -> Reply:
        """The worst scenario against the usage `rival`, with that scenario's own best rival.

        Where the plan and the rival use a cost equally, the tie is broken as if the plan's usage
        were a little nearer the middle of its range. That makes the scenario hard on other plans
        too.
        """
        least, most = self._rivals.ranges
        surplus = (query.usage - query.weight * rival)[: self._size]
        ties = 1e-9 * ((least + most) / 2 - rival[: self._size])
        return self._in(self._moves.worst_for(np.where(abs(surplus) > 1e-9, surplus, ties)), query)

    def _in(self, scenario: Floats, query: Query) -> Reply:
        costs = self._rivals.whole(self._problem.uncertainty.costs(scenario))
        return self._reply(
            scenario, costs, self._rivals.best(costs, query.deadline, query.known), query
        )

    def _ascended(self, query: Query) -> Reply:
        """Take in turns the worst scenario for a rival and the best rival for a scenario."""
        pool = self._rivals.pool if len(self._rivals.pool) else query.known.usage[None]
        surpluses = query.usage - query.weight * pool
        excesses = self._moves.most(surpluses[:, : self._size])
        excesses += np.einsum("pj,j->p", surpluses[:, self._size :], self._problem.further_costs)
        best = None
        for start in pool[np.argsort(-excesses)[:STARTS]]:
            reply = self._against(start, query)
            while not query.is_enough(reply) and not query.deadline.expired:
                following = self._against(reply.rival.plan.usage, query)
                if following.low <= reply.low + TOLERANCE:
                    break
                reply = following
            best = reply if best is None or reply.low > best.low else best
            if query.is_enough(best) or query.deadline.expired:
                break
        assert best is not None
        return best

    def _by_chords(self, query: Query, known: Reply | None = None) -> Reply:
        """A bound from one call of the oracle, as if each cost moved freely between its ends.

        The excess of each cost is convex in the rival's usage, and so lies below its chord.
        """
        uncertainty, (least, most) = self._problem.uncertainty, self._rivals.ranges
        lower, upper, usage = uncertainty.lower, uncertainty.upper, query.usage[: self._size]
        least, most = np.where(lower < upper, [least, most], [[0.0], [1.0]])
        shares = np.clip(
            (usage / query.weight - least) / np.where(least < most, most - least, 1), 0, 1
        )
        costs = self._rivals.whole(uncertainty.lower + shares * (upper - lower))
        rival, surplus = (
            self._rivals.best(costs, query.deadline, query.known),
            usage - query.weight * least,
        )
        at_least = (
            np.maximum(lower * surplus, upper * surplus)
            + query.weight * costs[: self._size] * least
        )
        certain = dot(costs[self._size :], query.usage[self._size :])
        high = math.fsum(at_least) + certain - query.weight * rival.bound
        reply = self._against(rival.plan.usage, replace(query, known=rival.plan))
        return self._joined(reply, replace(reply, high=high), query)

    def _by_joint_model(self, query: Query, best: Reply) -> Reply:
        """Find the greatest excess with `JointModel`.

        The loop repeats only if the solver's tolerances have overrated a scenario.
        """
        self._joint.aim(query.usage, query.weight)
        while True:
            scenario, high = self._joint.beyond(best.low, query.deadline)
            found = best if scenario is None else self._in(scenario, query)
            best = self._joined(best, replace(found, high=max(high, best.low)), query)
            if scenario is None or best.exact or query.is_enough(best) or query.deadline.expired:
                return best

    def _by_planes(self, query: Query, best: Reply) -> Reply:
        """Find the greatest excess by cutting planes, for a weight of 0 or less.

        The excess is then concave in the scenario, so its maximum need not be at a corner.
        """
        planes, reply = LeastOptimum(self._problem, self._moves, query.usage, query.weight), best
        while True:
            scenario, high = planes.highest_with(reply.rival.plan.usage)
            best = self._joined(best, replace(best, high=high), query)
            if scenario is None or best.exact or query.is_enough(best) or query.deadline.expired:
                return (
                    best
                    if scenario is not None or not reply.rival.proven
                    else replace(best, high=best.low)
                )
            reply = self._in(scenario, query)
            best = self._joined(best, reply, query)

    def _joined(self, one: Reply, other: Reply, query: Query) -> Reply:
        """Combine two replies: the scenario of greater excess, and the tighter upper bound."""
        best, high = other if other.low > one.low else one, min(one.high, other.high)
        if self._problem.integral and is_integral(np.append(query.usage, query.weight)):
            high = -rounded_up(-high, True)
        room = 2 * TOLERANCE * (1 + abs(query.weight)) + ROUNDING * dot(
            abs(best.costs), abs(query.usage)
        )
        is_met = high <= best.low + (0 if self._problem.integral and high % 1 == 0 else room)
        return replace(best, high=best.low if is_met else high)


def adversary_for(rivals: Rivals) -> Any:
    uncertainty = rivals.problem.uncertainty
    if isinstance(uncertainty, NamedScenarios):
        return Listed(rivals, range(len(uncertainty.names)))
    return Moving(rivals)
