"""From a linear model to a program: a pure one if x settles the other variables, or else mixed."""

from collections import deque
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
from scipy import sparse

from minregret.arrays import Floats, Indices
from minregret.errors import InputError
from minregret.formats.bounds import binary_program, rows_of_bounds
from minregret.mixed.problem import MixedProgram
from minregret.problems.dependents import Dependents
from minregret.problems.intervals import Sense, as_costs
from minregret.problems.linear import LinearProgram
from minregret.solvers.blocks import selection
from minregret.solvers.model import LinearModel

MOST_CELLS = 5_000_000  # of the sums that replace variables
ROUNDING = 1e-13  # of the terms of a sum, below which it has cancelled

Sum = dict[int, tuple[float, float]]  # for each x, and for 1: its factor, and its absolute terms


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
    picked, shapes = (
        selection(named, len(order)),
        {name: each.shape for name, each in others.items()},
    )
    if not np.isfinite(np.r_[model.cost, model.offset, model.matrix.data]).all():
        raise InputError("a cost or a coefficient is NaN or infinite")
    if (settled := _as_sums_of_x(model, size)) is None:
        return MixedProgram(
            certain=sign * model.cost[size:] + 0.0,
            least=model.lower[size:],
            most=model.upper[size:],
            integer=model.integer[size:],
            dependents=Dependents(shapes, picked, np.zeros(len(named)), sign * model.offset + 0.0),
            **as_costs(sense, lower, upper),
            **rows_of_bounds(model, size),
            **layout,
        )
    sums, terms = settled
    offsets = sums[:, [size]].toarray().ravel()
    constant = sign * float(model.offset + model.cost @ offsets) + 0.0
    dependents = Dependents(shapes, picked @ sums[:, :size], picked @ offsets, constant)
    layout["dependents"] = dependents if others or constant else None
    return binary_program(_substituted(model, sums, terms), sense, lower, upper, **layout)


def _as_sums_of_x(model: LinearModel, size: int) -> list[sparse.csr_array] | None:
    """Each column as a linear function of x and 1, if bounds and equalities settle all of them.

    That is so for a modelling tool's constant, a range's slack, and the helpers of CVXPY's cumsum.
    A second matrix has the sizes of the terms, which tell how much rounding can explain.
    """
    width, matrix = len(model.cost), model.matrix.copy()
    matrix.eliminate_zeros()
    is_fixed = (model.lower == model.upper) & (
        ~model.integer | (model.lower == np.rint(model.lower))
    )
    sums: dict[int, Sum] = {column: {column: (1.0, 1.0)} for column in range(size)}
    sums |= {
        int(j): {size: (model.lower[j], abs(model.lower[j]))}
        for j in size + np.flatnonzero(is_fixed[size:])
    }
    is_open = np.ones(width, dtype=bool)
    is_open[list(sums)] = False
    if (is_open & model.integer).any():
        return None
    unknowns, by_column, cells = (matrix != 0) @ is_open.astype(np.int64), matrix.tocsc(), 0
    is_equality = model.row_lower == model.row_upper
    ready = deque(np.flatnonzero(is_equality & (unknowns == 1)))
    while ready and cells < MOST_CELLS:
        if unknowns[row := int(ready.popleft())] == 1:
            column, sums_to = _solved(matrix, row, model.row_lower[row], sums, size)
            sums[column], cells = sums_to, cells + len(sums_to)
            if model.cost[column] and set(sums_to) - {size}:
                return None  # its cost would have to enter the intervals
            rows = by_column.indices[by_column.indptr[column] : by_column.indptr[column + 1]]
            unknowns[rows] -= 1
            ready.extend(rows[is_equality[rows] & (unknowns[rows] == 1)])
    if len(sums) < width:
        return None
    values, rows, columns = zip(*((v, i, j) for i in sums for j, v in sums[i].items()), strict=True)
    shape = width, size + 1
    return [sparse.csr_array((each, (rows, columns)), shape) for each in np.transpose(values)]


def _solved(
    matrix: sparse.csr_array, row: int, side: float, sums: dict[int, Sum], one: int
) -> tuple[int, Sum]:
    """The row's only unknown column, and its sum."""
    entries = slice(matrix.indptr[row], matrix.indptr[row + 1])
    terms = dict(zip(matrix.indices[entries].tolist(), matrix.data[entries].tolist(), strict=True))
    unknown, total = (
        next(column for column in terms if column not in sums),
        {one: (side, abs(side))},
    )
    pivot = terms.pop(unknown)
    for column, coefficient in terms.items():
        for place, (factor, size) in sums[column].items():
            value, sizes = total.get(place, (0.0, 0.0))
            total[place] = value - coefficient * factor, sizes + abs(coefficient) * size
    return unknown, {place: (v / pivot, size / abs(pivot)) for place, (v, size) in total.items()}


def _substituted(
    model: LinearModel, sums: sparse.csr_array, terms: sparse.csr_array
) -> LinearModel:
    """The other columns' bounds become rows. A row that now says nothing goes."""
    size = sums.shape[1] - 1
    if size == len(model.cost):
        return model
    rows = sparse.vstack(
        [model.matrix, sparse.eye_array(len(model.cost), format="csr")[size:]], "csr"
    )
    matrix, noise = rows @ sums, ROUNDING * (abs(rows) @ terms)
    matrix = sparse.csr_array(matrix.multiply(abs(matrix) > noise))
    constants, slack = (each[:, [size]].toarray().ravel() for each in (matrix, noise))
    lower = np.append(model.row_lower, model.lower[size:]) - constants
    upper = np.append(model.row_upper, model.upper[size:]) - constants
    is_void = (abs(matrix[:, :size]).sum(axis=1) == 0) & (lower <= slack) & (upper >= -slack)
    lower, upper = (
        np.where(side == np.rint(side), side, side + sign * slack)
        for side, sign in ((lower, -1), (upper, 1))
    )
    kept = np.flatnonzero(~is_void & (np.isfinite(lower) | np.isfinite(upper)))
    model = replace(
        model.on(np.arange(size)), matrix=matrix[:, :size], row_lower=lower, row_upper=upper
    )
    return model.on_rows(kept)
