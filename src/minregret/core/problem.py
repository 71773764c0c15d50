"""What every kind of problem offers: 0-1 variables with uncertain costs, and their names."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, fields, replace
from fractions import Fraction
from functools import cached_property
from typing import Any, ClassVar, Literal, Self

import numpy as np

from minregret.core.arrays import Floats, Indices, Mask
from minregret.core.rows import Row
from minregret.core.scoring import Scenario, Uncertainty
from minregret.core.wording import Wording
from minregret.errors import InputError
from minregret.registry import CRITERIA, Question

Sense = Literal["min", "max"]
Amounts = list[tuple[int, float]]  # columns of a model, each with its value

# Sums of integer costs stay exact in a double (2**53), with room for SBA's scaled scenarios.
MAX_TOTAL_COST = 1e14
BARRED = "it breaks a row that binds the plan"
NO_VALUES = "the solution is not feasible: no values of the other variables meet the rows"


@dataclass(frozen=True, eq=False, kw_only=True)
class Problem(ABC):
    """A problem is three things: its kind, which is the subclass, an uncertainty and a criterion.

    `sense` says whether the user stated costs ("min") or profits ("max"). The `uncertainty` holds
    profits as negative costs. Solvers get the problem `as_minimisation`, where the two agree.

    The *plan* is the solution that we choose. A *rival* is a solution that the plan is compared
    with in some scenario. The *score* is the plan's value under the criterion.
    """

    kind: ClassVar[str]  # its name in the registry
    # Whether Z(AM) ≤ 2 Z*, as Kasperski and Zieliński show for 0-1 programs.
    midpoint_within_factor_2: ClassVar[bool] = False
    stored: ClassVar[tuple[str, ...]] = ()  # fields that an instance file holds as they are
    uncertainty: Uncertainty
    criterion: str = "regret"
    sense: Sense = "min"
    # Rows over the columns of `model` that the plan must meet, but that rivals need not.
    plan_rows: tuple[Row, ...] = ()
    offset: float = 0.0  # `constant` in the unit of the scaled costs. `normalise` sets it.

    def __post_init__(self) -> None:
        if len(self.uncertainty.lower) == 0:
            raise InputError("the problem has no variables")
        if self.criterion not in CRITERIA:
            choices = ", ".join(CRITERIA)
            raise InputError(f"the criterion must be one of {choices}, not {self.criterion!r}")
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
        return len(self.uncertainty.lower)

    @property
    def lower(self) -> Floats:
        """Each variable's least cost, or least profit, as the user stated it."""
        return self.uncertainty.lower if self.sense == "min" else 0.0 - self.uncertainty.upper

    @property
    def upper(self) -> Floats:
        return self.uncertainty.upper if self.sense == "min" else 0.0 - self.uncertainty.lower

    @property
    def question(self) -> Question:
        """The uncertainty and the criterion, by which the registry chooses the methods."""
        is_plain = not self.plan_rows and self.size == len(self.uncertainty.lower)
        return Question(self.uncertainty.name, self.criterion, is_plain)

    @property
    def least_score(self) -> float:
        """A lower bound on the best score that holds before any work is done."""
        return -math.inf if self.criterion == "minmax" else 0.0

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
        """The shape of `Result.x`, or None if `Result.x` is a vector."""
        return None

    @property
    def sizes(self) -> dict[str, int]:
        """The problem's sizes other than its number of variables, such as "rows" or "nodes"."""
        return {}

    @property
    def is_large(self) -> bool:
        """Whether even one scenario's optimum may be out of reach."""
        return False

    @property
    def further_costs(self) -> Floats:
        """The certain costs of the variables that are not 0-1."""
        return np.zeros(0)

    @property
    def amounts(self) -> Floats:
        """All the problem's numbers that scale with the unit of cost, as one vector."""
        return np.append(self.uncertainty.amounts, self.further_costs)

    @property
    def weight_unit(self) -> Fraction:
        """The user's weight that becomes a weight of 1 in `as_minimisation`.

        Weights, such as the demands of a tree's nodes, make a cost count several times.
        """
        return Fraction(1)

    @property
    def constant(self) -> float:
        """A cost that every solution pays. It changes no regret, and is only for display."""
        return 0

    def cost(self, solution: Mask, costs: Floats) -> float:
        """What the solution's 0-1 variables cost in one scenario."""
        return float(costs[solution].sum())

    def usage(self, solution: Mask, others: Floats | None = None) -> Floats:
        """How many times the solution pays each uncertain cost, and each of `further_costs`."""
        return np.append(solution, () if others is None else others).astype(np.float64)

    @property
    def usage_spans(self) -> Floats:
        """For each uncertain cost, a bound on how much two solutions' usage of it can differ."""
        return np.ones(self.size)

    @property
    def usage_columns(self) -> Indices:
        """The columns of the problem's linear `model` that hold the `usage`."""
        return np.arange(len(self.uncertainty.lower) + len(self.further_costs))

    def cut_off(self, point: Mask) -> Row:
        """A row that cuts off this 0-1 point of the model, and keeps every other plan.

        The point need not be a feasible solution.
        """
        return Row.excluding(np.arange(self.size), point)

    def fault(self, solution: Mask) -> str | None:
        """Why the solution cannot be the plan, or None if it can.

        The reason is its `violation`, or a broken row among the `plan_rows` that have only 0-1
        variables.
        """
        rows = (row for row in self.plan_rows if (row.columns < self.size).all())
        is_barred = not all(row.holds_at(solution) for row in rows)
        return self.violation(solution) or (BARRED if is_barred else None)

    def values(self, solution: Mask, others: Floats | None) -> dict[str, Any]:
        """The model's other variables, by name."""
        return {}

    def as_stated(self, solution: Mask, others: Floats | None = None) -> Indices | list[Indices]:
        """The 0-1 array as the user laid the variables out."""
        return solution.astype(np.int64).reshape(self.shape or -1)

    def from_stated(self, x: Any) -> np.ndarray:
        """The inverse of `as_stated`. The caller checks the entries."""
        return np.asarray(x).ravel()

    def chosen_amounts(self, x: Any, values: Mapping[str, Any]) -> Amounts:
        """The values that a result gives to the variables that are not 0-1, by column.

        The list is empty unless those variables are a choice of their own, as in `AmountsProgram`.
        """
        return []

    def pinned(self, amounts: Amounts) -> Self:
        """A copy of the problem in which every plan must have these values in these columns."""
        pins = [Row(np.array([column]), np.ones(1), value, value) for column, value in amounts]
        return replace(self, plan_rows=(*self.plan_rows, *pins)) if pins else self

    def with_objective(self, objective: str) -> Self:
        raise InputError("--objective is for shortest path trees only")

    def as_minimisation(self, amounts: Floats) -> Self:
        """The problem that solvers get, with these rescaled `amounts`."""
        uncertainty = self.uncertainty.with_amounts(amounts[: len(self.uncertainty.amounts)])
        return replace(self, uncertainty=uncertainty, sense="min")

    def plain(self) -> dict[str, Any]:
        """The fields as JSON holds them. Subclasses add those that need converting."""
        own = {name: getattr(self, name) for name in self.stored}
        rare = {
            "criterion": self.criterion != "regret" and self.criterion,
            "plan_rows": [row.plain() for row in self.plan_rows],
        }
        own |= {key: value for key, value in rare.items() if value}
        return self.uncertainty.plain() | {"kind": self.kind} | own

    @classmethod
    def from_plain(cls, data: Mapping[str, Any], uncertainty: Uncertainty) -> Self:
        """The inverse of `plain`. JSON has lists where the fields have tuples."""
        names = {each.name for each in fields(cls)} - {"uncertainty", "plan_rows"}
        given = {name: data[name] for name in names if name in data}
        values: dict[str, Any] = {k: tuple(v) if type(v) is list else v for k, v in given.items()}
        return cls(uncertainty=uncertainty, **values)

    @cached_property
    def magnitude(self) -> float:
        """About the largest sum of costs that a regret is computed from."""
        further = np.abs(self.further_costs).sum()
        return float(np.maximum(np.abs(self.lower), np.abs(self.upper)).sum() + further)

    @property
    def largest_cost(self) -> float:
        return float(max(abs(self.lower).max(), abs(self.upper).max()))

    @cached_property
    def integral(self) -> bool:
        """Whether every cost is an integer, and so every score."""
        is_ratio = self.criterion == "relative-regret"
        is_whole = is_integral(self.amounts) and self.has_whole_usage()
        return is_whole and self.uncertainty.keeps_integers and not is_ratio

    def has_whole_usage(self) -> bool:
        """Whether every cost is paid a whole number of times."""
        return True

    def scenario(self, scenario: Scenario) -> Floats:
        """Costs that have the same optima as this scenario."""
        return self.uncertainty.whole_costs(scenario)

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
    def wording(self, quoted: Callable[[str], str]) -> Wording:
        """How an answer speaks of this problem. `quoted` makes a user's name safe to print."""

    @abstractmethod
    def violation(self, solution: Mask) -> str | None:
        """Why `solution` is infeasible, or None when it is feasible."""


def is_integral(values: Floats) -> bool:
    return bool((values == np.rint(values)).all())
