"""Interval uncertainty (chapter 1): each cost lies anywhere in an interval of its own."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any, ClassVar, Self

import numpy as np

from minregret.core.arrays import Floats, Mask
from minregret.core.problem import Problem, plain_numbers
from minregret.core.scoring import Uncertainty
from minregret.errors import InputError
from minregret.settings import SBA_ALPHA, SBA_BETA, SBA_GAMMA, check

MIDPOINT, UPPER = Fraction(1, 2), Fraction(1)
ALPHA, BETA, GAMMA = SBA_ALPHA.default, SBA_BETA.default, SBA_GAMMA.default


@dataclass(frozen=True, eq=False)
class Intervals(Uncertainty):
    """A scenario is either a position p, with the costs l + p (u - l), or a mask.

    The variables of a mask are at their upper cost, and all others at their lower.
    """

    name: ClassVar[str] = "intervals"
    lower: Floats
    upper: Floats

    def __post_init__(self) -> None:
        for name in ("lower", "upper"):
            object.__setattr__(self, name, np.array(getattr(self, name), dtype=np.float64))
        if self.lower.ndim != 1 or self.lower.shape != self.upper.shape:
            raise InputError("lower and upper must be vectors of the same length")

    @property
    def starts(self) -> tuple[Fraction, Fraction]:
        return MIDPOINT, UPPER

    def costs(self, scenario: Fraction | Mask) -> Floats:
        if isinstance(scenario, Fraction):
            return self.whole_costs(scenario) / scenario.denominator
        return np.where(scenario, self.upper, self.lower)

    def whole_costs(self, scenario: Fraction) -> Floats:
        return scenario.denominator * self.lower + scenario.numerator * (self.upper - self.lower)

    @property
    def amounts(self) -> Floats:
        return np.append(self.lower, self.upper)

    def with_amounts(self, amounts: Floats) -> Self:
        return type(self)(*np.split(amounts, 2))

    def plain(self) -> dict[str, Any]:
        return {"lower": plain_numbers(self.lower), "upper": plain_numbers(self.upper)}


def stated(sense: str, lower: Floats, upper: Floats) -> dict[str, Any]:
    """The fields of a problem whose intervals are stated as costs ("min") or profits ("max")."""
    ends = Intervals(lower, upper)
    costs = Intervals(0.0 - ends.upper, 0.0 - ends.lower) if sense == "max" else ends
    return {"sense": sense, "uncertainty": costs}


def intervals_of(problem: Problem, variables: Any) -> Intervals:
    """Those of some of a minimisation's variables, for a smaller problem."""
    return Intervals(problem.lower[variables], problem.upper[variables])


def induced_scenario(problem: Problem, solution: Mask) -> Floats:
    """S^X of chapter 1: the solution's variables at their upper cost, the rest at the lower."""
    return problem.uncertainty.costs(solution)


def positions(alpha: float, beta: float, gamma: float) -> list[Fraction]:
    """SBA's α, α + γ, ... up to β (section 4.2.2), exactly, so that rounding drops none."""
    check({SBA_ALPHA: alpha, SBA_BETA: beta, SBA_GAMMA: gamma})
    first, last, step = (Fraction(v).limit_denominator(10**4) for v in (alpha, beta, gamma))
    return [first + index * step for index in range((last - first) // step + 1)]
