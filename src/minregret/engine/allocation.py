"""The arrays of a search, allocated once, since kernels allocate nothing."""

import math
from dataclasses import replace

import numpy as np
from scipy import sparse

from minregret.core.arrays import Floats, Indices, Mask
from minregret.engine.kernels.flips import (
    BINS,
    BUCKETS,
    MOST_ROWS,
    MOST_SPARSE_ROWS,
    SLACK,
    TABLED,
    Flips,
    SparseRows,
)
from minregret.engine.kernels.journal import FULL, ROW, Journal
from minregret.engine.kernels.lanes import LANE
from minregret.engine.kernels.packings import MOST_CAPACITY, MOST_FRACTIONS, Packing
from minregret.engine.kernels.storage import LEVEL, Matrix, Stack
from minregret.engine.kernels.updates import BLOCK, MOST_PENDING, SKETCH
from minregret.solvers.model import LinearModel


def integers(*shape: int) -> Indices:
    return np.empty(shape, dtype=np.int64)


def with_count(model: LinearModel) -> LinearModel:
    ones = sparse.csr_array(model.integer[None].astype(float))
    return replace(
        model,
        matrix=sparse.vstack([model.matrix, ones], "csr"),
        row_lower=np.append(model.row_lower, 0),
        row_upper=np.append(model.row_upper, ones.nnz),
    )


def scaled_rows(rows: sparse.csr_array) -> tuple[sparse.csr_array, Floats]:
    """The rows scaled so that each one's largest coefficient is in [1, 2), and the factors.

    The factors are powers of two, so nothing is rounded.
    """
    largest = np.zeros(rows.shape[0])
    np.maximum.at(largest, rows.tocoo().row, np.abs(rows.data))
    scale = np.ldexp(1.0, 1 - np.frexp(largest)[1])
    data = rows.data * np.repeat(scale, np.diff(rows.indptr))
    return sparse.csr_array((data, rows.indices, rows.indptr), shape=rows.shape), scale


def new_matrix(rows: sparse.csr_array, cuts: int, scale: Floats, tolerance: Floats) -> Matrix:
    size, columns = rows.shape[1], rows.tocsc()
    lengths = np.sqrt(rows.multiply(rows).sum(axis=1))
    return Matrix(
        row_start=rows.indptr.astype(np.int64),
        row_column=rows.indices.astype(np.uint32),
        row_value=rows.data,
        column_start=columns.indptr.astype(np.int64),
        column_row=columns.indices.astype(np.uint32),
        column_value=columns.data,
        cuts=np.empty((cuts, size)),
        cuts_by_column=np.empty((size, cuts)),
        last_use=integers(cuts),
        size=np.append(abs(rows).sum(axis=1), np.zeros(cuts)),
        weight=np.append(1 / np.maximum(lengths, 1), np.zeros(cuts)),
        scale=scale,
        tolerance=scale * tolerance,
    )


def aligned(*shape: int) -> Floats:
    """Zeros that start on a cache line, so that no lane straddles two."""
    block = np.zeros(math.prod(shape) + LANE)
    return block[-block.ctypes.data // 8 % LANE :][: math.prod(shape)].reshape(shape)


def new_flips(rows: sparse.csr_array, limits: Floats, is_dense: Mask) -> Flips:
    """The arrays with which `kernels.flips` lists the points that meet rows·x ≤ limits."""
    size, width = rows.shape[1], 1 + MOST_ROWS + MOST_SPARSE_ROWS * (not is_dense.all())
    limits, loads = limits + SLACK * abs(rows).sum(axis=1), aligned(size, width)
    loads[:, 1 : 1 + is_dense.sum()] = rows[is_dense].toarray().T
    others, count = rows[~is_dense].tocsc(), (~is_dense).sum()
    compressed = others.indptr.astype(np.int64), others.indices.astype(np.int64), others.data
    rooms, least_rooms = np.zeros((2, count))
    return Flips(
        loads=loads,
        limits=np.append(0.0, limits[is_dense]),
        sparse=SparseRows(*compressed, limits[~is_dense], rooms, least_rooms, integers(count)),
        best=np.zeros(size),
        order=integers(size),
        prices=np.zeros(size + 1),
        changes=aligned(size, width),
        path=np.zeros(size + 1, dtype=np.int64),
        spent=np.zeros(size + 1),
        rooms=aligned(size + 1, width),
        combinations=aligned(2**TABLED, width),
        fitting=aligned(width + 1, BUCKETS * LANE).view(np.int64),
        scales=np.zeros((2, width)),
        counts=aligned(2 * BINS),
    )


NO_FLIPS = new_flips(sparse.csr_array((0, 0)), np.zeros(0), np.zeros(0, dtype=bool))


def new_journal(numbers: Indices, scale: Floats, cuts: int, columns: Mask) -> Journal:
    """The arrays in which a search writes the steps of a proof.

    `numbers` has, for each row of the model, the numbers of its upper and lower side in the proof.
    """
    rows, longest = np.zeros(len(scale) + cuts, ROW), 2 * len(columns) + 4
    rows["at_most"] = np.append(numbers[:, 0], -1 - np.arange(cuts))
    rows["at_least"][: len(scale)], rows["factor"][: len(scale)] = numbers[:, 1], scale
    room = FULL + cuts * longest + 2 * len(rows) + 8  # one node may write every cut's origin
    return Journal(integers(room), rows, integers(cuts, longest), np.flatnonzero(columns))


NO_JOURNAL = Journal(integers(0), np.zeros(0, ROW), integers(0, 0), integers(0))


def new_packing(items: int) -> Packing:
    shares, duals, direction = np.zeros((3, MOST_FRACTIONS))
    return Packing(
        weights=integers(items),
        order=integers(items),
        keys=np.zeros(items),
        best=np.zeros((MOST_FRACTIONS + 1, MOST_CAPACITY + 1)),
        inverse=np.zeros((MOST_FRACTIONS, MOST_FRACTIONS)),
        shares=shares,
        duals=duals,
        direction=direction,
    )


def new_stack(size: int, rows: int, cells: int, branches: int) -> Stack:
    """The arrays for the nodes on one path of the tree, which has at most `branches` branches.

    Three more levels hold the kept root, the root and a probe.
    """
    rows, columns = BLOCK * LANE * math.ceil(rows / BLOCK / LANE), LANE * math.ceil(size / LANE)
    depth, tableau = branches + 3, rows * columns
    return Stack(
        levels=np.zeros(depth, LEVEL),
        cells=aligned(max(min(depth * tableau, cells), tableau)),
        basic=integers(depth, rows),
        value=aligned(depth, rows),
        norm=aligned(depth, rows),
        nonbasic=integers(depth, size),
        span=aligned(depth, columns),
        reduced=aligned(depth, columns),
        factors=aligned(MOST_PENDING, rows),
        sources=aligned(MOST_PENDING, columns),
        sketches=aligned(rows + 1, SKETCH),
    )
