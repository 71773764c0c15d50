"""Find the *rival* of a scenario, which is its best solution, and remember recent rivals."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from minregret.core.arrays import Floats, Mask
from minregret.core.limits import Deadline
from minregret.core.oracle import Oracle
from minregret.core.scaling import TOLERANCE
from minregret.solvers.tightening import implied_bounds

POOL_SIZE, POOL_CELLS = 300, 2_000_000


@dataclass(frozen=True, eq=False)
class Plan:
    """A solution with the values of any other variables."""

    solution: Mask
    others: Floats | None
    usage: Floats


@dataclass(frozen=True, eq=False)
class Rival:
    """The best plan found for some costs, what it costs, and a bound on the optimum."""

    plan: Plan
    value: float
    bound: float

    @property
    def proven(self) -> bool:
        return self.bound >= self.value


class Rivals:
    """Finds rivals. A vector of costs here has the uncertain ones, and then `further_costs`."""

    def __init__(self, problem: Any, oracle: Oracle) -> None:
        self.problem, self.oracle = problem, oracle
        self.size, width = len(problem.uncertainty.lower), len(problem.usage_columns)
        self._pool = np.zeros((int(np.clip(POOL_CELLS // width, 8, POOL_SIZE)), width))
        self._keys, self._added = dict[bytes, None](), 0

    def whole(self, costs: Floats) -> Floats:
        return np.append(costs, self.problem.further_costs)

    def plan(self, solution: Mask, others: Floats | None = None) -> Plan:
        return Plan(solution, others, self.problem.usage(solution, others))

    @property
    def pool(self) -> Floats:
        """The usages of the remembered rivals, one in each row."""
        return self._pool[: self._added]

    @cached_property
    def ranges(self) -> Floats:
        """The least and the greatest usage of each uncertain cost."""
        return np.array(implied_bounds(self.problem.model))[
            :, self.problem.usage_columns[: self.size]
        ]

    def best(self, costs: Floats, deadline: Deadline, known: Plan) -> Rival:
        """The best rival under these costs. At the deadline it may be just the `known` plan."""
        answer = self.oracle.minimise(costs[: self.size], deadline, known.solution)
        value = dot(costs, known.usage)
        if answer.solution is None or answer.value > value + TOLERANCE:
            return Rival(known, value, min(answer.bound, value))
        others = answer.others
        if others is None:
            others = self.oracle.completion(answer.solution, deadline).values
        self._remember((plan := self.plan(answer.solution, others)).usage)
        return Rival(plan, answer.value, answer.bound)

    def _remember(self, usage: Floats) -> None:
        if (key := usage.tobytes()) not in self._keys:
            if self._added >= len(self._pool):
                del self._keys[next(iter(self._keys))]
            self._pool[self._added % len(self._pool)], self._keys[key] = usage, None
            self._added += 1


def dot(costs: Floats, usage: Floats) -> float:
    """The dot product, computed without the threads that NumPy's `@` may start."""
    return float(np.einsum("j,j", costs, usage))
