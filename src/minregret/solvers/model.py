"""A mixed-integer linear model as matrices, and what a solver says about it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto
from typing import Protocol

import numpy as np
from scipy import sparse

from minregret.core.arrays import Floats, Indices, Mask
from minregret.core.rows import Row, tolerance


@dataclass(frozen=True, eq=False, kw_only=True)
class LinearModel:
    """min cost·v + offset subject to row_lower ≤ matrix v ≤ row_upper and lower ≤ v ≤ upper."""

    cost: Floats
    matrix: sparse.csr_array
    row_lower: Floats
    row_upper: Floats
    lower: Floats
    upper: Floats
    integer: Mask
    offset: float = 0.0

    @classmethod
    def binary(
        cls, cost: Floats, matrix: sparse.csr_array, row_lower: Floats, row_upper: Floats
    ) -> "LinearModel":
        return cls(
            cost=cost,
            matrix=matrix,
            row_lower=row_lower,
            row_upper=row_upper,
            lower=np.zeros(len(cost)),
            upper=np.ones(len(cost)),
            integer=np.ones(len(cost), dtype=bool),
        )

    @property
    def is_integer_row(self) -> Mask:
        """The rows that have no continuous column."""
        return abs(self.matrix) @ ~self.integer == 0

    def on(self, columns: Indices | Mask) -> "LinearModel":
        """The model with only these columns, in this order."""
        names = "cost", "lower", "upper", "integer"
        kept = {name: getattr(self, name)[columns] for name in names}
        return replace(self, matrix=self.matrix[:, columns], **kept)

    def on_rows(self, rows: Indices | Mask) -> "LinearModel":
        lower, upper = self.row_lower[rows], self.row_upper[rows]
        return replace(self, matrix=self.matrix[rows], row_lower=lower, row_upper=upper)

    def with_rows(self, rows: Sequence[Row]) -> "LinearModel":
        if not rows:
            return self
        starts = np.cumsum([0, *(len(row.columns) for row in rows)])
        columns = np.concatenate([row.columns for row in rows])
        entries = np.concatenate([row.coefficients for row in rows])
        added = sparse.csr_array((entries, columns, starts), shape=(len(rows), len(self.cost)))
        return replace(
            self,
            matrix=sparse.vstack([self.matrix, added], format="csr"),
            row_lower=np.append(self.row_lower, [row.lower for row in rows]),
            row_upper=np.append(self.row_upper, [row.upper for row in rows]),
        )

    def relaxed(self) -> "LinearModel":
        return replace(self, integer=np.zeros_like(self.integer))

    def row(self, index: int) -> Row:
        matrix = self.matrix
        entries = slice(matrix.indptr[index], matrix.indptr[index + 1])
        sides = float(self.row_lower[index]), float(self.row_upper[index])
        return Row(matrix.indices[entries], matrix.data[entries], *sides)

    def with_rows_times(self, factors: Floats) -> "LinearModel":
        matrix = sparse.csr_array(sparse.diags_array(factors) @ self.matrix)
        lower, upper = factors * self.row_lower, factors * self.row_upper
        return replace(self, matrix=matrix, row_lower=lower, row_upper=upper)

    def shortfall(self, point: Floats) -> Floats:
        """What each row's sum must gain to hold. It is negative if the sum must fall."""
        activity = self.matrix @ point
        return np.maximum(self.row_lower - activity, 0) - np.maximum(activity - self.row_upper, 0)

    def whole_bounds(self) -> Floats:
        """The lower and the upper bounds, rounded inwards for the integer columns."""
        whole = np.ceil(self.lower), np.floor(self.upper)
        return np.where(self.integer, whole, [self.lower, self.upper])

    def activity_range(self) -> tuple[Floats, Floats]:
        """The least and the greatest sum of each row, within the bounds of the columns."""
        plus, minus = self.matrix.maximum(0), self.matrix.minimum(0)
        return plus @ self.lower + minus @ self.upper, plus @ self.upper + minus @ self.lower


def row_tolerance(matrix: sparse.csr_array) -> Floats:
    return tolerance(abs(matrix).sum(axis=1))


def size_range(matrix: sparse.csr_array) -> tuple[Floats, Floats]:
    """The least and the greatest absolute entry of each row, other than zero."""
    least, largest = np.full(matrix.shape[0], np.inf), np.zeros(matrix.shape[0])
    rows, sizes = matrix.tocoo().row, abs(matrix.data)
    np.minimum.at(least, rows, np.where(sizes > 0, sizes, np.inf))
    np.maximum.at(largest, rows, sizes)
    return least, largest


class Ending(Enum):
    OPTIMAL = auto()
    INFEASIBLE = auto()
    STOPPED = auto()
    FAILED = auto()  # HiGHS gave up on a linear program


@dataclass(frozen=True, eq=False)
class Outcome:
    ending: Ending
    values: Floats | None  # the best solution found
    bound: float  # no solution is cheaper; infinite when there is none


class Separator(Protocol):
    """Cuts off each integer point that a search finds.

    The separator keeps the incumbent itself, so the solver accepts no point and ends with an empty
    tree.
    """

    @property
    def cutoff(self) -> float:
        """Only points below this are of interest. It never rises."""

    def separate(self, values: Floats) -> Row:
        """A row that cuts off this integer point."""
