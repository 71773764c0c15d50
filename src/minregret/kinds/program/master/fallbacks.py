"""Stronger rows (4.1) where columns form groups, from an adversary that reacts to x.

Where x takes the adversary's own column j of a group, it leaves the group's other columns at their
lower cost. If there is room, the adversary then falls back on one of them, k. So the slope of x(j)
is l(k) - l(j), where that is less than u(j) - l(j). Room is kept for all fallbacks at once.
"""

import numpy as np

from minregret.core.arrays import Floats, Mask
from minregret.kinds.program.problem import BinaryProgram
from minregret.kinds.program.structure import Structure

UNUSED = 0.1  # the weight of a lower slope at a column where x is now zero
MOST_LOADS = 500_000  # capacities times columns, which every row has to go through


def fallbacks_for(structure: Structure) -> "Fallbacks | None":
    """For a 0-1 program in which most columns are in one group, a row that needs exactly one."""
    program = structure.program
    if len(program.further_costs):
        return None
    matrix = program.matrix
    is_group = (program.row_lower == 1) & (program.row_upper == 1)
    is_group &= (matrix == 1).sum(axis=1) == np.diff(matrix.indptr)
    memberships = matrix[is_group].sum(axis=0)
    is_small = (~is_group).sum() * program.size <= MOST_LOADS
    is_grouped = memberships.max() == 1 and memberships.mean() > 0.5
    return Fallbacks(program, is_group) if is_grouped and is_small else None


class Fallbacks:
    """Chooses fallbacks. Each limit of a row that is no group is a capacity, whatever its signs."""

    def __init__(self, program: BinaryProgram, is_group: Mask) -> None:
        self._program, groups = program, program.matrix[is_group].tocoo()
        self._group = np.full(program.size, -1)
        self._group[groups.col] = groups.row
        rows = program.matrix[~is_group].toarray()
        limits = np.append(program.row_upper[~is_group], -program.row_lower[~is_group])
        self._loads = np.vstack([rows, -rows])[np.isfinite(limits)].T.copy()
        self._capacities = limits[np.isfinite(limits)]

    def slopes(self, adversary: Mask, x: Floats) -> Floats:
        return slopes_with(self._program, adversary, self.moves(adversary, x))

    def moves(self, adversary: Mask, x: Floats) -> dict[int, int]:
        """Map each of the adversary's columns j to its fallback k, where there is room for one.

        The room goes first to the fallbacks that lower the row most at x.
        """
        lower, upper, loads = self._program.lower, self._program.upper, self._loads
        taken = np.flatnonzero(adversary)
        own = np.zeros(self._group.max() + 2, dtype=np.int64)  # the adversary's, in each group
        own[self._group[taken]] = taken
        own = own[self._group]
        room = np.maximum(self._capacities - loads[taken].sum(axis=0), 0)
        others = np.flatnonzero(~adversary & (self._group >= 0) & (lower < upper[own]))
        needs = np.maximum(loads[others] - loads[own[others]], 0)
        gains = (upper[own] - lower)[others] * (x[own[others]] + UNUSED)
        fitting = np.flatnonzero((needs <= room).all(axis=1))
        moves: dict[int, int] = {}
        for place in fitting[np.argsort(-gains[fitting], kind="stable")]:
            column = own[others[place]]
            if column not in moves and (needs[place] <= room).all():
                moves[column] = others[place]
                room -= needs[place]
        return moves


def slopes_with(program: BinaryProgram, adversary: Mask, moves: dict[int, int]) -> Floats:
    slopes = (program.upper - program.lower) * adversary
    if moves:
        slopes[list(moves)] = program.lower[list(moves.values())] - program.lower[list(moves)]
    return slopes
