"""Good covers without a proof, as incumbents for the exact search."""

import numpy as np
from scipy import sparse

from minregret.arrays import Floats, Mask
from minregret.kernels.covering import Cover, improve_cover

STEP_WORK = 5000


def cheap_cover(
    matrix: sparse.csr_array, costs: Floats, allowed: Mask, cutoff: float, work: float
) -> Mask | None:
    """A cover from the `allowed` columns that may cost less than the cutoff, or None."""
    solution = costs <= 0
    columns = np.flatnonzero(allowed & ~solution)
    rows = matrix[np.flatnonzero(matrix @ solution == 0)][:, columns]
    if rows.shape[0] == 0:
        return solution
    if (np.diff(rows.indptr) == 0).any():
        return None
    by_column = rows.tocsc()
    height, width = rows.shape
    layout = (rows.indptr, rows.indices, by_column.indptr, by_column.indices)
    cover = Cover(
        *(array.astype(np.int64) for array in layout),
        costs=costs[columns],
        chosen=np.zeros(width, dtype=bool),
        score=np.zeros(width),
        weight=np.zeros(height),
        counts=np.zeros(2, dtype=np.int64),
        **{name: np.zeros(width, dtype=np.int64) for name in ("changed", "members")},
        **{
            name: np.zeros(height, dtype=np.int64)
            for name in ("coverers", "coverer_sum", "uncovered", "place")
        },
    )
    best, steps = np.zeros(width, dtype=bool), height + int(work / STEP_WORK)
    if not improve_cover(cover, cutoff - float(costs[solution].sum()), steps, best):
        return None
    solution[columns] = best
    return solution
