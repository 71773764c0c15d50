"""The arrays of the branch-and-bound kernel.

Variables have numbers: first the model's n columns, then the activity of each fixed row, then that
of each cut. All have finite bounds, so any multipliers of the rows give a finite lower bound.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from minregret.core.arrays import Floats, Indices

Records = NDArray[Any]
Columns = NDArray[np.uint32]  # unsigned, so that Numba adds no test for negative indices


class Box(NamedTuple):
    """The bounds of every variable at the current node, and the 0-1 variables fixed on the way."""

    lower: Floats
    upper: Floats
    trail: Indices


class Matrix(NamedTuple):
    """The fixed rows, compressed both ways, and a dense pool of cuts, stored both ways."""

    row_start: Indices
    row_column: Columns
    row_value: Floats
    column_start: Indices
    column_row: Columns
    column_value: Floats
    cuts: Floats
    cuts_by_column: Floats
    last_use: Indices  # of each cut, on the clock of work
    size: Floats  # the sum of each row's absolute coefficients
    scale: Floats  # the power of two by which each fixed row was multiplied
    weight: Floats  # the inverse of each row's length
    tolerance: Floats  # by how much an integer point may violate each fixed row


class Point(NamedTuple):
    """The current node's LP solution."""

    x: Floats
    activity: Floats  # of every row, at `counted`
    counted: Floats
    reduced: Floats  # recomputed from the model, unlike those in a tableau
    root_reduced: Floats  # those that go with the state's `bound`
    shown: Floats  # the last integer point that the caller has seen


class Costs(NamedTuple):
    true: Floats
    perturbed: Floats  # these steer the simplex method, which would stall on ties
    gains: Floats  # pseudocosts: summed gains of each variable's down and up branches
    trials: Floats  # and how many gains each sum holds


class Scratch(NamedTuple):
    scores: Floats
    indices: Indices
    dense: Floats  # all zero between uses
    lower: Floats  # the bounds of each row's basic variable, while the simplex method runs
    upper: Floats
    is_noted: Indices  # of each row, while it waits to be propagated


class Stack(NamedTuple):
    """A tableau for each open node on the path from the root. See `Tableau`."""

    levels: Records
    cells: Floats
    basic: Indices
    value: Floats
    norm: Floats
    nonbasic: Indices
    span: Floats
    reduced: Floats
    factors: Floats  # these three serve the deepest tableau alone
    sources: Floats
    sketches: Floats


class Tableau(NamedTuple):
    """When nonbasic variable c moves by 1, basic variable r moves by cells[r * stride + c].

    Columns of fixed variables and rows that do not bind are dropped, so it shrinks with depth.
    Each row ends with zeros up to a whole lane. The cells lack the pending pivots: see `updates`.
    """

    node: Any  # a LEVEL
    cells: Floats
    basic: Indices
    value: Floats
    norm: Floats  # the squared length of each row
    nonbasic: Indices
    span: Floats  # the move that takes each nonbasic variable to its other bound
    reduced: Floats
    factors: Floats  # the column of each pending pivot
    sources: Floats  # and its row
    sketches: Floats


def _record(integers: str, reals: str) -> np.dtype:
    fields = [(name, "i8") for name in integers.split()] + [(name, "f8") for name in reals.split()]
    return np.dtype(fields, align=True)


# `offset` is where the tableau starts in `cells`, and `lost` marks one that has been overwritten.
# `branch` is the variable that the node's children fix, and `mark` the trail's length before that.
# `propagated` is the state's at that time. `least` and `most` bound the number of ones.
LEVEL = _record(
    "offset stride rows columns pending lost depth branch mark propagated",
    "objective fraction least most",
)

# `fixed` is the trail's length and `bound` the root's. `unit` is a typical cost, `precision` the
# least reduced cost that counts, and `margin` the most by which a tableau's objective should err.
# The open nodes of the levels below `floor` have been given to other threads.
# The current node was reached by moving the variable `came_by` by `distance`, up if `came_up`.
# Where up to `listed` points are left, they are listed, and the best is shown if it is not above
# `ceiling`. `count` is the variable that holds the number of ones, if any.
# A node asks its rival for the best of `rivalry` points, which must lower θ by `violation`.
# `slot` is where the last cut went. `ray` is the multiplier of a row that cannot be met, `ray_row`.
# A search that `propagates` has done so for the first `propagated` variables of the trail.
# One that `keeps_root` runs from level 1. Level 0 has nothing fixed, and is solved while `warming`.
# While `proving`, the journal has `written` words, and a step has `picks` rows: see `journal`.
STATE = _record(
    "level floor fixed nodes work binaries cut_count cut_depth wants_cuts rounds came_by came_up"
    " count rival_cuts is_master repriced shows slot ray_row proving written picks"
    " propagates propagated keeps_root warming",
    "cutoff ceiling listed unit precision margin bound parent_objective distance"
    " rivalry violation theta_unit ray weight",
)
