"""What every oracle offers: the optimum of a scenario, and the regret of a solution."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from importlib import import_module
from typing import Protocol

from minregret import registry
from minregret.arrays import Floats, Mask
from minregret.limits import Cores, Deadline
from minregret.problems.intervals import IntervalProblem


@dataclass(frozen=True, eq=False)
class Request:
    """Find the optimum. After `effort` units of work, a solution that costs `enough` will do."""

    costs: Floats
    deadline: Deadline
    enough: float = -math.inf
    effort: int = 0
    cores: Cores | None = None


@dataclass(frozen=True, eq=False)
class Answer:
    """The best solution found for one scenario, its cost, and a proven bound on the optimum."""

    solution: Mask | None
    value: float = math.inf
    bound: float = math.inf

    @property
    def proven(self) -> bool:
        return self.bound >= self.value


@dataclass(frozen=True, eq=False)
class Regret:
    """low ≤ Z(solution) ≤ high.

    With the variables of `raised` at their upper cost and all others at their lower, the solution
    costs `value`, and the adversary's solution costs `low` less.
    """

    solution: Mask
    low: float
    high: float
    raised: Mask
    value: float
    adversary: Mask
    others: Floats | None = None  # the values of a mixed program's other variables
    certain: float = 0.0  # their part of `value`

    @property
    def exact(self) -> bool:
        return self.low >= self.high


class Solver(Protocol):
    """One way to solve a 0-1 program's deterministic problem."""

    @property
    def work(self) -> int:
        """The effort so far, in the compiled search's units, or 0 where none is counted."""

    def improve(self, request: Request, best: Answer) -> Answer: ...


class Oracle(Protocol):
    """At the deadline both methods return what they have proven so far."""

    cores: Cores  # what it may use

    def minimise(self, costs: Floats, deadline: Deadline) -> Answer: ...

    def regret(self, solution: Mask, deadline: Deadline) -> Regret: ...


class ModelOracle(Oracle, Protocol):
    """Of a problem whose `model` may have further columns, and points that are no solutions."""

    def certain_cost(self, solution: Mask, deadline: Deadline) -> float:
        """What the further columns add to a solution's cost, or infinity if it is none."""


def oracle_for(problem: IntervalProblem) -> Callable[[], Oracle]:
    """Import the problem's oracle now, off the clock, and return what creates it.

    Oracles load by name, so that a tree never imports, or reruns for, the code of programs.
    """
    return import_module(registry.KINDS[problem.kind].oracle(problem.objective)).prepare(problem)
