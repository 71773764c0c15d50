"""A mixed-integer linear model as matrices, and what a solver says about it."""

from dataclasses import dataclass, replace
from enum import Enum, auto
from typing import Protocol

import numpy as np
from scipy import sparse

from minregret.arrays import Floats, Indices, Mask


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

    def relaxed(self) -> "LinearModel":
        return replace(self, integer=np.zeros_like(self.integer))


@dataclass(frozen=True, eq=False)
class Row:
    """lower ≤ Σ coefficients · v[columns] ≤ upper."""

    columns: Indices
    coefficients: Floats
    lower: float = -np.inf
    upper: float = np.inf

    @classmethod
    def excluding(cls, columns: Indices, point: Mask) -> "Row":
        """The row that cuts off one 0-1 point and no other."""
        return cls(columns, np.where(point, -1.0, 1.0), lower=1.0 - point.sum())


class Ending(Enum):
    OPTIMAL = auto()
    INFEASIBLE = auto()
    STOPPED = auto()


@dataclass(frozen=True, eq=False)
class Outcome:
    ending: Ending
    values: Floats | None  # the best solution found
    bound: float  # no solution is cheaper; infinite when there is none


class Separator(Protocol):
    """Keeps the incumbent itself, so the solver accepts no point and ends with an empty tree."""

    @property
    def cutoff(self) -> float:
        """Only points below this are of interest. It never rises."""

    def separate(self, values: Floats) -> Row:
        """A row that cuts off this integer point."""
