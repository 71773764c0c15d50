"""The seam between a kind of problem, its uncertainty and its criterion.

The kind's oracle solves one scenario. An `Uncertainty` says which scenarios there are. A `Scorer`
stands for one criterion under one uncertainty, and finds the scenario that is worst for a solution.
"""

from abc import ABC, abstractmethod
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, Self, TypeAlias

from minregret.core.arrays import Floats, Indices, Mask
from minregret.core.limits import Deadline

# A scenario in the terms of its uncertainty, such as the variables that are at their upper cost.
# It has no unit, so it means the same in a problem and in its scaled copy.
Scenario: TypeAlias = Any


class Uncertainty(ABC):
    """The costs that can occur, always as those of a minimisation."""

    name: ClassVar[str]  # in the registry
    lower: Floats  # the least cost of each variable, over all scenarios
    upper: Floats

    @property
    @abstractmethod
    def starts(self) -> Sequence[Hashable]:
        """The scenarios that a search solves first, beginning with the most typical one."""

    @abstractmethod
    def costs(self, scenario: Scenario) -> Floats: ...

    def whole_costs(self, scenario: Scenario) -> Floats:
        """A positive multiple of the scenario's costs, which keeps integers whole if it can."""
        return self.costs(scenario)

    @property
    @abstractmethod
    def amounts(self) -> Floats:
        """All its numbers that a change of unit multiplies, as one vector."""

    @abstractmethod
    def with_amounts(self, amounts: Floats) -> Self: ...

    @abstractmethod
    def plain(self) -> dict[str, Any]:
        """Its fields as an instance file holds them."""


@dataclass(frozen=True, eq=False)
class WorstCase:
    """The solution's score lies between `low` and `high`, and `scenario` shows that it has `low`.

    In that scenario the solution costs `value`, and it is held against the solution `adversary`.
    """

    solution: Mask
    low: float
    high: float
    scenario: Scenario
    value: float
    adversary: Mask
    others: Floats | None = None  # the values of a mixed program's other variables
    certain: float = 0.0  # their part of `value`

    @property
    def exact(self) -> bool:
        return self.low >= self.high


@dataclass(frozen=True, eq=False)
class Cut:
    """Every solution x scores at least base·x + slopes·x[variables] + constant.

    `base` is the scorer's. The certain cost of a mixed program's other variables comes on top.
    """

    variables: Indices
    slopes: Floats
    constant: float

    @property
    def key(self) -> Hashable:
        return self.variables.tobytes(), self.slopes.tobytes(), self.constant


class Scorer(ABC):
    """It is made from a problem and its oracle. A score is a cost, and is not negative."""

    @staticmethod  # noqa: B027 (most need nothing)
    def load() -> None:
        """Whatever it needs that is slow to load, off the clock."""

    @abstractmethod
    def worst_case(self, solution: Mask, deadline: Deadline) -> WorstCase:
        """At the deadline it returns the bounds that it has proven so far."""


class LinearScorer(Scorer):
    """Each scenario bounds the score by a linear function, so scenario generation applies."""

    base: Floats  # the slopes that all its cuts share

    @abstractmethod
    def cut(self, scenario: Scenario, adversary: Mask, deadline: Deadline) -> Cut:
        """With the scenario and the adversary of a worst case, it is tight at that solution."""
