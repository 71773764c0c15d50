"""Interval uncertainty (chapter 1): each cost lies anywhere in an interval of its own."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any, ClassVar, Self

import numpy as np
from scipy import sparse

from minregret.core.arrays import Floats, Mask, plain_numbers
from minregret.core.problem import Problem
from minregret.core.scoring import Uncertainty
from minregret.errors import InputError
from minregret.settings import SBA_ALPHA, SBA_BETA, SBA_GAMMA, check
from minregret.uncertainty.moves import Moves

MIDPOINT, UPPER = Fraction(1, 2), Fraction(1)
ALPHA, BETA, GAMMA = SBA_ALPHA.default, SBA_BETA.default, SBA_GAMMA.default


@dataclass(frozen=True, eq=False)
class Intervals(Uncertainty):
    """Each cost lies anywhere between `lower` and `upper`.

    A scenario is a position p, with the costs l + p (u - l), or an array with a position for each
    variable. A mask is such an array: its variables are at their upper cost, and all others at
    their lower.
    """

    name: ClassVar[str] = "intervals"
    lower: Floats
    upper: Floats
    likely: Floats | None = None  # the nominal costs, if they are not the midpoints

    def __post_init__(self) -> None:
        for name in ("lower", "upper"):
            object.__setattr__(self, name, np.array(getattr(self, name), dtype=np.float64))
        if self.lower.ndim != 1 or self.lower.shape != self.upper.shape:
            raise InputError("lower and upper must be vectors of the same length")

    def costs(self, scenario: Fraction | Mask | Floats) -> Floats:
        if isinstance(scenario, Fraction):
            return self.whole_costs(scenario) / scenario.denominator
        return np.where(
            scenario == 1, self.upper, self.lower + scenario * (self.upper - self.lower)
        )

    @property
    def nominal(self) -> Floats:
        return (self.lower + self.upper) / 2 if self.likely is None else self.likely

    def worst_for(self, usage: Floats) -> Mask:
        return usage >= 0

    @cached_property
    def moves(self) -> Moves:
        """The same scenarios as a set of `Moves`, with one move for each variable."""
        return Moves(self.lower, sparse.eye_array(len(self.lower)), self.upper - self.lower)

    def whole_costs(self, scenario: Fraction) -> Floats:
        return scenario.denominator * self.lower + scenario.numerator * (self.upper - self.lower)

    @property
    def amounts(self) -> Floats:
        return np.append(self.lower, self.upper)

    def with_amounts(self, amounts: Floats) -> Self:
        lower, upper = np.split(amounts, 2)
        if self.likely is None:
            return type(self)(lower, upper)
        shares = (self.likely - self.lower) / np.where(lower < upper, self.upper - self.lower, 1)
        return type(self)(lower, upper, lower + shares * (upper - lower))

    def plain(self) -> dict[str, Any]:
        likely = {} if self.likely is None else {"nominal": plain_numbers(self.likely)}
        return {"lower": plain_numbers(self.lower), "upper": plain_numbers(self.upper), **likely}

    @classmethod
    def from_plain(cls, data: Mapping[str, Any]) -> Self:
        likely = np.array(data["nominal"], dtype=np.float64) if "nominal" in data else None
        return cls(data["lower"], data["upper"], likely)


def stated(sense: str, lower: Floats, upper: Floats) -> dict[str, Any]:
    """The fields of a problem whose intervals are stated as costs ("min") or profits ("max")."""
    ends = Intervals(lower, upper)
    costs = Intervals(0.0 - ends.upper, 0.0 - ends.lower) if sense == "max" else ends
    return {"sense": sense, "uncertainty": costs}


def intervals_of(problem: Problem, variables: Any) -> Intervals:
    """The intervals of some of a minimisation's variables, for building a smaller problem."""
    return Intervals(problem.lower[variables], problem.upper[variables])


def induced_scenario(problem: Problem, solution: Mask) -> Floats:
    """S^X of chapter 1: the solution's variables at their upper cost, the rest at the lower."""
    return problem.uncertainty.costs(solution)


def positions(alpha: float, beta: float, gamma: float) -> list[Fraction]:
    """SBA's α, α + γ, ... up to β (section 4.2.2), exactly, so that rounding drops none."""
    check({SBA_ALPHA: alpha, SBA_BETA: beta, SBA_GAMMA: gamma})
    first, last, step = (Fraction(v).limit_denominator(10**4) for v in (alpha, beta, gamma))
    return [first + index * step for index in range((last - first) // step + 1)]
