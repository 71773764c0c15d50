"""One linear row."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from minregret.core.arrays import Floats, Indices, Mask, plain_numbers, with_infinity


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

    def holds_at(self, point: Floats | Mask) -> bool:
        values = point[self.columns]
        total = (self.coefficients * values).sum()
        room = tolerance((abs(self.coefficients) * np.maximum(abs(values), 1)).sum())
        return bool(self.lower - room <= total <= self.upper + room)

    def plain(self) -> dict[str, Any]:
        sides = plain_numbers(np.array([self.lower, self.upper], dtype=np.float64))
        numbers = plain_numbers(self.coefficients)
        return {"columns": self.columns.tolist(), "coefficients": numbers, "sides": sides}

    @classmethod
    def from_plain(cls, data: Mapping[str, Any]) -> "Row":
        lower, upper = (with_infinity(data["sides"], end) for end in (-np.inf, np.inf))
        coefficients = np.array(data["coefficients"], dtype=np.float64)
        return cls(np.array(data["columns"], dtype=np.int64), coefficients, lower[0], upper[1])


def tolerance(size: Any) -> Any:
    """The violation that rounding explains in a row whose absolute terms add up to `size`.

    So 0.1 + 0.2 ≤ 0.3 holds, and integer rows are exact.
    """
    return np.minimum(1e-12 * size, 1e-3)
