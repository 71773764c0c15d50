"""From a linear model to a program: a pure one if x settles the other variables, or else mixed."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from minregret.core.arrays import Floats, Indices
from minregret.core.problem import Sense
from minregret.errors import InputError
from minregret.inputs.files.bounds import binary_program, rows_of_bounds
from minregret.inputs.files.substitution import substituted
from minregret.kinds.dependents import Dependents
from minregret.kinds.linear import MAX_COEFFICIENT, LinearProgram
from minregret.kinds.mixed.problem import MixedProgram
from minregret.solvers.model import LinearModel
from minregret.uncertainty.intervals import stated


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
    if len(model.cost) == size:
        layout["dependents"] = dependents if others or constant else None
        return binary_program(model, sense, lower, upper, **layout)
    return MixedProgram(
        certain=sign * model.cost[size:] + 0.0,
        least=model.lower[size:],
        most=model.upper[size:],
        integer=model.integer[size:],
        dependents=dependents,
        **stated(sense, lower, upper),
        **rows_of_bounds(model, size),
        **layout,
    )
