"""The seam between a kind of problem, its uncertainty and its criterion.

The kind's oracle solves one scenario. An `Uncertainty` says which scenarios there are. A `Scorer`
stands for one criterion under one uncertainty, and finds the scenario that is worst for a solution.
"""

from abc import ABC, abstractmethod
from collections.abc import Hashable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, ClassVar, Self, TypeAlias

from minregret.core.arrays import Floats, Indices, Mask
from minregret.core.limits import Deadline

# A scenario in the terms of its uncertainty, such as the variables that are at their upper cost.
# It has no unit, so it means the same in a problem and in its scaled copy.
Scenario: TypeAlias = Any


class Uncertainty(ABC):
    """The costs that can occur, always as those of a minimisation.

    A *usage* says how many times a solution pays each cost: 1 or 0, a value, or an arc's load.
    """

    name: ClassVar[str]  # in the registry
    lower: Floats  # the least cost of each variable, over all scenarios
    upper: Floats

    @abstractmethod
    def costs(self, scenario: Scenario) -> Floats: ...

    @property
    @abstractmethod
    def nominal(self) -> Floats:
        """The costs that someone who ignores the uncertainty would plan with."""

    @abstractmethod
    def worst_for(self, usage: Floats) -> Scenario:
        """The scenario in which usage·costs is greatest. The usage may have any signs."""

    def details(self, scenario: Scenario) -> dict[str, Any]:
        """What identifies the scenario to the user besides its costs, such as its name."""
        return {}

    @property
    def keeps_integers(self) -> bool:
        """Whether whole `amounts` give whole costs in every extreme scenario."""
        return True

    def whole_costs(self, scenario: Scenario) -> Floats:
        """A positive multiple of the scenario's costs, which keeps integers whole if it can."""
        return self.costs(scenario)

    @property
    @abstractmethod
    def amounts(self) -> Floats:
        """All the uncertainty's numbers that scale with the unit of cost, as one vector."""

    @abstractmethod
    def with_amounts(self, amounts: Floats) -> Self: ...

    @abstractmethod
    def plain(self) -> dict[str, Any]:
        """The uncertainty's fields as an instance file holds them."""


@dataclass(frozen=True, eq=False)
class WorstCase:
    """Bounds `low` and `high` on a solution's score, and a `scenario` in which it scores `low`.

    In that scenario the solution costs `value`, and is compared with the solution `adversary`.
    """

    solution: Mask
    low: float
    high: float
    scenario: Scenario
    value: float
    adversary: Mask
    others: Floats | None = None  # the values of a mixed program's other variables
    certain: float = 0.0  # the part of `value` that those variables cost
    rival_value: float | None = None  # the adversary's cost, unless it is `value` less `low`
    cut: "Cut | None" = None  # the scenario's cut, if the scorer found it along the way

    @property
    def exact(self) -> bool:
        return self.low >= self.high


@dataclass(frozen=True, eq=False)
class Cut:
    """A linear lower bound on the score, which one scenario gives.

    Every point v of the kind's model scores at least base·v + slopes·v[variables] + constant, where
    `base` is `LinearScorer.base`.
    """

    variables: Indices
    slopes: Floats
    constant: float

    @property
    def key(self) -> Hashable:
        return self.variables.tobytes(), self.slopes.tobytes(), self.constant


class Scorer(ABC):
    """Finds a solution's worst case. A score is like a cost: less is better.

    A subclass is constructed from a problem and its oracle.
    """

    @staticmethod  # noqa: B027 (most need nothing)
    def load() -> None:
        """Load whatever the scorer needs that is slow to load, before the solve's clock starts."""

    @abstractmethod
    def worst_case(self, solution: Mask, deadline: Deadline) -> WorstCase:
        """Score the solution. At the deadline, return the bounds that are proven so far."""

    def score_nominal_plan(self, search: Any) -> None:
        """Give the `Search` the plan of someone who ignores the uncertainty.

        This default is for intervals, and takes the optimum of the midpoint scenario.
        """
        worst = search.evaluate(search.solve_scenario(Fraction(1, 2)))
        if search.problem.midpoint_within_factor_2:
            search.prove(worst.low / 2)

    def of_plan(self, worst: WorstCase, deadline: Deadline) -> WorstCase:
        """Score the plan that another scorer has judged, with the same values of all variables."""
        return self.worst_case(worst.solution, deadline)

    def refute(self, solution: Mask, deadline: Deadline, enough: float) -> WorstCase:
        """Like `worst_case`, but it may stop once the score is shown to be at least `enough`."""
        return self.worst_case(solution, deadline)


class LinearScorer(Scorer):
    """Each scenario bounds the score by a linear function, so scenario generation applies."""

    @property
    @abstractmethod
    def base(self) -> Floats:
        """The slopes that all of this scorer's cuts share, for each column of the kind's model."""

    @abstractmethod
    def begin(self, search: Any) -> list[Cut]:
        """Give the `Search` its first solutions, and return the first cuts."""

    @abstractmethod
    def admits(self, solution: Mask, deadline: Deadline) -> bool:
        """Whether the other variables have values that suit these 0-1 variables."""

    @abstractmethod
    def cut(self, worst: WorstCase, deadline: Deadline) -> Cut:
        """A cut that bounds the score of `worst.solution` from below by at least `worst.low`."""
