"""From a model with bounds on its variables to a 0-1 program, which has only rows."""

import numpy as np
from scipy import sparse

from minregret.arrays import Floats
from minregret.problems.program import BinaryProgram, Sense
from minregret.solvers.model import LinearModel


def non_binary(model: LinearModel) -> tuple[int, str] | None:
    """The first variable that can take a value other than 0 and 1, and what it is."""
    fixed = (model.lower == model.upper) & np.isin(model.lower, (0, 1))
    binary = fixed | (model.integer & (model.lower > -1) & (model.upper < 2))
    if binary.all():
        return None
    column = int(binary.argmin())
    kind = "a general integer" if model.integer[column] else "continuous"
    span = f"[{model.lower[column]:g}, {model.upper[column]:g}]"
    return column, f"is {kind} in {span}: every variable must be binary"


def binary_program(
    model: LinearModel,
    sense: Sense,
    lower: Floats,
    upper: Floats,
    *,
    names: tuple[str, ...] | None = None,
    shape: tuple[int, ...] | None = None,
) -> BinaryProgram:
    """The model's rows, and one more for each bound that rules out 0 or 1."""
    identity = sparse.eye_array(len(lower), format="csr")
    ones, zeros = np.flatnonzero(model.lower > 0), np.flatnonzero(model.upper < 1)
    return BinaryProgram.with_sense(
        sense,
        lower=lower,
        upper=upper,
        matrix=sparse.vstack([model.matrix, identity[ones], identity[zeros]]),
        row_lower=np.r_[model.row_lower, np.ceil(model.lower[ones]), np.full(len(zeros), -np.inf)],
        row_upper=np.r_[model.row_upper, np.full(len(ones), np.inf), np.floor(model.upper[zeros])],
        names=names,
        shape=shape,
    )
