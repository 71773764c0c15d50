"""Good covers without a proof, as incumbents for the exact search."""

import numpy as np
from scipy import sparse

from minregret.core.arrays import Floats, Indices, Mask
from minregret.engine.kernels.covering import Cover, improve_cover

STEP_WORK = 5000
NEXT_TO_NOTHING = 1e-12  # the search divides by costs


def cheap_cover(
    matrix: sparse.csr_array, costs: Floats, allowed: Mask, cutoff: float, work: float
) -> Mask | None:
    """A cover from the `allowed` columns that may cost less than the cutoff, or None."""
    return Core(matrix, allowed | (costs <= 0)).cover(costs, cutoff, work)


class Core:
    """Some of a covering problem's columns, ready for a local search under any costs."""

    def __init__(self, matrix: sparse.csr_array, columns: Mask) -> None:
        self.columns, rows = columns, matrix[:, np.flatnonzero(columns)]
        by_column = rows.tocsc()
        parts = rows.indptr, rows.indices, by_column.indptr, by_column.indices
        self._incidence = [part.astype(np.int64) for part in parts]
        self._covers_all = bool(np.diff(rows.indptr).all())

    def cover(self, costs: Floats, cutoff: float, work: float) -> Mask | None:
        if not self._covers_all:
            return None
        solution, height = costs < 0, len(self._incidence[0]) - 1
        positive = np.maximum(costs[self.columns], NEXT_TO_NOTHING * (abs(costs).max() or 1.0))
        best, steps = np.zeros(len(positive), dtype=bool), height + int(work / STEP_WORK)
        cover = _empty_cover(self._incidence, positive)
        if not improve_cover(cover, cutoff - float(costs[solution].sum()), steps, best):
            return None
        solution[self.columns] |= best
        return solution


def _empty_cover(incidence: list[Indices], costs: Floats) -> Cover:
    row_start, row_columns, column_start, column_rows = incidence
    height, width = len(row_start) - 1, len(costs)
    changed, members = np.zeros((2, width), dtype=np.int64)
    coverers, coverer_sum, uncovered, place = np.zeros((4, height), dtype=np.int64)
    return Cover(
        row_start=row_start,
        row_columns=row_columns,
        column_start=column_start,
        column_rows=column_rows,
        costs=costs,
        chosen=np.zeros(width, dtype=bool),
        score=np.zeros(width),
        changed=changed,
        members=members,
        coverers=coverers,
        coverer_sum=coverer_sum,
        weight=np.zeros(height),
        uncovered=uncovered,
        place=place,
        counts=np.zeros(2, dtype=np.int64),
    )
