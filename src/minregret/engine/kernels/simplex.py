"""The dual simplex method with steepest-edge pricing and a bound-flipping ratio test.

It only proposes multipliers. No proof rests on its accuracy: see `relaxation.proven_bound`.
"""

from typing import Any

import numpy as np

from minregret.core.arrays import Floats
from minregret.engine.kernels.compiling import kernel, subroutine
from minregret.engine.kernels.storage import Box, Scratch, Tableau
from minregret.engine.kernels.tableau import add_multiple, move, pivot
from minregret.engine.kernels.updates import load_row, next_row

FEASIBILITY = 1e-7
SMALLEST_PIVOT = 1e-7
PIVOT_OVERHEAD = 400  # in cells, the unit of work


@subroutine
def dual_simplex(
    t: Tableau, box: Box, scratch: Scratch, state: Any, pivots: int
) -> tuple[int, float]:
    """Pivot until the rows hold, the objective passes the cutoff, or the pivots are used up.

    If a row cannot be met, return it and the multiplier that shows it. Otherwise return (-1, 0).
    """
    node = t.node
    for row in range(node.rows):
        scratch.lower[row], scratch.upper[row] = box.lower[t.basic[row]], box.upper[t.basic[row]]
    for _ in range(pivots):
        if node.objective > state.cutoff + state.margin:
            break
        row = _leaving_row(t, scratch)
        if row < 0:
            break
        state.work += 12 * (node.rows + node.columns) + PIVOT_OVERHEAD
        load_row(t, row)
        variable = t.basic[row]
        rising = t.value[row] < box.lower[variable]
        target = box.lower[variable] if rising else box.upper[variable]
        column, multiplier = _ratio_test(t, scratch, state, row, target)
        if column < 0:
            add_multiple(t.reduced, -multiplier, next_row(t), node.columns)
            node.objective = state.cutoff + state.margin + 1
            return row, multiplier
        entering = t.nonbasic[column]
        scratch.lower[row], scratch.upper[row] = box.lower[entering], box.upper[entering]
        state.work += exchange(t, box, row, column, target)
    return -1, 0.0


@kernel
def exchange(t: Tableau, box: Box, row: int, column: int, target: float) -> int:
    """The loaded row's variable leaves the basis at its bound `target`. Returns the work."""
    leaving, entering = t.basic[row], t.nonbasic[column]
    step = (target - t.value[row]) / next_row(t)[column]
    start = box.lower[entering] if t.span[column] > 0 else box.upper[entering]
    move(t, column, step)
    work = pivot(t, row, column)
    width = box.upper[leaving] - box.lower[leaving]
    t.value[row], t.span[column] = start + step, width if target == box.lower[leaving] else -width
    return work


@kernel
def _leaving_row(t: Tableau, scratch: Scratch) -> int:
    lower, upper, value, norm, scores = (
        scratch.lower,
        scratch.upper,
        t.value,
        t.norm,
        scratch.scores,
    )
    for row in range(t.node.rows):
        below, above = lower[row] - value[row], value[row] - upper[row]
        excess = below if below > above else above
        scores[row] = norm[row] / (excess * excess) if excess > FEASIBILITY else 1e300
    best = _place_of_least(scores, t.node.rows)
    return best if best >= 0 and scores[best] < 1e300 else -1


@kernel
def _place_of_least(values: Floats, count: int) -> int:
    """Floats that are not negative have the order of their bits, and integer minima vectorise."""
    least, place = np.uint64(2**64 - 1), -1
    for index in range(count):
        least = min(least, np.float64(values[index]).view(np.uint64))
    for index in range(count):
        place = max(place, index if np.float64(values[index]).view(np.uint64) == least else -1)
    return place


@kernel
def _ratio_test(
    t: Tableau, scratch: Scratch, state: Any, row: int, target: float
) -> tuple[int, float]:
    """Flip the cheapest variables while the row stays violated, and return the one that enters."""
    cells, ratios = next_row(t), scratch.scores
    sign = 1.0 if target > t.value[row] else -1.0
    columns, precision = t.node.columns, state.precision
    for column in range(columns):
        direction = 1.0 if t.span[column] > 0 else -1.0 if t.span[column] < 0 else 0.0
        rate = sign * direction * cells[column]
        # Adding the precision breaks ties in favour of large pivots.
        ratio = (max(direction * t.reduced[column], 0.0) + precision) / rate
        ratios[column] = ratio if rate > SMALLEST_PIVOT else 1e300
    reached = 0.0
    while True:
        best = _place_of_least(ratios, columns)
        shortfall = sign * (target - t.value[row])
        if best < 0 or ratios[best] >= 1e300:
            missing = abs(state.cutoff - t.node.objective) + 1
            return -1, sign * (reached + 2 * missing / shortfall)
        if abs(cells[best] * t.span[best]) >= shortfall - FEASIBILITY:
            return best, 0.0
        move(t, best, t.span[best])
        t.span[best], ratios[best], reached = -t.span[best], 1e300, ratios[best]
