"""Fix the 0-1 variables that a single row leaves no choice, until no row fixes any more."""

from typing import Any

from minregret.engine.kernels.compiling import kernel, subroutine
from minregret.engine.kernels.storage import Box, Matrix, Scratch

LEEWAY = 1e-9  # of a row's size: more than its tolerance and all rounding errors together


@kernel
def fix(box: Box, state: Any, variable: int, value: float) -> None:
    box.lower[variable] = box.upper[variable] = value
    box.trail[state.fixed] = variable
    state.fixed += 1


@subroutine
def propagate(box: Box, matrix: Matrix, scratch: Scratch, state: Any) -> bool:
    """Whether every row can still be met. Only the rows of newly fixed variables are read."""
    size, waiting, is_feasible = len(box.trail), 0, True
    if state.propagated < 0:
        for row in range(len(matrix.tolerance)):
            waiting = _note(scratch, waiting, row)
        state.propagated = 0
    while True:
        for place in range(state.propagated, state.fixed):
            variable = box.trail[place]
            for entry in range(matrix.column_start[variable], matrix.column_start[variable + 1]):
                row = matrix.column_row[entry]
                rises = (matrix.column_value[entry] > 0) == (box.lower[variable] > 0)
                limit = box.upper[size + row] if rises else -box.lower[size + row]
                if limit < matrix.size[row]:
                    waiting = _note(scratch, waiting, row)
        state.propagated = state.fixed
        if waiting == 0:
            return is_feasible
        waiting -= 1
        scratch.is_noted[scratch.indices[waiting]] = 0
        is_feasible = is_feasible and _tighten(box, matrix, state, scratch.indices[waiting])


@kernel
def _note(scratch: Scratch, waiting: int, row: int) -> int:
    if scratch.is_noted[row]:
        return waiting
    scratch.is_noted[row], scratch.indices[waiting] = 1, row
    return waiting + 1


@kernel
def _tighten(box: Box, matrix: Matrix, state: Any, row: int) -> bool:
    """Whether the row can be met. A variable is fixed if its other value would break the row."""
    entries = range(matrix.row_start[row], matrix.row_start[row + 1])
    leeway, activity = LEEWAY * matrix.size[row], len(box.trail) + row
    above = leeway + box.upper[activity]  # becomes the room above the row's least sum
    below = leeway - box.lower[activity]  # and that below its greatest
    widest = 0.0
    for entry in entries:
        value, variable = matrix.row_value[entry], matrix.row_column[entry]
        one, other = value * box.lower[variable], value * box.upper[variable]
        above, below = above - min(one, other), below + max(one, other)
        widest = max(widest, abs(one - other))
    state.work += 6 * len(entries) + 20
    if above < 0 or below < 0 or widest <= min(above, below):
        return above >= 0 and below >= 0
    for entry in entries:
        value, variable = matrix.row_value[entry], matrix.row_column[entry]
        is_free = variable < state.binaries and box.lower[variable] < box.upper[variable]
        if is_free and abs(value) > min(above, below):
            fix(box, state, variable, 1.0 if (value > 0) != (abs(value) > above) else 0.0)
    return True
