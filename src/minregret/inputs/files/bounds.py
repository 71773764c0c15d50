"""Which of a model's variables are 0-1, and their bounds as rows, which is all a program has."""

from dataclasses import replace
from typing import Any

import numpy as np
from scipy import sparse

from minregret.core.arrays import Floats, Mask
from minregret.core.problem import Sense
from minregret.kinds.program.problem import BinaryProgram
from minregret.solvers.duality import ROUNDING
from minregret.solvers.model import LinearModel
from minregret.uncertainty.intervals import stated

PROPAGATIONS = 3


def is_binary(model: LinearModel) -> Mask:
    fixed = (model.lower == model.upper) & np.isin(model.lower, (0, 1))
    return fixed | (model.integer & (model.lower > -1) & (model.upper < 2))


def non_binary(model: LinearModel) -> tuple[int, str] | None:
    """The first variable that can take a value other than 0 and 1, and what it is."""
    if (binary := is_binary(model)).all():
        return None
    column = int(binary.argmin())
    kind = "a general integer" if model.integer[column] else "continuous"
    span = f"[{model.lower[column]:g}, {model.upper[column]:g}]"
    reason = "the worst scenario is known only for those"
    return column, f"is {kind} in {span}: only 0-1 variables can have intervals, as {reason}"


def with_implied_bounds(model: LinearModel, columns: Mask) -> LinearModel:
    """Integers among `columns` get the bounds that single rows imply, as x ≥ 0 and x + y ≤ 1 do."""
    for _ in range(PROPAGATIONS):
        if not (doubtful := columns & model.integer & ~is_binary(model)).any():
            break
        lower, upper = _implied(model)
        lower, upper = np.ceil(lower - 1e-9), np.floor(upper + 1e-9)
        lower, upper = np.where(doubtful, [lower, upper], [model.lower, model.upper])
        model = replace(model, lower=lower + 0.0, upper=upper)
    return model


def _implied(model: LinearModel) -> tuple[Floats, Floats]:
    cells = sparse.vstack([model.matrix, -model.matrix]).tocoo()
    cells.eliminate_zeros()
    sides, rows, columns = np.append(model.row_upper, -model.row_lower), cells.row, cells.col
    least = cells.data * np.where(cells.data > 0, model.lower[columns], model.upper[columns])
    is_open, least = np.isinf(least), np.where(np.isinf(least), 0, least)
    room = (sides - np.bincount(rows, least, len(sides)))[rows] + least
    room += ROUNDING * (abs(sides) + np.bincount(rows, abs(least), len(sides)))[rows]
    room[np.bincount(rows, is_open, len(sides))[rows] > is_open] = np.inf
    lower, upper, limits = model.lower.copy(), model.upper.copy(), room / cells.data
    np.fmin.at(upper, columns[cells.data > 0], limits[cells.data > 0])
    np.fmax.at(lower, columns[cells.data < 0], limits[cells.data < 0])
    return lower, upper


def rows_of_bounds(model: LinearModel, size: int) -> dict[str, Any]:
    """The rows, and one more for each bound that rules out 0 or 1 in the first `size` columns."""
    identity = sparse.eye_array(len(model.cost), format="csr")
    ones, zeros = np.flatnonzero(model.lower[:size] > 0), np.flatnonzero(model.upper[:size] < 1)
    return {
        "matrix": sparse.vstack([model.matrix, identity[ones], identity[zeros]]),
        "row_lower": np.r_[
            model.row_lower, np.ceil(model.lower[ones]), np.full(len(zeros), -np.inf)
        ],
        "row_upper": np.r_[
            model.row_upper, np.full(len(ones), np.inf), np.floor(model.upper[zeros])
        ],
    }


def binary_program(
    model: LinearModel,
    sense: Sense,
    lower: Floats,
    upper: Floats,
    *,
    names: tuple[str, ...] | None = None,
    shape: tuple[int, ...] | None = None,
    **further: Any,
) -> BinaryProgram:
    fields = rows_of_bounds(model, len(lower)) | further
    return BinaryProgram(**stated(sense, lower, upper), names=names, shape=shape, **fields)
