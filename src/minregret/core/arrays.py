"""Names for the array types that the package passes around."""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Indices: TypeAlias = NDArray[np.int64]
Mask: TypeAlias = NDArray[np.bool_]


def plain_numbers(values: Floats) -> list[float | None]:
    """The values as JSON holds them: integers without a decimal point, and None for infinity."""
    return [int(v) if v.is_integer() else None if abs(v) == np.inf else v for v in values.tolist()]


def with_infinity(bounds: list[float | None], infinity: float) -> Floats:
    """The inverse of `plain_numbers`."""
    return np.array([infinity if bound is None else bound for bound in bounds], dtype=np.float64)
