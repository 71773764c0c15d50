"""A program whose other variables are a choice of their own, and not settled by its 0-1 ones."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar, Self

import numpy as np

from minregret.core.arrays import Floats, Mask, plain_numbers, with_infinity
from minregret.core.problem import Amounts
from minregret.core.scoring import Uncertainty
from minregret.core.wording import Wording
from minregret.kinds.linear import LinearProgram
from minregret.kinds.mixed.problem import mixed_wording
from minregret.solvers.model import LinearModel


@dataclass(frozen=True, eq=False, kw_only=True)
class AmountsProgram(LinearProgram):
    """The uncertainty has a cost for each 0-1 variable, and then one for each amount.

    The amounts lie between `least` and `most`, which are finite wherever the cost is uncertain.
    """

    kind: ClassVar[str] = "amounts"
    least: Floats
    most: Floats
    integer: Mask
    shown: tuple[int, ...] | None = None  # the columns in `Result.x`, if not the 0-1 ones

    @property
    def size(self) -> int:
        return len(self.uncertainty.lower) - len(self.least)

    def has_whole_usage(self) -> bool:
        costs = np.array([self.lower, self.upper])[:, self.size :]
        return not costs[:, ~self.integer].any()

    @property
    def usage_spans(self) -> Floats:
        return np.where(self.lower < self.upper, self.model.upper - self.model.lower, 0)

    @cached_property
    def magnitude(self) -> float:
        reach = np.abs([self.model.lower, self.model.upper]).max(axis=0)
        reach = np.where(np.isfinite(reach), reach, 1).clip(1)
        return float((np.maximum(abs(self.lower), abs(self.upper)) * reach).sum())

    @cached_property
    def model(self) -> LinearModel:
        return LinearModel(
            cost=self.uncertainty.lower,
            matrix=self.matrix,
            row_lower=self.row_lower,
            row_upper=self.row_upper,
            lower=np.append(np.zeros(self.size), self.least),
            upper=np.append(np.ones(self.size), self.most),
            integer=np.append(np.ones(self.size, dtype=bool), self.integer),
        )

    def violation(self, solution: Mask) -> str | None:
        """Check only the rows without amounts.

        The other rows need a solver, so the scorer checks them.
        """
        activity = self.matrix @ np.append(solution, np.zeros(len(self.least)))
        return self.broken_row(activity, np.diff(self.matrix[:, self.size :].indptr) == 0)

    def label(self, index: int) -> int | str:
        if index < self.size or self.dependents is None:
            return super().label(index)
        return self.dependents.name_of(index)

    def as_stated(self, solution: Mask, others: Floats | None = None) -> Any:
        if self.shown is None:
            return super().as_stated(solution)
        return self.laid_out(self.usage(solution, others)[list(self.shown)])

    def from_stated(self, x: Any) -> np.ndarray:
        values = super().from_stated(x)
        if self.shown is None or len(values) != len(self.shown):
            return values
        return values[np.argsort(self.shown)[: self.size]]

    def chosen_amounts(self, x: Any, values: Mapping[str, Any]) -> Amounts:
        known = self.dependents.columns(values) if self.dependents else {}
        if self.shown and len(stated := super().from_stated(x)) == len(self.shown):
            known |= dict(zip(self.shown, stated.tolist(), strict=True))
        return [(column, value) for column, value in known.items() if column >= self.size]

    def plain(self) -> dict[str, Any]:
        ends = {"least": plain_numbers(self.least), "most": plain_numbers(self.most)}
        return super().plain() | ends | {"integer": self.integer.tolist(), "shown": self.shown}

    @classmethod
    def from_plain(cls, data: Mapping[str, Any], uncertainty: Uncertainty, **further: Any) -> Self:
        return super().from_plain(
            data,
            uncertainty,
            least=with_infinity(data["least"], -np.inf),
            most=with_infinity(data["most"], np.inf),
            integer=np.array(data["integer"], dtype=bool),
            shown=data["shown"] and tuple(data["shown"]),
        )

    def wording(self, quoted: Callable[[str], str]) -> Wording:
        return mixed_wording(self)
