"""The primal simplex method with Devex pricing, which takes an optimal tableau to new costs.

Like the dual method, it only proposes a point and multipliers.
"""

from typing import Any

from minregret.core.arrays import Floats
from minregret.engine.kernels.compiling import kernel, subroutine
from minregret.engine.kernels.simplex import FEASIBILITY, PIVOT_OVERHEAD, SMALLEST_PIVOT, exchange
from minregret.engine.kernels.storage import Box, Scratch, Tableau
from minregret.engine.kernels.tableau import drop_slack_rows, move, row_of
from minregret.engine.kernels.updates import add_lanes, load_column, load_row, next_column, next_row

FAR_FROM_BINDING = 0.3


@subroutine
def reprice(t: Tableau, box: Box, costs: Floats, x: Floats, scratch: Scratch, state: Any) -> None:
    """x is the tableau's point."""
    node, size, weights = t.node, len(costs), scratch.scores
    drop_slack_rows(t, box, size, FAR_FROM_BINDING)
    node.objective = 0.0
    for variable in range(size):
        node.objective += costs[variable] * x[variable]
    for column in range(node.columns):
        t.reduced[column] = costs[t.nonbasic[column]] if t.nonbasic[column] < size else 0.0
        weights[column] = 1.0
    for row in range(node.rows):
        if t.basic[row] < size:
            add_lanes(t.reduced, costs[t.basic[row]], row_of(t, row), node.columns)
    for _ in range(100 + 20 * node.rows):
        column = _entering_column(t, weights, state.precision)
        if column < 0:
            break
        state.work += 30 * (node.rows + node.columns) + PIVOT_OVERHEAD
        row, target = _blocking_row(t, box, column)
        if row < 0:
            move(t, column, t.span[column])
            t.span[column] = -t.span[column]
            continue
        load_row(t, row)
        cells = next_row(t)
        share = weights[column] / cells[column] ** 2
        for other in range(node.columns):
            grown = share * cells[other] ** 2
            weights[other] = grown if grown > weights[other] else weights[other]
        weights[column] = max(share, 1.0)
        state.work += exchange(t, box, row, column, target)


@kernel
def _entering_column(t: Tableau, weights: Floats, precision: float) -> int:
    best, best_score = -1, 0.0
    for column in range(t.node.columns):
        reduced = t.reduced[column]
        gain = -reduced if t.span[column] > 0 else reduced if t.span[column] < 0 else 0.0
        if gain > precision and gain * gain > best_score * weights[column]:
            best, best_score = column, gain * gain / weights[column]
    return best


@kernel
def _blocking_row(t: Tableau, box: Box, column: int) -> tuple[int, float]:
    """The basic variable that reaches a bound first, and that bound. Or -1, if none does."""
    load_column(t, column)
    best, least, target = -1, abs(t.span[column]), 0.0
    for row in range(t.node.rows):
        rate = next_column(t)[row] if t.span[column] > 0 else -next_column(t)[row]
        if abs(rate) > SMALLEST_PIVOT:
            bound = box.upper[t.basic[row]] if rate > 0 else box.lower[t.basic[row]]
            # The tolerance breaks ties in favour of large pivots.
            ratio = max((bound - t.value[row]) / rate, 0.0) + 0.01 * FEASIBILITY / abs(rate)
            if ratio < least:
                best, least, target = row, ratio, bound
    return best, target
