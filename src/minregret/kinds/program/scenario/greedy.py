"""Greedy solutions of a large program, in a few passes over its matrix."""

from collections.abc import Iterator

import numpy as np
from scipy import sparse

from minregret.core.arrays import Floats, Indices, Mask
from minregret.kinds.program.problem import BinaryProgram

MOST_PASSES = 40


def greedy_points(program: BinaryProgram, costs: Floats, reduced: Floats) -> Iterator[Mask]:
    """Points to try, the most promising first. The caller checks which are feasible."""
    matrix, lower, upper = program.matrix, program.row_lower, program.row_upper
    if (matrix.data >= 0).all():
        prices = abs(costs - reduced)
        order = np.argsort(reduced / (prices + 1e-3 * prices.mean() + 1e-9), kind="stable")
        if np.isinf(upper).all():  # pack the columns that are left out
            yield ~_packed(matrix, matrix.sum(axis=1) - lower, order[costs[order] > 0][::-1])
        elif (lower <= 0).all():
            yield _packed(matrix, upper, order[costs[order] < 0])
        else:
            yield _packed(matrix, upper, order)
            loads = matrix.T @ (1 / np.maximum(upper, 1e-9))
            yield _packed(matrix, upper, np.argsort(loads, kind="stable"))
    yield reduced < 0
    yield np.zeros(program.size, dtype=bool)
    yield np.ones(program.size, dtype=bool)


def _packed(matrix: sparse.csr_array, room: Floats, order: Indices) -> Mask:
    """Each pass takes the columns that fit even if all those before them are taken."""
    taken, waiting = np.zeros(matrix.shape[1], dtype=bool), matrix[:, order]
    waiting.sort_indices()
    rows, places, weights = waiting.tocoo().row, waiting.indices, waiting.data
    is_waiting = np.ones(len(order), dtype=bool)
    for _ in range(MOST_PASSES):
        is_waiting[places[weights > room[rows]]] = False
        if not is_waiting.any():
            break
        rows, places, weights = (each[is_waiting[places]] for each in (rows, places, weights))
        totals = np.bincount(rows, weights, len(room))
        loads = weights.cumsum() - (totals.cumsum() - totals)[rows]
        fits = is_waiting.copy()
        fits[places[loads > room[rows]]] = False
        room = room - np.bincount(rows, weights * fits[places], len(room))
        taken[order[fits]], is_waiting[fits] = True, False
    return taken
