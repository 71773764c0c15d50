"""From a linear model to a program, which is pure if its 0-1 variables determine all others."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from scipy import sparse

from minregret.core.arrays import Floats, Indices, Mask
from minregret.core.problem import Sense
from minregret.errors import InputError
from minregret.inputs.files.costs import Costs
from minregret.inputs.files.substitution import Substituted, substituted
from minregret.kinds.amounts.problem import AmountsProgram
from minregret.kinds.dependents import Dependents
from minregret.kinds.linear import MAX_COEFFICIENT, LinearProgram
from minregret.kinds.mixed.problem import MixedProgram
from minregret.kinds.program.problem import BinaryProgram
from minregret.solvers.model import LinearModel
from minregret.solvers.tightening import implied_bounds

Rows = Sequence[int]  # of a model


def with_bounds(
    model: LinearModel,
    uncertain: Mask,
    refusal: Callable[[int, str], InputError],
    plan_only: Rows = (),
) -> LinearModel:
    """The model, with the bounds that its rows imply for the `uncertain` columns.

    For example, x ≥ 0 and x + y ≤ 1 make an integer x 0-1. If such a column still lacks a finite
    bound, `refusal` makes the error from the column and the end of a sentence about it.
    """
    if (doubtful := uncertain & ~is_binary(model)).any():
        shared = model.on_rows(np.setdiff1d(np.arange(len(model.row_lower)), plan_only).astype(int))
        implied, own = np.array(implied_bounds(shared)), np.array([model.lower, model.upper])
        is_taken = doubtful & (model.integer | np.isinf(own))
        lower, upper = np.where(is_taken, _tidy_bounds(implied), own)
        model = replace(model, lower=lower + 0.0, upper=upper)
    if (faulty := uncertain & (np.isinf(model.lower) | np.isinf(model.upper))).any():
        side = "upper" if model.upper[column := int(faulty.argmax())] == np.inf else "lower"
        fault = (
            f"has an uncertain cost and no {side} bound, stated or implied by a row: give it one"
        )
        raise refusal(column, fault)
    return model


def _tidy_bounds(bounds: Floats) -> Floats:
    """Round the bounds that miss a round number only by the allowance for rounding errors."""
    rounded = np.round(bounds, 6)
    return np.where(np.isclose(bounds, rounded, rtol=1e-10, atol=1e-10), rounded, bounds)


def named_program(
    model: LinearModel,
    sense: Sense,
    costs: Costs,
    names: tuple[str, ...] | None,
    plan_only: Rows = (),
) -> LinearProgram:
    """The model as a program. `costs` has a row for each column, and replaces the model's costs."""
    is_x = is_binary(model) & (model.integer | costs.is_uncertain)
    if not (is_x | costs.is_uncertain).any():
        raise InputError("the model has no 0-1 variable and no uncertain cost")
    x = np.flatnonzero(is_x)
    if names is None and not is_x[: len(x)].all():  # positions in x would not be the columns'
        names = tuple(map(str, range(len(is_x))))
    others = {names[j] if names else str(j): np.array(j) for j in np.flatnonzero(~is_x)}
    own = names and tuple(names[j] for j in x)
    return program_of(model, sense, x, costs, others, plan_only, names=own)


def program_of(
    model: LinearModel,
    sense: Sense,
    x: Indices,
    costs: Costs,
    others: Mapping[str, Indices],
    plan_only: Rows = (),
    **layout: Any,
) -> LinearProgram:
    """The model as a program whose 0-1 variables are the columns `x`.

    `others` maps each further variable's name to its columns, in the variable's shape. `costs` has
    a row for each column, and the model's offset has the same sense as `costs`.
    """
    size, sign = len(x), -1.0 if sense == "max" else 1.0
    order = np.append(x, np.setdiff1d(np.arange(len(model.cost)), x)).astype(np.int64)
    model, costs = replace(model, cost=costs.ends[0]).on(order), costs.on(order)
    named = np.argsort(order)[[column for each in others.values() for column in each.ravel()]]
    if not np.isfinite(np.r_[model.cost[size:], model.offset, model.matrix.data]).all():
        raise InputError("a cost or a coefficient is NaN or infinite")
    if (abs(model.matrix.data) > MAX_COEFFICIENT).any():
        raise InputError(f"a coefficient is beyond {MAX_COEFFICIENT:g}")
    is_own = np.isin(np.arange(len(model.row_lower)), plan_only)
    own, model = model.on_rows(is_own), model.on_rows(~is_own) if is_own.any() else model
    has_amounts = costs.is_uncertain[size:].any() or own.matrix[:, size:].count_nonzero() > 0
    has_amounts |= "shown" in layout  # then `Result.x` holds some of the other variables
    reduced = Substituted.of(model) if has_amounts else substituted(model, size)
    model, shapes = reduced.model, {name: each.shape for name, each in others.items()}
    constant = sign * float(model.offset) + 0.0
    dependents = Dependents(shapes, reduced.matrix[named], reduced.offsets[named], constant)
    fields = _rows_and_bounds(model, size) | layout
    fields |= costs.on(np.arange(len(order) if has_amounts else size)).fields(sense)
    fields["plan_rows"] = tuple(map(own.row, range(is_own.sum())))
    if len(model.cost) == size:
        return BinaryProgram(dependents=dependents if others or constant else None, **fields)
    fields |= {"least": model.lower[size:], "most": model.upper[size:], "dependents": dependents}
    if has_amounts:
        return AmountsProgram(integer=model.integer[size:], **fields)
    return MixedProgram(
        certain=sign * model.cost[size:] + 0.0, integer=model.integer[size:], **fields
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
