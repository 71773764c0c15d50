"""A search can write each decision as a step of a proof, in the format of docs/proofs.md.

A proof has integer multipliers. So a search that writes one rounds them first, and then decides by
the bound of the rounded ones: it never takes a step that the checker would not.
"""

from typing import Any, NamedTuple

import numpy as np

from minregret.core.arrays import Floats, Indices
from minregret.engine.kernels.compiling import kernel, subroutine
from minregret.engine.kernels.packings import UNIT
from minregret.engine.kernels.relaxation import price_row, priced_bound
from minregret.engine.kernels.storage import Box, Columns, Matrix, Records, Tableau

FIX, LEAF, BRANCH, COUNT, ADVERSARY, KNAPSACK = range(4, 10)
FULL = 2**16  # after so many words the search pauses, so that they can be taken away
FINENESS = 8.0  # rounding the multipliers moves a bound by at most about half the inverse of this
LARGEST = 2.0**52

# The search's row is `factor` times the proof's inequality. That has the number `at_most` or
# `at_least`, by the side, or 0 if the proof lacks it. A cut `is_new` until its origin is written.
ROW = np.dtype(
    [(name, "i8") for name in ("at_most", "at_least", "is_adversary", "is_new", "picked")]
    + [(name, "f8") for name in ("factor", "multiplier", "amount")],
    align=True,
)


class Journal(NamedTuple):
    words: Indices
    rows: Records  # the fields `picked` list the rows of the current step
    origins: Indices  # for each cut, the step that derives it
    columns: Indices  # the problem's own number of each variable


@subroutine
def rounded_bound(
    journal: Journal,
    t: Tableau,
    box: Box,
    matrix: Matrix,
    costs: Floats,
    reduced: Floats,
    state: Any,
) -> float:
    """`proven_bound` for multipliers that are multiples of 1 / `state.weight`.

    In a master problem the adversaries' multipliers add up to that weight, and so θ drops out.
    """
    rows, size = journal.rows, len(costs)
    scale, largest, state.picks = 1.0, 1.0, 0
    for column in range(t.node.columns + (state.ray_row >= 0)):
        is_ray = column == t.node.columns
        row = (t.basic[state.ray_row] if is_ray else t.nonbasic[column]) - size
        multiplier = state.ray if is_ray else t.reduced[column]
        if row >= 0 and 0 < abs(multiplier) < 1e200 and _number(rows[row], multiplier) != 0:
            rows[state.picks].picked, rows[row].multiplier = row, multiplier
            scale += FINENESS * matrix.size[row] / rows[row].factor
            largest = max(largest, abs(multiplier) * rows[row].factor)
            state.picks += 1
    scale = min(scale, LARGEST / largest)
    scale = np.floor(scale) if scale >= 1 else scale
    state.weight = 0.0 if state.is_master else np.floor(scale)
    for pick in range(state.picks):
        entry = rows[rows[pick].picked]
        entry.amount = np.rint(abs(entry.multiplier) * entry.factor * scale)
        state.weight += entry.amount * entry.is_adversary
    for variable in range(size):
        reduced[variable] = costs[variable] if state.weight > 0 else 0.0
    bound = magnitude = 0.0
    for pick in range(state.picks):
        row = rows[pick].picked
        multiplier = rows[row].amount / rows[row].factor / max(state.weight, 1.0)
        multiplier = multiplier if rows[row].multiplier > 0 else -multiplier
        bound += price_row(box, matrix, reduced, state, row, multiplier)
        magnitude += abs(multiplier) * matrix.size[row]
    bound = priced_bound(box, reduced, state, bound, magnitude)
    # Without the costs, the rows contradict each other or say nothing.
    return bound if state.weight > 0 else 1e299 if bound > 0 else -1e300


@kernel
def _number(entry: Any, multiplier: float) -> int:
    return entry.at_least if multiplier > 0 else entry.at_most


@subroutine
def write_sum(journal: Journal, state: Any, step: int) -> None:
    """The multipliers of the last `rounded_bound`, after the origins of the cuts that are new."""
    words, rows, first_cut = journal.words, journal.rows, len(journal.rows) - len(journal.origins)
    for pick in range(state.picks):
        row = rows[pick].picked
        if rows[row].is_new and rows[row].amount > 0:
            origin, rows[row].is_new = journal.origins[row - first_cut], 0
            for place in range(origin[1] + 2):
                words[state.written + place] = origin[place]
            state.written += origin[1] + 2
    end = state.written + 2
    if not state.is_master:
        words[end], words[end + 1], end = 0, int(state.weight), end + 2
    for pick in range(state.picks):
        entry = rows[rows[pick].picked]
        if entry.amount > 0:
            words[end], words[end + 1] = _number(entry, entry.multiplier), int(entry.amount)
            end += 2
    words[state.written], words[state.written + 1] = step, end - state.written - 2
    state.written = end


@kernel
def write_split(journal: Journal, state: Any, variable: int, ones: float) -> None:
    words, at, is_count = journal.words, state.written, variable == state.count
    words[at], words[at + 1] = COUNT if is_count else BRANCH, 1
    words[at + 2] = int(ones) if is_count else journal.columns[variable]
    state.written += 3


@subroutine
def note_adversary(journal: Journal, state: Any, y: Floats) -> None:
    """The last cut is the row (4.1) of y."""
    origin, end = journal.origins[state.slot], 4
    for variable in range(len(y)):
        if y[variable] > 0.5:
            origin[end], end = journal.columns[variable], end + 1
    origin[0], origin[1], origin[3] = ADVERSARY, end - 2, 0
    _renew(journal, state, 1 / state.theta_unit, True)


@subroutine
def note_knapsack(journal: Journal, state: Any, row: int, columns: Columns, cut: Floats) -> None:
    """The last cut keeps every packing of that row."""
    origin, end = journal.origins[state.slot], 4
    for column in columns:
        if cut[column] != 0:
            origin[end], origin[end + 1] = journal.columns[column], int(cut[column] / UNIT)
            end += 2
    origin[0], origin[1], origin[3] = KNAPSACK, end - 2, journal.rows[row].at_most
    _renew(journal, state, UNIT, False)


@kernel
def _renew(journal: Journal, state: Any, factor: float, is_adversary: bool) -> None:
    entry = journal.rows[len(journal.rows) - len(journal.origins) + state.slot]
    entry.factor, entry.is_adversary, entry.is_new = factor, is_adversary, 1
    journal.origins[state.slot, 2] = entry.at_most
