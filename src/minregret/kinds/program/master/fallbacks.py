"""Stronger rows (4.1) for assignments, from an adversary that reacts to x.

Where x takes the adversary's own column j of a group, it leaves the group's other columns at their
lower cost. If there is room, the adversary then falls back on one of them, k. So the slope of x(j)
is l(k) - l(j), where that is less than u(j) - l(j). Room is kept for all fallbacks at once.
"""

import numpy as np

from minregret.core.arrays import Floats, Mask
from minregret.kinds.program.problem import BinaryProgram
from minregret.kinds.program.structure import Pattern, Structure

UNUSED = 0.1  # what a slope counts for where x is zero now
MOST_LOADS = 250_000  # capacities times columns, which every row has to go through


def has_fallbacks(structure: Structure) -> bool:
    program = structure.program
    loads = np.isinf(program.row_lower).sum() * program.size
    return structure.pattern is Pattern.ASSIGNMENT and loads <= MOST_LOADS


class Fallbacks:
    """Each column is in one row that needs exactly one, and all other rows are capacities."""

    def __init__(self, program: BinaryProgram) -> None:
        is_group = np.isfinite(program.row_lower)
        self._program = program
        self._group = program.matrix[np.flatnonzero(is_group)].tocsc().indices
        self._loads = program.matrix[np.flatnonzero(~is_group)].toarray().T
        self._capacities = program.row_upper[~is_group]

    def slopes(self, adversary: Mask, x: Floats) -> Floats:
        return slopes_with(self._program, adversary, self.moves(adversary, x))

    def moves(self, adversary: Mask, x: Floats) -> dict[int, int]:
        """Each j's k. The room goes first to the fallbacks that lower the row most at x."""
        lower, upper, loads = self._program.lower, self._program.upper, self._loads
        taken = np.flatnonzero(adversary)
        own = taken[np.argsort(self._group[taken])][self._group]  # the adversary's, in each group
        room = np.maximum(self._capacities - loads[taken].sum(axis=0), 0)
        others = np.flatnonzero(~adversary & (lower < upper[own]))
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
