"""Good covers without a proof, as incumbents for the exact search."""

import numpy as np
from scipy import sparse

from minregret.arrays import Floats, Mask
from minregret.engine.kernels.covering import Cover, improve_cover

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
    height, width = rows.shape
    best, steps = np.zeros(width, dtype=bool), height + int(work / STEP_WORK)
    cover = _empty_cover(rows, costs[columns])
    if not improve_cover(cover, cutoff - float(costs[solution].sum()), steps, best):
        return None
    solution[columns] = best
    return solution


def _empty_cover(rows: sparse.csr_array, costs: Floats) -> Cover:
    columns, (height, width) = rows.tocsc(), rows.shape
    changed, members = np.zeros((2, width), dtype=np.int64)
    coverers, coverer_sum, uncovered, place = np.zeros((4, height), dtype=np.int64)
    return Cover(
        row_start=rows.indptr.astype(np.int64),
        row_columns=rows.indices.astype(np.int64),
        column_start=columns.indptr.astype(np.int64),
        column_rows=columns.indices.astype(np.int64),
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
