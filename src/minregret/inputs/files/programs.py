"""From a linear model to a program: a pure one if x settles the other variables, or else mixed."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np
from scipy import sparse

from minregret.core.arrays import Floats, Indices, Mask
from minregret.core.problem import Sense
from minregret.errors import InputError
from minregret.inputs.files.substitution import substituted
from minregret.kinds.dependents import Dependents
from minregret.kinds.linear import MAX_COEFFICIENT, LinearProgram
from minregret.kinds.mixed.problem import MixedProgram
from minregret.kinds.program.problem import BinaryProgram
from minregret.solvers.model import LinearModel
from minregret.solvers.tightening import implied_bounds
from minregret.uncertainty.intervals import stated


def with_binaries(
    model: LinearModel, uncertain: Mask, refusal: Callable[[int, str], InputError]
) -> LinearModel:
    """With the bounds that make the `uncertain` columns 0-1, as x ≥ 0 and x + y ≤ 1 do.

    `refusal` gets the first of them that can take another value, and the end of a sentence on it.
    """
    if (doubtful := uncertain & model.integer & ~is_binary(model)).any():
        lower, upper = np.where(doubtful, implied_bounds(model), [model.lower, model.upper])
        model = replace(model, lower=lower + 0.0, upper=upper)
    if (faulty := uncertain & ~is_binary(model)).any():
        column = int(faulty.argmax())
        kind = "a general integer" if model.integer[column] else "continuous"
        span = f"[{model.lower[column]:g}, {model.upper[column]:g}]"
        reason = (
            "only 0-1 variables can have intervals, as the worst scenario is known only for those"
        )
        raise refusal(column, f"is {kind} in {span}: {reason}")
    return model


def named_program(
    model: LinearModel, sense: Sense, uncertain: Mask, ends: Floats, names: tuple[str, ...] | None
) -> LinearProgram:
    """The `uncertain` columns have the two rows of `ends` in place of the model's costs."""
    x = np.flatnonzero(is_x := uncertain | (is_binary(model) & model.integer))
    if len(is_x) and not len(x):
        raise InputError("the model has no 0-1 variable, so none can have an interval")
    if names is None and not is_x[: len(x)].all():  # positions in x would not be the columns'
        names = tuple(map(str, range(len(is_x))))
    others = {names[j] if names else str(j): np.array(j) for j in np.flatnonzero(~is_x)}
    lower, upper = np.where(uncertain, ends, model.cost)[:, x]
    return program_of(
        model, sense, x, lower, upper, others, names=names and tuple(names[j] for j in x)
    )


def program_of(
    model: LinearModel,
    sense: Sense,
    x: Indices,
    lower: Floats,
    upper: Floats,
    others: Mapping[str, Indices],
    **layout: Any,
) -> LinearProgram:
    """The columns `x` have the intervals. `others` has the columns of each name, in its shape.

    The model's costs have the same sense as the intervals.
    """
    size, sign = len(x), -1.0 if sense == "max" else 1.0
    order = np.append(x, np.setdiff1d(np.arange(len(model.cost)), x))
    model = model.on(order)
    named = np.argsort(order)[[column for each in others.values() for column in each.ravel()]]
    if not np.isfinite(np.r_[model.cost, model.offset, model.matrix.data]).all():
        raise InputError("a cost or a coefficient is NaN or infinite")
    if (abs(model.matrix.data) > MAX_COEFFICIENT).any():
        raise InputError(f"a coefficient is beyond {MAX_COEFFICIENT:g}")
    reduced = substituted(model, size)
    model, shapes = reduced.model, {name: each.shape for name, each in others.items()}
    constant = sign * float(model.offset) + 0.0
    dependents = Dependents(shapes, reduced.matrix[named], reduced.offsets[named], constant)
    fields = stated(sense, lower, upper) | _rows_and_bounds(model, size) | layout
    if len(model.cost) == size:
        return BinaryProgram(dependents=dependents if others or constant else None, **fields)
    return MixedProgram(
        certain=sign * model.cost[size:] + 0.0,
        least=model.lower[size:],
        most=model.upper[size:],
        integer=model.integer[size:],
        dependents=dependents,
        **fields,
    )


def _rows_and_bounds(model: LinearModel, size: int) -> dict[str, Any]:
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


def is_binary(model: LinearModel) -> Mask:
    fixed = (model.lower == model.upper) & np.isin(model.lower, (0, 1))
    return fixed | (model.integer & (model.lower > -1) & (model.upper < 2))
