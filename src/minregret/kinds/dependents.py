"""What a model has besides its 0-1 variables: other variables by name, and a constant cost."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import sparse

from minregret.core.arrays import Floats, plain_numbers
from minregret.errors import InputError


@dataclass(frozen=True, eq=False)
class Dependents:
    """The user's named variables that are not 0-1, as functions of the columns that we solve for.

    Their entries, flattened row by row, are `offsets` + `matrix` times those columns.
    """

    shapes: Mapping[str, tuple[int, ...]]
    matrix: sparse.csr_array
    offsets: Floats
    constant: float

    def values(self, columns: Floats) -> dict[str, Any]:
        """Each variable's value at these columns: a number for a scalar, and otherwise an array."""
        entries, start, values = self.matrix @ columns + self.offsets + 0.0, 0, {}
        numbers = plain_numbers(entries)
        for name, shape in self.shapes.items():
            end = start + math.prod(shape)
            values[name] = entries[start:end].reshape(shape) if shape else numbers[start]
            start = end
        return values

    @property
    def entries(self) -> list[str]:
        """The name of each entry of the variables, such as served[0, 2]."""
        shapes = self.shapes.items()
        return [f"{name}{list(at) or ''}" for name, shape in shapes for at in np.ndindex(shape)]

    def name_of(self, column: int) -> str:
        """The name of the entry that this column holds.

        This is only for models in which no variable has been replaced by a formula.
        """
        places = self.matrix[:, [column]].nonzero()[0]
        return self.entries[places[0]] if len(places) else f"column {column}"

    def columns(self, values: Mapping[str, Any]) -> dict[int, float]:
        """The inverse of `values`, for some of the variables: each one's column and value.

        Like `name_of`, this is only for models in which no variable has been replaced by a formula.
        """
        given, places = flattened(values), dict(zip(self.entries, self.matrix.indices, strict=True))
        if unknown := [name for name in given if name not in places]:
            raise InputError(
                f"the plan has a value for {unknown[0]!r}, which is not in the problem"
            )
        return {int(places[name]): value for name, value in given.items()}

    def plain(self) -> dict[str, Any]:
        numbers = {"offsets": plain_numbers(self.offsets), "constant": self.constant}
        shapes = {"shapes": list(self.shapes.items()), "width": self.matrix.shape[1]}
        return shapes | numbers | plain_matrix(self.matrix)

    @classmethod
    def from_plain(cls, data: Mapping[str, Any]) -> "Dependents":
        shapes = {name: tuple(shape) for name, shape in data["shapes"]}
        matrix = matrix_from_plain(data, data["width"])
        return cls(shapes, matrix, np.array(data["offsets"], dtype=np.float64), data["constant"])


def flattened(values: Mapping[str, Any]) -> dict[str, float]:
    """The values with each array split into its numbers, under names such as served[0, 2]."""
    try:
        arrays = {name: np.asarray(value, dtype=np.float64) for name, value in values.items()}
    except (TypeError, ValueError):
        raise InputError("the values of a plan must be numbers") from None
    return {
        f"{name}{list(at) or ''}": float(number)
        for name, array in arrays.items()
        for at, number in np.ndenumerate(array)
    }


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
