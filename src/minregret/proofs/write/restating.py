"""A problem in the checker's own integers, so that the search and the checker see the same rows."""

import math
from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from scipy import sparse

from minregret.core.arrays import Indices
from minregret.core.problem import Problem
from minregret.errors import InputError
from minregret.kinds.program.problem import BinaryProgram
from minregret.proofs.check import integers
from minregret.uncertainty.intervals import Intervals

MOST_VARIABLES, MOST_CELLS = 12_000, 40_000_000  # for a dense tableau at every level of a tree


@dataclass(frozen=True, eq=False)
class Rows:
    """A 0-1 program with integer data.

    No row is repeated, and each row has a side that some 0-1 point breaks.
    """

    program: BinaryProgram
    numbers: Indices  # the number in a proof of each row's upper and lower side, or 0 for none
    exact: integers.Program

    @property
    def is_searchable(self) -> bool:
        height, size = self.program.matrix.shape
        return size <= MOST_VARIABLES and min(height, size) * size <= MOST_CELLS

    @property
    def contradiction(self) -> list[int]:
        """The numbers of the sides of a row that no point can meet, or an empty list.

        Those sides add up to a false inequality.
        """
        program = self.program
        is_empty = np.diff(program.matrix.indptr) == 0
        broken = self.numbers[is_empty | (program.row_lower > program.row_upper)]
        return [number for number in broken[:1].ravel().tolist() if number]


@dataclass(frozen=True, eq=False)
class Restated:
    problem: Problem  # of the same kind, with integer costs
    unit: Fraction
    rows: Rows | None  # None if the solutions are not those of a 0-1 program


def restate(problem: Problem) -> Restated:
    try:
        costs = integers.costs_of(problem)
        checked = integers.program_of(problem)
    except integers.Unsupported as error:
        raise InputError(str(error)) from None
    intervals = Intervals(costs.lower.astype(float), costs.upper.astype(float))
    try:
        whole = problem.as_minimisation(intervals.amounts)
        rows = _joined(checked, intervals) if checked else None
    except InputError:
        raise InputError("the data have too many digits for a proof: round them") from None
    if rows and type(rows.program) is type(problem):
        whole = rows.program
    return Restated(whole, costs.unit, rows)


def _joined(checked: integers.Program, intervals: Intervals) -> Rows:
    """Inequalities with the same coefficients, or the opposite ones, become one row."""
    rows: dict[tuple[bytes, bytes], tuple[int, int, list[float], list[int]]] = {}
    for place, (number, each) in enumerate(checked.inequalities.items()):
        sign = -1 if (each.values[:1] < 0).any() else 1
        key = each.columns.tobytes(), (sign * each.values).tobytes()
        *_, sides, numbers = rows.setdefault(key, (place, sign, [math.inf, math.inf], [0, 0]))
        if each.side < sides[sign < 0]:
            sides[sign < 0], numbers[sign < 0] = each.side, number
    places, signs, limits, names = (np.array([row[at] for row in rows.values()]) for at in range(4))
    matrix = checked.matrix[places.astype(np.int64)].astype(float)
    most, least = limits.reshape(-1, 2).T
    program = BinaryProgram(
        uncertainty=intervals,
        matrix=sparse.diags_array(signs.astype(float)) @ matrix if rows else matrix,
        row_lower=-least,
        row_upper=most,
    )
    return Rows(program, names.reshape(-1, 2).astype(np.int64), checked)
