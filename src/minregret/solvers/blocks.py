"""Sparse building blocks for models."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from minregret.core.arrays import Floats, Indices, Mask
from minregret.solvers.model import LinearModel


@dataclass(frozen=True, eq=False)
class Columns:
    """One group of variables."""

    cost: Floats
    lower: Floats | float = 0.0
    upper: Floats | float = np.inf
    integer: Mask | bool = False


@dataclass(frozen=True, eq=False)
class Rows:
    """One group of rows, with a matrix or None for each group of variables."""

    blocks: Sequence[sparse.sparray | None]
    lower: Floats | float = -np.inf
    upper: Floats | float = np.inf


def assemble(columns: Sequence[Columns], rows: Sequence[Rows], offset: float = 0.0) -> LinearModel:
    widths = [len(group.cost) for group in columns]
    heights = [next(b.shape[0] for b in group.blocks if b is not None) for group in rows]
    blocks = [
        [
            sparse.csr_array((height, width)) if block is None else block
            for block, width in zip(group.blocks, widths, strict=True)
        ]
        for group, height in zip(rows, heights, strict=True)
    ]
    matrix = sparse.block_array(blocks, format="csr", dtype=np.float64)
    matrix.eliminate_zeros()
    return LinearModel(
        cost=np.concatenate([group.cost for group in columns]),
        offset=offset,
        matrix=matrix,
        row_lower=_joined([group.lower for group in rows], heights),
        row_upper=_joined([group.upper for group in rows], heights),
        lower=_joined([group.lower for group in columns], widths),
        upper=_joined([group.upper for group in columns], widths),
        integer=_joined([group.integer for group in columns], widths),
    )


def selection(indices: Indices, size: int) -> sparse.csr_array:
    """The matrix S with S v = v[indices]."""
    count = len(indices)
    return sparse.csr_array((np.ones(count), indices, np.arange(count + 1)), shape=(count, size))


def _joined(parts: Sequence[np.ndarray | float], sizes: Sequence[int]) -> np.ndarray:
    return np.concatenate([np.broadcast_to(p, n) for p, n in zip(parts, sizes, strict=True)])
