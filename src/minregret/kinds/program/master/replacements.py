"""Stronger rows (4.1) for covering rows, from an adversary that replaces the columns that x takes.

Under the plain row, a fractional x takes a little of each of the adversary's columns, and gains
their whole widths for it. A real adversary would move to other columns, and pay far less.
"""

import numpy as np

from minregret.core.arrays import Floats, Mask
from minregret.engine.kernels.replacements import NO_HOLDER, Covering, Draft, add_slopes
from minregret.kinds.program.structure import Structure

LIKELY, UNLIKELY = 0.2, 1e-6  # the most and least likelihood of taking a column that x lacks
ROW_PRICE = 0.5  # as a share of the least upper cost in a row


def replacements_for(structure: Structure) -> "Replacements | None":
    """For a 0-1 program with any covering row, which is one that needs one of its columns."""
    program = structure.program
    if len(program.further_costs):
        return None
    lengths = np.diff(program.matrix.indptr)
    is_covering = (program.row_lower == 1) & np.isinf(program.row_upper)
    is_covering &= ((program.matrix == 1).sum(axis=1) == lengths) & (lengths > 0)
    return Replacements(structure, is_covering) if is_covering.any() else None


class Replacements:
    """A column enters or leaves only if that cannot break any row but the covering ones."""

    def __init__(self, structure: Structure, is_covering: Mask) -> None:
        program = structure.program
        rows, others = program.matrix[is_covering], program.matrix[~is_covering]
        has_lower = np.isfinite(program.row_lower[~is_covering]).astype(float)
        has_upper = np.isfinite(program.row_upper[~is_covering]).astype(float)
        may_leave = has_lower @ (others > 0) + has_upper @ (others < 0) == 0
        may_enter = has_upper @ (others > 0) + has_lower @ (others < 0) == 0
        # Several dropped columns may each pay for the same replacement. That is safe only if the
        # replacement's cost is not negative.
        may_enter &= structure.useful & (program.lower >= 0)
        by_row, by_column = rows.copy(), rows.tocsc()
        by_row.data = may_enter[by_row.indices].astype(float)
        by_row.eliminate_zeros()
        parts = by_row.indptr, by_row.indices, by_column.indptr, by_column.indices
        cheapest = np.minimum.reduceat(program.upper[rows.indices], rows.indptr[:-1])
        row_start, row_columns, column_start, column_rows = (it.astype(np.int64) for it in parts)
        self._covering = Covering(
            row_start,
            row_columns,
            column_start,
            column_rows,
            lower=np.array(program.lower),
            width=program.upper - program.lower,
            may_leave=may_leave,
            row_price=ROW_PRICE * float(cheapest.clip(0).mean()),
        )

    def slopes(self, adversary: Mask, x: Floats, prospects: Floats) -> Floats:
        """The slopes of the adversary's row, which at a 0-1 x is at least as tight as (4.1).

        `prospects`, from 0 to 1, says how likely the search is to take each column soon.
        """
        height, x = len(self._covering.row_start) - 1, x.clip(0, 1)
        draft = Draft(
            guide=x + (1 - x) * (UNLIKELY + LIKELY * prospects),
            holders=np.full((3, height), NO_HOLDER),
            picks=np.empty((2, height), dtype=np.int64),
            counts=np.zeros(len(x), dtype=np.int64),
            triggers=np.empty(2 * height + 1, dtype=np.int64),
            amounts=np.empty(2 * height + 1),
        )
        add_slopes(self._covering, draft, adversary.copy(), slopes := np.zeros(len(x)))
        return slopes
