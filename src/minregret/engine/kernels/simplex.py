"""The dual simplex method with steepest-edge pricing and a bound-flipping ratio test.

It only proposes multipliers. No proof rests on its accuracy: see `relaxation.proven_bound`.
"""

from typing import Any

from minregret.engine.kernels.compiling import kernel
from minregret.engine.kernels.storage import Box, Scratch, Tableau
from minregret.engine.kernels.tableau import add_multiple, move, pivot, row_of

FEASIBILITY = 1e-7
SMALLEST_PIVOT = 1e-7
PIVOT_OVERHEAD = 400  # in cells, the unit of work


@kernel
def dual_simplex(
    t: Tableau, box: Box, scratch: Scratch, state: Any, pivots: int
) -> tuple[int, float]:
    """Pivot until the rows hold, the objective passes the cutoff, or the pivots are used up.

    If a row cannot be met, return it and the multiplier that shows it. Otherwise return (-1, 0).
    """
    node = t.node
    for _ in range(pivots):
        if node.objective > state.cutoff + state.margin:
            break
        row = _leaving_row(t, box)
        if row < 0:
            break
        state.work += node.rows * node.columns + 8 * node.columns + PIVOT_OVERHEAD
        variable = t.basic[row]
        rising = t.value[row] < box.lower[variable]
        target = box.lower[variable] if rising else box.upper[variable]
        column, multiplier = _ratio_test(t, scratch, state, row, target)
        if column < 0:
            add_multiple(t.reduced, -multiplier, row_of(t, row), node.columns)
            node.objective = state.cutoff + state.margin + 1
            return row, multiplier
        step = (target - t.value[row]) / row_of(t, row)[column]
        entering = t.nonbasic[column]
        start = box.lower[entering] if t.span[column] > 0 else box.upper[entering]
        move(t, column, step)
        pivot(t, row, column)
        width = box.upper[variable] - box.lower[variable]
        t.value[row], t.span[column] = start + step, width if rising else -width
    return -1, 0.0


@kernel
def _leaving_row(t: Tableau, box: Box) -> int:
    best, best_score = -1, 0.0
    for row in range(t.node.rows):
        variable, value = t.basic[row], t.value[row]
        excess = max(box.lower[variable] - value, value - box.upper[variable])
        if excess > FEASIBILITY and excess * excess > best_score * t.norm[row]:
            best, best_score = row, excess * excess / t.norm[row]
    return best


@kernel
def _ratio_test(
    t: Tableau, scratch: Scratch, state: Any, row: int, target: float
) -> tuple[int, float]:
    """Flip the cheapest variables while the row stays violated, and return the one that enters."""
    cells, ratios = row_of(t, row), scratch.scores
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
        best, least = -1, 1e300
        for column in range(columns):
            if ratios[column] < least:
                best, least = column, ratios[column]
        shortfall = sign * (target - t.value[row])
        if best < 0:
            missing = abs(state.cutoff - t.node.objective) + 1
            return -1, sign * (reached + 2 * missing / shortfall)
        if abs(cells[best] * t.span[best]) >= shortfall - FEASIBILITY:
            return best, 0.0
        move(t, best, t.span[best])
        t.span[best], ratios[best], reached = -t.span[best], 1e300, least
