"""The one rule for when a floating-point solver's word counts as a proof.

SCIP and HiGHS compare numbers within tolerances. Where a model's numbers are large, or differ only
in their last digits, they call feasible models infeasible and wrong points optimal. So what they
say of a model (optimal, a bound, infeasible) counts only if the model `is_moderate`.

Any other claim is ours, and rests on none of their tolerances: it comes from `duality.dual_bound`,
from the compiled search, or from `ExactSearch`. `Mip` applies the rule to every integer model.
"""

from dataclasses import replace

import numpy as np
from scipy import sparse

from minregret.core.arrays import Floats, Mask
from minregret.core.scaling import are_moderate_costs
from minregret.solvers.model import LinearModel, row_tolerance, size_range
from minregret.solvers.tightening import implied_bounds

LARGEST_WEIGHT = 1e5  # the largest coefficient, in units of its row's last digit
LARGEST_SWITCH = 1e6  # the largest coefficient of any column, such as M in y ≤ M x
WIDEST_RATIO = 1e8  # the largest ratio of two coefficients in one row
# The least size of a side or bound other than zero, and the largest value that the model may force
# or an integer column may take.
SMALLEST_VALUE, LARGEST_VALUE = 1e-5, 1e7


def is_moderate(model: LinearModel, amounts: Mask | None = None) -> bool:
    """Whether the model's numbers are mild enough for a floating-point solver to be trusted.

    `amounts` marks the columns that are sums of costs. Their rows hold costs too, and so are exempt
    from most of the limits.
    """
    rest = model if amounts is None else _without(model, amounts)
    weights = abs(model.matrix[:, ~model.integer])
    least, largest = size_range(rest.matrix)
    sides = np.abs([rest.row_lower, rest.row_upper])[:, ~rest.is_integer_row]
    ends = np.abs([rest.lower, rest.upper])[:, ~rest.integer]
    return bool(
        are_moderate_costs(model.cost)
        and weights.data.max(initial=0) <= LARGEST_WEIGHT
        and not _is_fine(rest.matrix[:, rest.integer]).any()
        and (largest <= LARGEST_SWITCH).all()
        and (largest <= WIDEST_RATIO * least).all()
        and not _binds_beyond(rest, LARGEST_VALUE)
        and not any(((v > 0) & (v < SMALLEST_VALUE)).any() for v in (sides, ends))
    )


def is_moderate_point(model: LinearModel, point: Floats) -> bool:
    """Whether a solution's integer values, and their costs, are small enough to be trusted.

    The model alone does not show how large an integer without tight bounds will get.
    """
    values = np.rint(point[model.integer])
    is_small = abs(values).max(initial=0) <= LARGEST_VALUE
    return bool(is_small and are_moderate_costs(model.cost[model.integer] * values))


def has_near_misses(model: LinearModel, amounts: Mask) -> bool:
    """Whether the model has so many digits that a point may break a row by under a tolerance."""
    rest = _without(model, amounts)
    numbers = np.r_[rest.matrix.data, rest.row_lower, rest.row_upper, rest.lower, rest.upper, 1]
    return bool(_is_fine(sparse.csr_array(numbers[None, np.isfinite(numbers)])).any())


def coarsened(model: LinearModel) -> LinearModel:
    """A relaxation, in which the rows of integer columns have no more digits than the rule allows.

    Coefficients are rounded, and the sides give way by as much as that can change a row's sum.
    """
    matrix, largest = model.matrix, size_range(model.matrix)[1]
    rows = model.is_integer_row & (_is_fine(matrix) | (largest > LARGEST_WEIGHT))
    if not rows.any():
        return model
    factors = np.where(rows, LARGEST_WEIGHT / np.where(rows, largest, 1), 1.0)
    scaled = sparse.csr_array(sparse.diags_array(factors) @ matrix)
    rounded, errors = scaled.copy(), scaled.copy()
    rounded.data = np.where(rows[scaled.tocoo().row], np.rint(scaled.data), scaled.data)
    errors.data = rounded.data - scaled.data
    errors.eliminate_zeros()
    rounded.eliminate_zeros()
    lower, upper = implied_bounds(model)
    least, most = replace(model, matrix=errors, lower=lower, upper=upper).activity_range()
    room = factors * row_tolerance(matrix) + 0.01  # for the rounding errors of these lines
    row_lower = np.ceil(factors * model.row_lower + least - room)
    row_upper = np.floor(factors * model.row_upper + most + room)
    return replace(
        model,
        matrix=rounded,
        row_lower=np.where(rows, row_lower, model.row_lower),
        row_upper=np.where(rows, row_upper, model.row_upper),
    )


def _without(model: LinearModel, columns: Mask) -> LinearModel:
    """The model without these columns, and without the rows in which they occur."""
    return model.on_rows(abs(model.matrix) @ columns == 0).on(~columns)


def _is_fine(matrix: sparse.csr_array) -> Mask:
    """The rows whose entries differ in size, and have digits beyond `LARGEST_WEIGHT`."""
    rows, (least, largest) = matrix.tocoo().row, size_range(matrix)
    digits = abs(matrix.data) * 10 ** np.floor(np.log10(LARGEST_WEIGHT / largest[rows]))
    has_more = abs(digits - np.rint(digits)) > 1e-15 * digits
    return (np.bincount(rows, has_more, len(largest)) > 0) & (least < largest)


def _binds_beyond(model: LinearModel, value: float) -> bool:
    """Whether some side or bound forces a row's sum or a column to exceed `value` in size.

    Only a limit that excludes zero can do so. Other large limits may never be reached.
    """
    lower, upper = np.append(model.row_lower, model.lower), np.append(model.row_upper, model.upper)
    return bool((lower > value).any() or (upper < -value).any())
