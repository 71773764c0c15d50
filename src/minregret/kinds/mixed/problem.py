"""A program with 0-1 variables x, whose costs are intervals, and other variables y."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, ClassVar, Self

import numpy as np

from minregret.core.arrays import Floats, Mask, plain_numbers, with_infinity
from minregret.core.problem import MAX_TOTAL_COST
from minregret.core.scoring import Scenario, Uncertainty
from minregret.core.wording import Wording, plain_wording
from minregret.errors import InputError
from minregret.kinds.linear import LinearProgram
from minregret.kinds.program.problem import MOST_VARIABLES
from minregret.solvers.model import LinearModel


@dataclass(frozen=True, eq=False, kw_only=True)
class MixedProgram(LinearProgram):
    """min c·x + certain·y over the rows, with least ≤ y ≤ most.

    A solution is known by its x, since the cheapest y for it is the best in every scenario.
    """

    kind: ClassVar[str] = "mixed"
    certain: Floats
    least: Floats
    most: Floats
    integer: Mask

    def __post_init__(self) -> None:
        super().__post_init__()
        if not self.magnitude <= MAX_TOTAL_COST:
            raise InputError(f"a certain cost is NaN, or they add up to over {MAX_TOTAL_COST:g}")
        if not ((self.least < np.inf) & (self.most > -np.inf)).all():
            raise InputError("a variable's bound is NaN, or infinite on the wrong side")

    @property
    def further_costs(self) -> Floats:
        return self.certain

    @property
    def is_large(self) -> bool:
        return self.matrix.shape[1] > MOST_VARIABLES

    def has_whole_usage(self) -> bool:
        return not self.certain[~self.integer].any()

    def scenario(self, scenario: Scenario) -> Floats:
        """The scenario's true costs. A multiple would not match the certain costs beside them."""
        return self.uncertainty.costs(scenario)

    def as_minimisation(self, amounts: Floats) -> Self:
        return replace(super().as_minimisation(amounts), certain=amounts[-len(self.certain) :])

    def plain(self) -> dict[str, Any]:
        names = "certain", "least", "most"
        numbers = {name: plain_numbers(getattr(self, name)) for name in names}
        return super().plain() | numbers | {"integer": self.integer.tolist()}

    @classmethod
    def from_plain(cls, data: Mapping[str, Any], uncertainty: Uncertainty, **further: Any) -> Self:
        return super().from_plain(
            data,
            uncertainty,
            certain=np.array(data["certain"], dtype=np.float64),
            least=with_infinity(data["least"], -np.inf),
            most=with_infinity(data["most"], np.inf),
            integer=np.array(data["integer"], dtype=bool),
        )

    @property
    def model(self) -> LinearModel:
        return LinearModel(
            cost=np.append(self.uncertainty.lower, self.certain),
            matrix=self.matrix,
            row_lower=self.row_lower,
            row_upper=self.row_upper,
            lower=np.append(np.zeros(self.size), self.least),
            upper=np.append(np.ones(self.size), self.most),
            integer=np.append(np.ones(self.size, dtype=bool), self.integer),
        )

    @cached_property
    def _rows_without_y(self) -> Mask:
        return np.diff(self.matrix[:, self.size :].indptr) == 0

    def violation(self, solution: Mask) -> str | None:
        """Check only the rows without y. The others need a solver, so the oracle checks them."""
        activity = self.matrix @ np.append(solution, np.zeros(len(self.certain)))
        return self.broken_row(activity, self._rows_without_y)

    def wording(self, quoted: Callable[[str], str]) -> Wording:
        return mixed_wording(self)


def mixed_wording(problem: LinearProgram) -> Wording:
    rows, columns = problem.matrix.shape
    counts = [
        (problem.size, "0-1 variable"),
        (columns - problem.size, "other variable"),
        (rows, "constraint"),
    ]
    return plain_wording("mixed program", counts, "variable", problem.sense)
