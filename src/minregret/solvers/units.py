"""SCIP's tolerances suit costs up to about a million. Larger ones reach it in a larger unit."""

import math
from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse

from minregret.core.arrays import Floats, Indices, Mask
from minregret.core.rows import Row
from minregret.solvers.model import LinearModel, size_range

LARGEST, HEAVY = 2.0**20, 2.0**15
DOUBT = 1e-9 * LARGEST  # SCIP takes numbers this close for equal, measured in its own unit


@dataclass(frozen=True, eq=False)
class Amounts:
    """Columns that are themselves sums of costs, as θ is, and the largest of those costs."""

    columns: Indices
    largest: float


def unit_for(largest: float, limit: float = LARGEST) -> float:
    """A unit that brings `largest` below `limit`: a power of two, so dividing by it is exact."""
    return math.ldexp(1, max(0, math.frexp(largest / limit)[1]))


def _size(cost: Floats, integer: Mask) -> float:
    """The size of the costs, by which the unit is chosen.

    Continuous columns count only by their median, since a few dear ones are penalties that good
    solutions do not pay.
    """
    others = abs(cost[~integer & (cost != 0)])
    return max(abs(cost[integer]).max(initial=0), np.median(others) if len(others) else 0)


@dataclass(frozen=True, eq=False)
class Units:
    """The objective, the `amounts`, and each row that has one of them are divided by `unit`.

    In a larger unit the solver no longer sees a difference of 1. So it looks a little beyond a
    cutoff, and its bounds are lowered: the caller excludes the points in doubt one by one.
    """

    unit: float
    amounts: Mask
    integer: Mask
    offset: float

    @classmethod
    def of(cls, model: LinearModel, amounts: Amounts | None) -> "Units":
        is_amount = np.isin(np.arange(len(model.cost)), amounts.columns if amounts else [])
        largest = max(amounts.largest if amounts else 0, _size(model.cost, model.integer))
        return cls(unit_for(largest), is_amount, model.integer, model.offset)

    def with_cost(self, cost: Floats) -> "Units":
        unit = unit_for(_size(cost, self.integer))
        return self if self.amounts.any() else replace(self, unit=unit)

    @property
    def columns(self) -> Floats:
        """What one of the solver's units is worth, in each column."""
        return np.where(self.amounts, self.unit, 1.0)

    def cost(self, cost: Floats) -> Floats:
        return cost * self.columns / self.unit

    def model(self, model: LinearModel) -> LinearModel:
        if self.unit == 1:
            return model
        rows = np.where(abs(model.matrix) @ self.amounts > 0, 1 / self.unit, 1.0)
        matrix = model.matrix @ sparse.diags_array(self.columns)
        return replace(
            replace(model, matrix=matrix).with_rows_times(rows),
            cost=self.cost(model.cost),
            lower=model.lower / self.columns,
            upper=model.upper / self.columns,
        )

    def row(self, row: Row) -> Row:
        if self.unit == 1 or not (own := self.amounts[row.columns]).any():
            return row
        coefficients = row.coefficients / np.where(own, 1.0, self.unit)
        return Row(row.columns, coefficients, row.lower / self.unit, row.upper / self.unit)

    @property
    def _doubt(self) -> float:
        return DOUBT * (self.unit > 1)

    def cutoff(self, cutoff: float) -> float:
        """The caller's cutoff, converted to the solver's unit."""
        return (cutoff - self.offset) / self.unit + self._doubt

    def bound(self, bound: float) -> float:
        """The solver's bound, converted to the caller's unit."""
        return (bound - self._doubt) * self.unit + self.offset


def with_light_rows(model: LinearModel) -> LinearModel:
    """The model with each row of integer columns scaled down if its weights are all large.

    SCIP runs dynamic programs over a row of whole weights, and these take seconds when the weights
    are near a million.
    """
    least, largest = size_range(model.matrix)
    if largest.max(initial=0) <= HEAVY:
        return model
    is_heavy = model.is_integer_row & (largest > HEAVY) & (least > largest / HEAVY)
    return model.with_rows_times(np.ldexp(1.0, -np.frexp(largest)[1] * is_heavy))
