"""What single rows imply about a model. Every step allows for its rounding errors."""

from dataclasses import replace

import numpy as np
from scipy import sparse

from minregret.core.arrays import Floats
from minregret.solvers.duality import ROUNDING
from minregret.solvers.model import LinearModel, row_tolerance

PASSES = 3


def implied_bounds(model: LinearModel) -> tuple[Floats, Floats]:
    """The columns' bounds, tightened by what each row allows given the other columns' bounds."""
    cells, sides = _upper_limits(model)
    rows, columns, is_plus = cells.row, cells.col, cells.data > 0
    sides += np.tile(row_tolerance(model.matrix), 2)
    lower, upper, count = model.lower.copy(), model.upper.copy(), len(sides)
    share = ROUNDING + 2.0**-52 * np.bincount(rows, minlength=count)
    for _ in range(PASSES):
        least = cells.data * np.where(is_plus, lower[columns], upper[columns])
        is_open, least = np.isinf(least), np.where(np.isinf(least), 0, least)
        error = share * (abs(sides) + np.bincount(rows, abs(least), count))
        room = (sides - np.bincount(rows, least, count) + error)[rows] + least
        room[np.bincount(rows, is_open, count)[rows] > is_open] = np.inf
        np.fmin.at(upper, columns[is_plus], (room / cells.data)[is_plus])
        np.fmax.at(lower, columns[~is_plus], (room / cells.data)[~is_plus])
        lower, upper = np.where(model.integer, [np.ceil(lower), np.floor(upper)], [lower, upper])
    # Bounds that cross show that there is no solution, which is the solver's to report.
    return (model.lower, model.upper) if (lower > upper).any() else (lower, upper)


def sufficient_bounds(model: LinearModel) -> tuple[Floats, Floats]:
    """`implied_bounds`, and limits for the columns that gain nothing beyond what their rows ask.

    A shortage with a price is such a column. Moving it back to that limit breaks no row and raises
    no cost, so all values of the integer columns keep their cheapest completion.
    """
    lower, upper = implied_bounds(model)
    cells, sides = _upper_limits(model)
    rows, columns, is_plus = cells.row, cells.col, cells.data > 0
    most = cells.data * np.where(is_plus, upper[columns], lower[columns])
    is_open, most = np.isinf(most), np.where(np.isinf(most), 0, most)
    error = 1e-9 * (abs(sides) + np.bincount(rows, abs(most), len(sides)))
    with np.errstate(invalid="ignore"):  # a row without a limit asks for nothing
        excess = (np.bincount(rows, most, len(sides)) - sides + error)[rows] - most
    excess[np.bincount(rows, is_open, len(sides))[rows] > is_open] = np.inf
    asked, has_limit = -excess / cells.data, np.isfinite(sides[rows])
    highest, lowest = lower.copy(), upper.copy()
    np.maximum.at(highest, columns[has_limit & ~is_plus], asked[has_limit & ~is_plus])
    np.minimum.at(lowest, columns[has_limit & is_plus], asked[has_limit & is_plus])
    has_one_end = ~model.integer & (np.isinf(lower) != np.isinf(upper))
    return (
        np.where(has_one_end & np.isinf(lower) & (model.cost <= 0), lowest, lower),
        np.where(has_one_end & np.isinf(upper) & (model.cost >= 0), highest, upper),
    )


def _upper_limits(model: LinearModel) -> tuple[sparse.coo_array, Floats]:
    """Each row and its negation, with their upper limits."""
    cells = sparse.vstack([model.matrix, -model.matrix]).tocoo()
    cells.eliminate_zeros()
    return cells, np.append(model.row_upper, -model.row_lower)


def with_small_switches(model: LinearModel, beyond: float) -> LinearModel:
    """The same solutions, with each M in a row like y ≤ M x as small as the other rows allow.

    Only whole coefficients of 0-1 columns `beyond` this size change.
    """
    rows, columns, entries = model.matrix.tocoo().row, model.matrix.indices, model.matrix.data
    is_binary = model.integer & (model.lower == 0) & (model.upper == 1)
    sign = np.where(np.isinf(model.row_lower), 1.0, -1.0)  # turns each row into an upper limit
    side = np.where(sign > 0, model.row_upper, -model.row_lower)
    is_open = (np.isinf(model.row_lower) ^ np.isinf(model.row_upper)) & (side == np.rint(side))
    may_change = (abs(entries) > beyond) & (entries == np.rint(entries))
    may_change &= is_binary[columns] & is_open[rows]
    if not may_change.any():
        return model
    lower, upper = np.where(is_binary, [model.lower, model.upper], implied_bounds(model))
    signed = sign[rows] * entries
    most = np.ceil(signed * np.where(signed > 0, upper[columns], lower[columns]))
    is_exact = np.bincount(rows, abs(most), len(side)) + abs(side) < 2.0**52
    most, side = np.where(is_exact[rows], most, 0), np.where(is_exact, side, 0)
    excess = np.maximum(np.bincount(rows, most, len(side)) - side, 0)[rows] + 1
    # Where x relaxes its row by more than any point exceeds it, that excess will do.
    cut = np.where(may_change & is_exact[rows], np.maximum(abs(entries) - excess, 0), 0)
    shift = sign * np.bincount(rows, cut * (signed > 0), len(side))
    matrix = model.matrix.copy()
    matrix.data = entries - np.sign(entries) * cut
    return replace(
        model, matrix=matrix, row_lower=model.row_lower - shift, row_upper=model.row_upper - shift
    )
