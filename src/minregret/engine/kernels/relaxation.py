"""A node's linear relaxation: rows join the tableau when violated, and the bound is proven anew."""

from typing import Any

from minregret.core.arrays import Floats
from minregret.engine.kernels.compiling import kernel, subroutine
from minregret.engine.kernels.simplex import dual_simplex
from minregret.engine.kernels.storage import Box, Costs, Matrix, Point, Scratch, Tableau
from minregret.engine.kernels.tableau import (
    add_multiple,
    append_row,
    copy_into,
    drop_slack_rows,
    reset,
)
from minregret.solvers.duality import ROUNDING

VIOLATION = 1e-6
ROWS_A_ROUND, CUTS_A_ROUND = 20, 3
MOST_ROUNDS = 2000


@subroutine
def relax(
    t: Tableau, box: Box, matrix: Matrix, costs: Costs, point: Point, scratch: Scratch, state: Any
) -> float:
    """A proven bound for the node. A tableau that has drifted from the model is built again."""
    bound = 0.0
    for attempt in range(2):
        if attempt or t.node.lost:
            reset(t, box, costs.perturbed)
        row, multiplier = -1, 0.0
        for _ in range(MOST_ROUNDS):
            row, multiplier = dual_simplex(t, box, scratch, state, 100 + 20 * t.node.rows)
            read_solution(t, box, point.x)
            if t.node.objective > state.cutoff + state.margin:
                break
            _update_activities(matrix, point, state)
            if not _add_violated_rows(t, box, matrix, point, scratch, state):
                break
        state.ray_row, state.ray = row, multiplier
        bound = proven_bound(t, box, matrix, costs.true, point.reduced, state, row, multiplier)
        if bound > state.cutoff or t.node.objective - bound < state.margin:
            return bound
        t.node.lost = 1
    return bound


@kernel
def proven_bound(
    t: Tableau,
    box: Box,
    matrix: Matrix,
    costs: Floats,
    reduced: Floats,
    state: Any,
    extra_row: int,
    extra_multiplier: float,
) -> float:
    """The Lagrangian bound of the tableau's multipliers y, from the model's own numbers.

    c·x = y·(A x) + (c - yA)·x for any y, and each term has a least value within the box.
    """
    size = len(costs)
    copy_into(reduced, costs, size)
    bound = magnitude = 0.0
    for column in range(t.node.columns + (extra_row >= 0)):
        extra = column == t.node.columns
        variable = t.basic[extra_row] if extra else t.nonbasic[column]
        if variable < size:
            continue
        multiplier, row = extra_multiplier if extra else t.reduced[column], variable - size
        bound += price_row(box, matrix, reduced, state, row, multiplier)
        magnitude += abs(multiplier) * matrix.size[row]
    return priced_bound(box, reduced, state, bound, magnitude)


@kernel
def price_row(
    box: Box, matrix: Matrix, reduced: Floats, state: Any, row: int, multiplier: float
) -> float:
    """Take a multiple of the row from the reduced costs, and return the least that it can be."""
    size, fixed_rows = len(reduced), len(matrix.tolerance)
    if row < fixed_rows:
        for entry in range(matrix.row_start[row], matrix.row_start[row + 1]):
            reduced[matrix.row_column[entry]] -= multiplier * matrix.row_value[entry]
        state.work += 4 * (matrix.row_start[row + 1] - matrix.row_start[row])
    else:
        add_multiple(reduced, -multiplier, matrix.cuts[row - fixed_rows], size)
        matrix.last_use[row - fixed_rows] = state.work
        state.work += size
    return min(multiplier * box.lower[size + row], multiplier * box.upper[size + row])


@kernel
def priced_bound(box: Box, reduced: Floats, state: Any, bound: float, magnitude: float) -> float:
    """Add the variables' terms to those of the rows, and allow for rounding."""
    for variable in range(len(reduced)):
        least, most = (
            reduced[variable] * box.lower[variable],
            reduced[variable] * box.upper[variable],
        )
        bound += least if least < most else most
        magnitude += abs(least) + abs(most)
    state.work += 10 * len(reduced)
    bound -= ROUNDING * magnitude
    return bound if abs(bound) < 1e300 else -1e300


@kernel
def read_solution(t: Tableau, box: Box, x: Floats) -> None:
    copy_into(x, box.lower, len(x))
    for column in range(t.node.columns):
        if t.span[column] < 0 and t.nonbasic[column] < len(x):
            x[t.nonbasic[column]] = box.upper[t.nonbasic[column]]
    for row in range(t.node.rows):
        if t.basic[row] < len(x):
            x[t.basic[row]] = t.value[row]


@kernel
def _update_activities(matrix: Matrix, point: Point, state: Any) -> None:
    """Only the variables that have moved since the last count cost any time."""
    activity, of_cuts = point.activity, point.activity[len(matrix.tolerance) :]
    for variable in range(len(point.x)):
        change = point.x[variable] - point.counted[variable]
        if change == 0:
            continue
        point.counted[variable] = point.x[variable]
        start, end = matrix.column_start[variable], matrix.column_start[variable + 1]
        for entry in range(start, end):
            activity[matrix.column_row[entry]] += change * matrix.column_value[entry]
        add_multiple(of_cuts, change, matrix.cuts_by_column[variable], state.cut_count)
        state.work += 4 * (end - start) + state.cut_count


@kernel
def _add_violated_rows(
    t: Tableau, box: Box, matrix: Matrix, point: Point, scratch: Scratch, state: Any
) -> bool:
    """Add a batch of the deepest violations, and say whether there were any."""
    size, fixed_rows = len(point.x), len(matrix.tolerance)
    lower, upper, count = box.lower[size:], box.upper[size:], 0
    for row in range(fixed_rows + state.cut_count):
        excess = max(lower[row] - point.activity[row], point.activity[row] - upper[row])
        if excess > VIOLATION:
            scratch.indices[count], scratch.scores[count] = row, excess * matrix.weight[row]
            count += 1
    state.work += 4 * (fixed_rows + state.cut_count + size)
    if count and t.node.rows + ROWS_A_ROUND > len(t.basic):
        drop_slack_rows(t, box, size, -1.0)
    cuts = 0
    for _ in range(min(count, ROWS_A_ROUND, len(t.basic) - t.node.rows)):
        best = 0
        for index in range(count):
            if scratch.scores[index] > scratch.scores[best]:
                best = index
        row, scratch.scores[best] = scratch.indices[best], -1.0
        if row < fixed_rows:
            entries = range(matrix.row_start[row], matrix.row_start[row + 1])
            for entry in entries:
                scratch.dense[matrix.row_column[entry]] = matrix.row_value[entry]
            append_row(t, size + row, point.activity[row], scratch.dense)
            for entry in entries:
                scratch.dense[matrix.row_column[entry]] = 0.0
        elif cuts < CUTS_A_ROUND:
            append_row(t, size + row, point.activity[row], matrix.cuts[row - fixed_rows])
            # Rows that bound θ are alike, so one often mends the others.
            cuts += state.is_master and matrix.cuts[row - fixed_rows, size - 1] != 0
        state.work += 8 * t.node.columns + count
    return count > 0


@kernel
def is_feasible(box: Box, matrix: Matrix, solution: Floats) -> bool:
    """This check of a 0-1 point shares nothing with the simplex method."""
    for row in range(len(matrix.tolerance)):
        activity, variable = 0.0, len(solution) + row
        for index in range(matrix.row_start[row], matrix.row_start[row + 1]):
            activity += matrix.row_value[index] * solution[matrix.row_column[index]]
        excess = max(box.lower[variable] - activity, activity - box.upper[variable])
        if excess > matrix.tolerance[row]:
            return False
    return True
