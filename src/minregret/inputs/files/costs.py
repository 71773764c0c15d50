"""What a user states about the costs or profits, on its way to becoming an uncertainty."""

import math
from dataclasses import dataclass, replace
from numbers import Real
from typing import Any, Self

import numpy as np
from scipy import sparse

from minregret.core.arrays import Floats, Indices, Mask
from minregret.core.scoring import Uncertainty
from minregret.errors import InputError
from minregret.inputs.files.text import excerpt
from minregret.uncertainty.intervals import Intervals
from minregret.uncertainty.moves import Driver, Moves
from minregret.uncertainty.named import NamedScenarios


@dataclass(frozen=True, eq=False)
class Costs:
    """The *amounts* of the variables, which are their costs or profits as the user states them.

    `table` has a row for each variable, and a subclass says what its columns mean.
    """

    table: Floats

    @property
    def ends(self) -> Floats:
        """The least and the greatest amount of each variable, or bounds on them."""
        raise NotImplementedError

    def certain(self, amounts: Floats) -> Floats:
        """Rows for `table` that give each variable one of these amounts, with no uncertainty."""
        raise NotImplementedError

    def uncertainty(self, sign: float) -> Uncertainty:
        """The uncertainty of the costs, which are `sign` times the amounts."""
        raise NotImplementedError

    @property
    def is_uncertain(self) -> Mask:
        return np.not_equal(*self.ends)

    def on(self, variables: Indices | Mask) -> Self:
        return replace(self, table=self.table[variables])

    def plus(self, amounts: Floats) -> Self:
        return replace(self, table=self.table + self.certain(amounts))

    def among(self, places: Indices, others: Floats) -> Self:
        """A longer table with these variables at `places`, and the amounts `others` elsewhere."""
        table = self.certain(others)
        table[places] = self.table
        return replace(self, table=table)

    def fields(self, sense: str) -> dict[str, Any]:
        """The fields `sense` and `uncertainty` of a problem of costs ("min") or profits ("max")."""
        return {"sense": sense, "uncertainty": self.uncertainty(-1.0 if sense == "max" else 1.0)}


@dataclass(frozen=True, eq=False)
class Ranges(Costs):
    """The columns are lower, upper and nominal. A nominal amount of NaN stands for the midpoint."""

    budget: float | None = None

    def __post_init__(self) -> None:
        is_number = isinstance(self.budget, Real) and not isinstance(self.budget, bool)
        if self.budget is not None and not (is_number and self.budget >= 0):
            raise InputError(f"the budget must be a number of 0 or more, not {self.budget!r}")

    @classmethod
    def of(cls, budget: float | None, lower: Any, upper: Any, nominal: Any = math.nan) -> Self:
        return cls(
            np.column_stack(np.broadcast_arrays(lower, upper, nominal)).astype(float), budget
        )

    @property
    def ends(self) -> Floats:
        return self.table[:, :2].T

    @property
    def nominal(self) -> Floats:
        return np.where(np.isnan(self.table[:, 2]), self.ends.mean(axis=0), self.table[:, 2])

    def certain(self, amounts: Floats) -> Floats:
        return np.column_stack([amounts] * 3)

    def uncertainty(self, sign: float) -> Uncertainty:
        lower, upper = (sign * self.ends + 0.0)[:: int(sign)]
        if self.budget is None or not (lower <= upper).all():  # the problem will name such a fault
            has_nominal = (self.nominal != self.ends.mean(axis=0)).any()
            return Intervals(lower, upper, sign * self.nominal + 0.0 if has_nominal else None)
        start, one = sign * self.nominal + 0.0, sparse.eye_array(len(lower))
        lengths = difference(np.append(upper, lower), np.tile(start, 2))
        return Moves(start, sparse.hstack([one, one]), lengths, float(self.budget))


@dataclass(frozen=True, eq=False)
class Scenarios(Costs):
    """A column for each named scenario."""

    names: tuple[str, ...]

    @property
    def ends(self) -> Floats:
        return np.array([self.table.min(axis=1), self.table.max(axis=1)])

    def certain(self, amounts: Floats) -> Floats:
        return np.column_stack([amounts] * len(self.names))

    def uncertainty(self, sign: float) -> Uncertainty:
        return NamedScenarios(self.names, sign * self.table.T.copy() + 0.0)


@dataclass(frozen=True, eq=False)
class Driven(Costs):
    """The first column is the amount without any driver, and each other one a driver's effect."""

    names: tuple[str, ...]
    ranges: Ranges  # of the drivers

    def __post_init__(self) -> None:
        for name, (lower, upper, _) in zip(self.names, self.ranges.table, strict=True):
            if not -math.inf < lower <= upper < math.inf:
                raise InputError(f"the driver {excerpt(name)} needs a finite interval, lower first")

    @property
    def ends(self) -> Floats:
        parts = np.sort(self.table[:, 1:] * self.ranges.ends[:, None], axis=0)
        return self.table[:, 0] + parts.sum(axis=2)

    def certain(self, amounts: Floats) -> Floats:
        return np.column_stack([amounts, np.zeros((len(amounts), len(self.names)))])

    def uncertainty(self, sign: float) -> Uncertainty:
        """Without a budget a driver has one move, from its lower end to its upper."""
        (lower, upper), nominal, budget = self.ranges.ends, self.ranges.nominal, self.ranges.budget
        start, ends = (
            (lower, upper[None]) if budget is None else (nominal, np.array([upper, lower]))
        )
        effects, terms = sign * self.table[:, 1:], np.append(1.0, start) * self.table
        # The solvers' unit follows the lengths, so no driver may have only tiny effects.
        largest = abs(effects).max(axis=0, initial=0)
        factors = 10.0 ** np.ceil(-np.log10(np.where(largest > 0, largest, 1))).clip(0)
        effects, lengths = effects * factors, difference(ends, start) / factors
        effects, lengths = _rounded(effects, abs(effects)), _rounded(lengths, abs(lengths))
        return Moves(
            sign * _rounded(terms.sum(axis=1), abs(terms).sum(axis=1)) + 0.0,
            sparse.csr_array(np.tile(effects, len(ends))),
            lengths.ravel(),
            math.inf if budget is None else float(budget),
            tuple(map(Driver, self.names, start.tolist(), map(tuple, ends.T.tolist()))),
            (nominal - lower) / np.where(lower < upper, upper - lower, 1)
            if budget is None
            else None,
        )


def difference(one: Floats, other: Floats) -> Floats:
    """Subtract as if in decimals. In binary, 100.3 - 100.1 is well below 0.2."""
    return _rounded(one - other, abs(one) + abs(other))


def _rounded(values: Floats, sizes: Floats) -> Floats:
    """Round each value at the 15th digit of the size that it was computed from.

    Whole numbers stay as they are.
    """
    scale = 10.0 ** (14 - np.floor(np.log10(np.where(np.isfinite(sizes), sizes, 1).clip(1e-200))))
    return np.where(values == np.rint(values), values, np.rint(values * scale) / scale)


def nominal_fault(lower: float, upper: float, nominal: float) -> str:
    is_outside = nominal < lower or nominal > upper
    return (
        f"has the nominal value {nominal:.15g}, outside [{lower:.15g}, {upper:.15g}]" * is_outside
    )


def check_spread(spread: float) -> None:
    if isinstance(spread, bool) or not isinstance(spread, Real) or not 0 <= spread < math.inf:
        raise InputError(f"--spread must be a number from 0, such as 0.5 for 50%, not {spread!r}")
