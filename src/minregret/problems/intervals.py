"""What every kind of problem offers: one cost interval for each 0-1 variable."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import Any, ClassVar, Literal, Self

import numpy as np

from minregret.arrays import Floats, Indices, Mask
from minregret.errors import InputError

Sense = Literal["min", "max"]

# Sums of integer costs stay exact in a double (2**53), with room for SBA's scaled scenarios.
MAX_TOTAL_COST = 1e14
# Positions of a scenario, from 0 at the lower costs.
MIDPOINT, UPPER = Fraction(1, 2), Fraction(1)


@dataclass(frozen=True, eq=False, kw_only=True)
class IntervalProblem(ABC):
    """A minimisation problem whose costs lie between `lower` and `upper`."""

    kind: ClassVar[str]  # its name in the registry
    # Whether Z(AM) ≤ 2 Z*, as Kasperski and Zieliński show for 0-1 programs.
    midpoint_within_factor_2: ClassVar[bool] = False
    lower: Floats
    upper: Floats

    def __post_init__(self) -> None:
        for name in ("lower", "upper"):
            object.__setattr__(self, name, np.array(getattr(self, name), dtype=np.float64))
        if self.lower.ndim != 1 or self.lower.shape != self.upper.shape:
            raise InputError("lower and upper must be vectors of the same length")
        if self.size == 0:
            raise InputError("the problem has no variables")
        if self.sense not in ("min", "max"):
            raise InputError(f"sense must be 'min' or 'max', not {self.sense!r}")

    def check_intervals(self) -> None:
        """Subclasses call this once they can name their variables."""
        self.refuse(~np.isfinite(self.lower) | ~np.isfinite(self.upper), "a NaN or infinite cost")
        self.refuse(self.lower > self.upper, "its lower cost above its upper cost")
        largest = np.maximum(np.abs(self.lower), np.abs(self.upper))
        if largest.max() > MAX_TOTAL_COST or largest.sum() > MAX_TOTAL_COST:
            raise InputError(f"the costs add up to more than {MAX_TOTAL_COST:g}: use a larger unit")

    def refuse(self, faulty: Mask, fault: str) -> None:
        if faulty.any():
            raise InputError(f"{self.describe(int(faulty.argmax()))} has {fault}")

    @property
    def size(self) -> int:
        return len(self.lower)

    @property
    def sense(self) -> str:
        """Whether the user stated costs ("min") or profits ("max")."""
        return "min"

    @property
    def objective(self) -> str | None:
        """Which regret is meant, where the kind has several."""
        return None

    @property
    def left_out(self) -> tuple[str, ...]:
        """The nodes of the user's graph that a tree does not span."""
        return ()

    @property
    def shape(self) -> tuple[int, ...] | None:
        """Of `Result.x`, unless that is a vector."""
        return None

    @property
    def sizes(self) -> dict[str, int]:
        """What measures the problem besides its variables, such as "rows" or "nodes"."""
        return {}

    @property
    def is_large(self) -> bool:
        """Whether even one scenario's optimum may be out of reach."""
        return False

    @property
    def stated_intervals(self) -> tuple[Floats, Floats]:
        """The intervals as the user gave them."""
        if self.sense == "max":
            return 0.0 - self.upper, 0.0 - self.lower
        return self.lower, self.upper

    @property
    def costs(self) -> tuple[Floats, ...]:
        """All that a change of unit multiplies."""
        return self.lower, self.upper

    @property
    def constant(self) -> float:
        """What every solution costs besides. It changes no regret, and is only for display."""
        return 0

    def cost(self, solution: Mask, costs: Floats) -> float:
        """Of the 0-1 variables, in one scenario."""
        return float(costs[solution].sum())

    def values(self, solution: Mask, others: Floats | None) -> dict[str, Any]:
        """The model's other variables, by name."""
        return {}

    def as_stated(self, solution: Mask) -> Indices | list[Indices]:
        """The 0-1 array as the user laid the variables out."""
        return solution.astype(np.int64).reshape(self.shape or -1)

    def from_stated(self, x: Any) -> np.ndarray:
        """The inverse of `as_stated`. The caller checks the entries."""
        return np.asarray(x).ravel()

    def with_objective(self, objective: str) -> Self:
        raise InputError("--objective is for shortest path trees only")

    def with_costs_for_solvers(self, lower: Floats, upper: Floats, *further: Floats) -> Self:
        """With rescaled `costs`, and whatever else must suit the solvers' tolerances."""
        return replace(self, lower=lower, upper=upper)

    def plain(self) -> dict[str, Any]:
        """The fields as JSON holds them. Subclasses add theirs."""
        lower, upper = plain_numbers(self.lower), plain_numbers(self.upper)
        return {"lower": lower, "upper": upper, "kind": self.kind}

    @classmethod
    def from_plain(cls, data: Mapping[str, Any]) -> Self:
        """The inverse of `plain`."""
        return cls(lower=data["lower"], upper=data["upper"])

    @cached_property
    def magnitude(self) -> float:
        """About the largest sum of costs that a regret is computed from."""
        further = sum(np.abs(each).sum() for each in self.costs[2:])
        return float(np.maximum(np.abs(self.lower), np.abs(self.upper)).sum() + further)

    @property
    def largest_cost(self) -> float:
        return float(max(abs(self.lower).max(), abs(self.upper).max()))

    @cached_property
    def integral(self) -> bool:
        """Whether every cost is an integer, and so every regret."""
        return is_integral(self.lower) and is_integral(self.upper)

    def scenario(self, position: Fraction) -> Floats:
        """The costs l + position (u - l), times the denominator so that integers stay integers."""
        return position.denominator * self.lower + position.numerator * (self.upper - self.lower)

    def induced_scenario(self, solution: Mask) -> Floats:
        """S^X of chapter 1: the solution's variables at their upper cost, the rest at the lower."""
        return np.where(solution, self.upper, self.lower)

    def labels(self, solution: Mask) -> list[Any]:
        """The chosen variables as users know them: positions, names or [tail, head] pairs."""
        return [self.label(int(index)) for index in np.flatnonzero(solution)]

    def vector(self, labels: Iterable[Any]) -> Mask:
        """The inverse of `labels`."""
        positions = {repr(self.label(index)): index for index in range(self.size)}
        solution = np.zeros(self.size, dtype=bool)
        for label in labels:
            plain = label.item() if isinstance(label, np.generic) else label
            index = positions.get(repr(list(plain) if isinstance(plain, tuple) else plain))
            if index is None:
                raise InputError(f"the solution names {plain!r}, which is not in the problem")
            if solution[index]:
                raise InputError(f"the solution names {plain!r} twice")
            solution[index] = True
        return solution

    @abstractmethod
    def label(self, index: int) -> Any:
        """One entry of a result's `solution`."""

    @abstractmethod
    def describe(self, index: int) -> str:
        """A variable's name in a message."""

    @abstractmethod
    def violation(self, solution: Mask) -> str | None:
        """Why `solution` is infeasible, or None when it is feasible."""


def as_costs(sense: str, lower: Floats, upper: Floats) -> dict[str, Any]:
    """The fields of a problem whose intervals are stated as costs ("min") or profits ("max")."""
    lower, upper = np.asarray(lower, dtype=np.float64), np.asarray(upper, dtype=np.float64)
    if sense == "max":
        lower, upper = 0.0 - upper, 0.0 - lower
    return {"sense": sense, "lower": lower, "upper": upper}


def is_integral(values: Floats) -> bool:
    return bool((values == np.rint(values)).all())


def plain_numbers(values: Floats) -> list[float | None]:
    """Integers without a decimal point, and null for an infinite bound."""
    return [int(v) if v.is_integer() else None if abs(v) == np.inf else v for v in values.tolist()]
