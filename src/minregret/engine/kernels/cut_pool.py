"""The pool of cuts. When it is full, a new cut replaces the one that has been idle longest."""

import math

from minregret.core.arrays import Floats
from minregret.engine.kernels.compiling import entry
from minregret.engine.kernels.storage import Box, Matrix, Point, Records, Stack


@entry
def add_cut(
    stack: Stack,
    box: Box,
    matrix: Matrix,
    point: Point,
    states: Records,
    coefficients: Floats,
    upper: float,
) -> None:
    """Add coefficients·x ≤ upper. No variable is further from zero than 1 or its upper bound."""
    state, size, fixed_rows = states[0], len(coefficients), len(matrix.tolerance)
    slot = state.cut_count
    if slot == len(matrix.cuts):
        slot = 0
        for other in range(state.cut_count):
            if matrix.last_use[other] < matrix.last_use[slot]:
                slot = other
        for level in range(max(state.level, 0) + 1):
            node, variable = stack.levels[level], size + fixed_rows + slot
            for row in range(node.rows):
                node.lost |= stack.basic[level, row] == variable
            for column in range(node.columns):
                node.lost |= stack.nonbasic[level, column] == variable
    else:
        state.cut_count += 1
    total = squares = activity = 0.0
    for variable in range(size):
        value = coefficients[variable]
        matrix.cuts[slot, variable] = matrix.cuts_by_column[variable, slot] = value
        total, squares = total + abs(value) * max(box.upper[variable], 1.0), squares + value * value
        activity += value * point.counted[variable]
    row, state.slot = fixed_rows + slot, slot
    box.lower[size + row], box.upper[size + row] = min(-total, upper) - 1, upper
    matrix.size[row], matrix.weight[row] = total + abs(upper), 1 / math.sqrt(squares)
    matrix.last_use[slot], point.activity[row] = state.work, activity
