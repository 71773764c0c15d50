"""What programs share, pure or mixed: named 0-1 variables, which come first in linear rows."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, ClassVar, Self

import numpy as np
from scipy import sparse

from minregret.core.arrays import Floats, Indices, Mask, plain_numbers, with_infinity
from minregret.core.problem import Problem
from minregret.core.scoring import Uncertainty
from minregret.errors import InputError
from minregret.kinds.dependents import Dependents, matrix_from_plain, plain_matrix
from minregret.solvers.model import row_tolerance

MAX_COEFFICIENT = 1e14


@dataclass(frozen=True, eq=False, kw_only=True)
class LinearProgram(Problem):
    midpoint_within_factor_2: ClassVar[bool] = True
    stored = "sense", "names", "shape"
    matrix: sparse.csr_array
    row_lower: Floats
    row_upper: Floats
    names: tuple[str, ...] | None = None
    shape: tuple[int, ...] | None = None  # of `Result.x`; variables are numbered row by row
    shapes: tuple[tuple[int, ...], ...] | None = None  # where `Result.x` is a list of arrays
    dependents: Dependents | None = None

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
        width = len(self.usage_columns)
        if self.matrix.ndim != 2 or self.matrix.shape[1] != width:
            raise InputError(f"a matrix of shape {self.matrix.shape} does not fit {width} costs")
        if not self.row_lower.shape == self.row_upper.shape == (self.matrix.shape[0],):
            raise InputError(f"the matrix has {self.matrix.shape[0]} rows: give a bound for each")
        if self.names is not None and not len(self.names) == len(set(self.names)) == self.size:
            raise InputError(f"give {self.size} different names, one for each variable")
        count = len(getattr(self, "shown", None) or range(self.size))
        if self.shape is not None and math.prod(self.shape) != count:
            raise InputError(f"the shape {self.shape} does not hold {count} variables")

    def _check_numbers(self) -> None:
        if not (np.abs(self.matrix.data) <= MAX_COEFFICIENT).all():
            raise InputError(f"a coefficient is NaN, infinite or beyond {MAX_COEFFICIENT:g}")
        if not ((self.row_lower < np.inf) & (self.row_upper > -np.inf)).all():
            raise InputError("a right-hand side is NaN, or infinite on the wrong side")

    @property
    def sizes(self) -> dict[str, int]:
        return {"rows": self.matrix.shape[0]}

    @property
    def constant(self) -> float:
        return self.dependents.constant if self.dependents else 0

    def values(self, solution: Mask, others: Floats | None) -> dict[str, Any]:
        columns = np.append(solution, [] if others is None else others).astype(np.float64)
        return self.dependents.values(columns) if self.dependents else {}

    def as_stated(self, solution: Mask, others: Floats | None = None) -> Indices | list[Indices]:
        return self.laid_out(solution.astype(np.int64))

    def laid_out(self, values: np.ndarray) -> Any:
        """The values, arranged in the shapes of the user's variables."""
        if self.shapes is None:
            return values.reshape(self.shape or -1)
        ends = np.cumsum([math.prod(shape) for shape in self.shapes])
        parts = np.split(values, ends[:-1])
        return [part.reshape(shape) for part, shape in zip(parts, self.shapes, strict=True)]

    def from_stated(self, x: Any) -> np.ndarray:
        if self.shapes is None or not isinstance(x, list | tuple) or not x:
            return super().from_stated(x)
        return np.concatenate([np.ravel(part) for part in x])

    def as_minimisation(self, amounts: Floats) -> Self:
        """Also scale small rows up, since a solver takes coefficients near 1e-9 for zeros."""
        scaled = super().as_minimisation(amounts)
        if self.matrix.nnz == 0:
            return scaled
        largest = abs(self.matrix).max(axis=1).toarray().ravel()
        factor = np.ldexp(1.0, np.clip(1 - np.frexp(largest)[1], 0, 900))
        return replace(
            scaled,
            matrix=sparse.diags_array(factor) @ self.matrix,
            row_lower=factor * self.row_lower,
            row_upper=factor * self.row_upper,
        )

    def plain(self) -> dict[str, Any]:
        """The fields as JSON holds them.

        A key that most programs do not need is left out when unused, as it is in their checksums.
        """
        rare = {"shapes": self.shapes, "dependents": self.dependents and self.dependents.plain()}
        return {
            **super().plain(),
            **plain_matrix(self.matrix),
            "row_lower": plain_numbers(self.row_lower),
            "row_upper": plain_numbers(self.row_upper),
            **{key: value for key, value in rare.items() if value},
        }

    @classmethod
    def from_plain(cls, data: Mapping[str, Any], uncertainty: Uncertainty, **further: Any) -> Self:
        return cls(
            uncertainty=uncertainty,
            matrix=matrix_from_plain(data, len(uncertainty.lower) + len(data.get("certain", ()))),
            row_lower=with_infinity(data["row_lower"], -np.inf),
            row_upper=with_infinity(data["row_upper"], np.inf),
            sense=data["sense"],
            names=None if data["names"] is None else tuple(data["names"]),
            shape=None if data["shape"] is None else tuple(data["shape"]),
            shapes=tuple(map(tuple, data["shapes"])) if "shapes" in data else None,
            dependents=Dependents.from_plain(data["dependents"]) if "dependents" in data else None,
            **further,
        )

    @cached_property
    def row_tolerance(self) -> Floats:
        return row_tolerance(self.matrix)

    def label(self, index: int) -> int | str:
        return index if self.names is None else self.names[index]

    def describe(self, index: int) -> str:
        return f"variable {self.label(index)!r}"

    def vector(self, labels: Any) -> Mask:
        """The inverse of `labels`, which skips the names of `dependents`.

        A user's list may name a variable that is fixed, such as a modelling tool's constant.
        """
        others = self.dependents.shapes if self.dependents else ()
        return super().vector(
            each for each in labels if not (isinstance(each, str) and each in others)
        )

    def broken_row(self, activity: Floats, rows: Mask | bool = True) -> str | None:
        excess = np.maximum(self.row_lower - activity, activity - self.row_upper)
        broken = np.flatnonzero((excess > self.row_tolerance) & rows)
        if len(broken) == 0:
            return None
        row = broken[0]
        return (
            f"constraint {row} (counting from 0) has the value {activity[row]:.15g}, "
            f"outside [{self.row_lower[row]:.15g}, {self.row_upper[row]:.15g}]"
        )
