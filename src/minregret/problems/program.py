"""The minmax regret 0-1 program (M-ILP, chapter 1)."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, ClassVar, Literal, Self

import numpy as np
from scipy import sparse

from minregret.arrays import Floats, Mask
from minregret.errors import InputError
from minregret.problems.intervals import IntervalProblem, plain_numbers
from minregret.solvers.model import LinearModel

Sense = Literal["min", "max"]

MAX_COEFFICIENT = 1e14


@dataclass(frozen=True, eq=False, kw_only=True)
class BinaryProgram(IntervalProblem):
    """min c·x subject to row_lower ≤ matrix x ≤ row_upper, x binary, lower ≤ c ≤ upper.

    The costs are always those of a minimisation. `with_sense` turns profits into costs, and
    `sense` remembers to turn them back for display.
    """

    kind: ClassVar[str] = "program"
    midpoint_within_factor_2: ClassVar[bool] = True
    matrix: sparse.csr_array
    row_lower: Floats
    row_upper: Floats
    sense: Sense = "min"
    names: tuple[str, ...] | None = None
    shape: tuple[int, ...] | None = None  # of `Result.x`; variables are numbered row by row

    def __post_init__(self) -> None:
        super().__post_init__()
        matrix = sparse.csr_array(self.matrix, dtype=np.float64, copy=True)
        matrix.sum_duplicates()
        matrix.eliminate_zeros()
        object.__setattr__(self, "matrix", matrix)
        for name in ("row_lower", "row_upper"):
            object.__setattr__(self, name, np.array(getattr(self, name), dtype=np.float64))
        self._check_layout()
        self._check_numbers()
        self.check_intervals()

    def _check_layout(self) -> None:
        if self.sense not in ("min", "max"):
            raise InputError(f"sense must be 'min' or 'max', not {self.sense!r}")
        if self.matrix.ndim != 2 or self.matrix.shape[1] != self.size:
            raise InputError(
                f"a matrix of shape {self.matrix.shape} does not fit {self.size} costs"
            )
        if not self.row_lower.shape == self.row_upper.shape == (self.matrix.shape[0],):
            raise InputError(f"the matrix has {self.matrix.shape[0]} rows: give a bound for each")
        if self.names is not None and not len(self.names) == len(set(self.names)) == self.size:
            raise InputError(f"give {self.size} different names, one for each variable")
        if self.shape is not None and math.prod(self.shape) != self.size:
            raise InputError(f"the shape {self.shape} does not hold {self.size} variables")

    def _check_numbers(self) -> None:
        if not (np.abs(self.matrix.data) <= MAX_COEFFICIENT).all():
            raise InputError(f"a coefficient is NaN, infinite or beyond {MAX_COEFFICIENT:g}")
        if not ((self.row_lower < np.inf) & (self.row_upper > -np.inf)).all():
            raise InputError("a right-hand side is NaN, or infinite on the wrong side")

    @classmethod
    def with_sense(
        cls,
        sense: Sense,
        *,
        lower: Floats,
        upper: Floats,
        matrix: sparse.sparray,
        row_lower: Floats,
        row_upper: Floats,
        names: tuple[str, ...] | None = None,
        shape: tuple[int, ...] | None = None,
    ) -> "BinaryProgram":
        """Build from intervals as the user states them: costs for "min", profits for "max"."""
        lower, upper = np.asarray(lower, dtype=np.float64), np.asarray(upper, dtype=np.float64)
        if sense == "max":
            lower, upper = 0.0 - upper, 0.0 - lower
        return cls(
            lower=lower,
            upper=upper,
            matrix=matrix,
            row_lower=row_lower,
            row_upper=row_upper,
            sense=sense,
            names=names,
            shape=shape,
        )

    @classmethod
    def covering(cls, matrix: sparse.sparray, lower: Floats, upper: Floats) -> "BinaryProgram":
        """Set covering, (5.4)-(5.8): every row of the 0-1 `matrix` needs a chosen column."""
        rows = matrix.shape[0]
        return cls(
            lower=lower,
            upper=upper,
            matrix=matrix,
            row_lower=np.ones(rows),
            row_upper=np.full(rows, np.inf),
        )

    @property
    def sizes(self) -> dict[str, int]:
        return {"rows": self.matrix.shape[0]}

    def with_costs_for_solvers(self, lower: Floats, upper: Floats) -> Self:
        """A solver would take a row of coefficients near 1e-9 for a row of zeros."""
        if self.matrix.nnz == 0:
            return replace(self, lower=lower, upper=upper)
        largest = abs(self.matrix).max(axis=1).toarray().ravel()
        factor = np.ldexp(1.0, np.clip(1 - np.frexp(largest)[1], 0, 900))
        return replace(
            self,
            lower=lower,
            upper=upper,
            matrix=sparse.diags_array(factor) @ self.matrix,
            row_lower=factor * self.row_lower,
            row_upper=factor * self.row_upper,
        )

    def plain(self) -> dict[str, Any]:
        return super().plain() | {
            "row_starts": self.matrix.indptr.tolist(),
            "columns": self.matrix.indices.tolist(),
            "coefficients": plain_numbers(self.matrix.data),
            "row_lower": plain_numbers(self.row_lower),
            "row_upper": plain_numbers(self.row_upper),
            "sense": self.sense,
            "names": self.names,
            "shape": self.shape,
        }

    @classmethod
    def from_plain(cls, data: Mapping[str, Any]) -> Self:
        matrix = sparse.csr_array(
            (data["coefficients"], data["columns"], data["row_starts"]),
            shape=(len(data["row_lower"]), len(data["lower"])),
        )
        matrix.check_format()
        return cls(
            lower=data["lower"],
            upper=data["upper"],
            matrix=matrix,
            row_lower=np.array([-np.inf if v is None else v for v in data["row_lower"]]),
            row_upper=np.array([np.inf if v is None else v for v in data["row_upper"]]),
            sense=data["sense"],
            names=None if data["names"] is None else tuple(data["names"]),
            shape=None if data["shape"] is None else tuple(data["shape"]),
        )

    @cached_property
    def row_tolerance(self) -> Floats:
        """The violation that rounding explains: 0.1 + 0.2 ≤ 0.3 holds. Integer rows are exact."""
        return np.minimum(1e-12 * abs(self.matrix).sum(axis=1), 1e-3)

    @property
    def model(self) -> LinearModel:
        """(1.1)-(1.3), at the lower costs."""
        return LinearModel(
            cost=self.lower,
            matrix=self.matrix,
            row_lower=self.row_lower,
            row_upper=self.row_upper,
            lower=np.zeros(self.size),
            upper=np.ones(self.size),
            integer=np.ones(self.size, dtype=bool),
        )

    def label(self, index: int) -> int | str:
        return index if self.names is None else self.names[index]

    def describe(self, index: int) -> str:
        return f"variable {self.label(index)!r}"

    def violation(self, solution: Mask) -> str | None:
        activity = self.matrix @ solution.astype(np.float64)
        excess = np.maximum(self.row_lower - activity, activity - self.row_upper)
        broken = np.flatnonzero(excess > self.row_tolerance)
        if len(broken) == 0:
            return None
        row = broken[0]
        return (
            f"constraint {row} (counting from 0) has the value {activity[row]:.15g}, "
            f"outside [{self.row_lower[row]:.15g}, {self.row_upper[row]:.15g}]"
        )
