"""What a model has besides its 0-1 variables: other variables by name, and a constant cost."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import sparse

from minregret.core.arrays import Floats
from minregret.core.problem import plain_numbers


@dataclass(frozen=True, eq=False)
class Dependents:
    """Their entries, row by row, are `offsets` + `matrix` times the columns solved for."""

    shapes: Mapping[str, tuple[int, ...]]
    matrix: sparse.csr_array
    offsets: Floats
    constant: float

    def values(self, columns: Floats) -> dict[str, Any]:
        """A number for each scalar, and an array for any other."""
        entries, start, values = self.matrix @ columns + self.offsets + 0.0, 0, {}
        numbers = plain_numbers(entries)
        for name, shape in self.shapes.items():
            end = start + math.prod(shape)
            values[name] = entries[start:end].reshape(shape) if shape else numbers[start]
            start = end
        return values

    def plain(self) -> dict[str, Any]:
        numbers = {"offsets": plain_numbers(self.offsets), "constant": self.constant}
        shapes = {"shapes": list(self.shapes.items()), "width": self.matrix.shape[1]}
        return shapes | numbers | plain_matrix(self.matrix)

    @classmethod
    def from_plain(cls, data: Mapping[str, Any]) -> "Dependents":
        shapes = {name: tuple(shape) for name, shape in data["shapes"]}
        matrix = matrix_from_plain(data, data["width"])
        return cls(shapes, matrix, np.array(data["offsets"], dtype=np.float64), data["constant"])


def plain_matrix(matrix: sparse.csr_array) -> dict[str, Any]:
    return {
        "row_starts": matrix.indptr.tolist(),
        "columns": matrix.indices.tolist(),
        "coefficients": plain_numbers(matrix.data),
    }


def matrix_from_plain(data: Mapping[str, Any], width: int) -> sparse.csr_array:
    parts = data["coefficients"], data["columns"], data["row_starts"]
    matrix = sparse.csr_array(parts, shape=(len(data["row_starts"]) - 1, width), dtype=np.float64)
    matrix.check_format()
    return matrix
