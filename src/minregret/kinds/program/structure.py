"""What the compiled search can use of a program's rows, however they were written."""

from dataclasses import dataclass, replace
from enum import Enum, auto
from functools import cached_property
from typing import Any, Self
from weakref import WeakKeyDictionary

import numpy as np
from scipy import sparse

from minregret.core.arrays import Floats, Indices, Mask
from minregret.core.limits import Deadline
from minregret.core.oracle import Completion
from minregret.core.rows import Row
from minregret.kinds.program.problem import BinaryProgram
from minregret.solvers.model import LinearModel, size_range

LARGEST_EXACT_SUM = 2.0**52
# Covering problems with shorter rows, such as vertex cover, need SCIP's cuts unless they are small.
SHORT_ROW, FEW_VARIABLES = 4, 60
SIDE_ENTRIES = 2  # for each variable: what the other rows beside dense knapsack rows may hold


class Pattern(Enum):
    """The shape that a program's rows have as a whole."""

    COVERING = auto()  # every row needs one of its columns
    KNAPSACK = auto()  # one row of weights, with an upper or a lower limit
    MULTI_KNAPSACK = auto()  # several such rows
    ASSIGNMENT = auto()  # groups that each need exactly one column, and rows of weights
    GENERAL = auto()


@dataclass(frozen=True, eq=False)
class Structure:
    pattern: Pattern
    program: Any  # a 0-1 program whose rows `tidy` has tidied, or else a mixed program
    implied: tuple[Row, ...] = ()  # further rows, which keep every solution

    @cached_property
    def own_model(self) -> LinearModel:
        """The program as the compiled search takes it."""
        return self.program.model

    @cached_property
    def model(self) -> LinearModel:
        return self.own_model.with_rows(self.implied)

    @property
    def tolerance(self) -> Floats:
        """How far a 0-1 point may miss each row. It is infinite for rows that decide nothing.

        Those are the implied rows, and the rows with a continuous variable.
        """
        own = np.where(self.own_model.is_integer_row, self.program.row_tolerance, np.inf)
        return np.append(own, np.full(len(self.implied), np.inf))

    def completion(self, solution: Mask, deadline: Deadline) -> Completion:
        return Completion(cost=0.0)

    def with_rows(self, rows: list[Row]) -> Self:
        """A copy with `rows` as its implied rows, less those that the program already has."""
        own = map(self.own_model.row, range(len(self.own_model.row_lower)))
        known = {_key(row): row for row in own}

        def is_new(row: Row) -> bool:
            twin = known.get(_key(row))
            return twin is None or row.lower > twin.lower or row.upper < twin.upper

        return replace(self, implied=tuple(filter(is_new, rows)))

    @property
    def useful(self) -> Mask:
        """Mark the variables that an optimum may need.

        Each of the others can be replaced by variables that are cheaper in every scenario.
        """
        program = self.program
        if self.pattern is not Pattern.COVERING and not (program.is_large and is_covering(program)):
            return np.ones(program.size, dtype=bool)
        return ~dominated_columns(program.matrix, program.lower, program.upper)

    @cached_property
    def dense_rows(self) -> Indices:
        """Knapsack rows over most variables, where all other rows have few entries."""
        model = self.own_model
        matrix, lengths = model.matrix, np.diff(model.matrix.indptr)
        if self.pattern is not Pattern.GENERAL or not model.integer.all():
            is_dense = self.pattern in (Pattern.KNAPSACK, Pattern.MULTI_KNAPSACK)
            return np.arange(len(lengths) * is_dense)
        dense = np.isinf(model.row_lower) | np.isinf(model.row_upper)
        dense &= 2 * (matrix > 0).sum(axis=1) >= matrix.shape[1]
        return np.flatnonzero(dense & (lengths[~dense].sum() <= SIDE_ENTRIES * matrix.shape[1]))

    @property
    def counting(self) -> bool:
        """Whether to branch on the number of items, since the relaxation packs a part of one."""
        return len(self.dense_rows) > 0

    @cached_property
    def cover_rows(self) -> Indices:
        """Capacities, whose cover inequalities are strong and can be computed without rounding."""
        model = self.own_model
        matrix, capacity, (least, largest) = model.matrix, model.row_upper, size_range(model.matrix)
        chosen = model.is_integer_row & np.isinf(model.row_lower) & (least < largest)
        chosen &= (matrix != abs(matrix).rint()).sum(axis=1) == 0
        chosen &= (capacity >= 0) & (capacity == np.rint(capacity))
        chosen &= matrix.sum(axis=1) < LARGEST_EXACT_SUM
        chosen[self.dense_rows] = False
        return np.flatnonzero(chosen)


def _key(row: Row) -> tuple[bytes, bytes]:
    return row.columns.astype(np.int64).tobytes(), row.coefficients.tobytes()


_DETECTED: WeakKeyDictionary[BinaryProgram, Structure] = WeakKeyDictionary()


def detect(problem: BinaryProgram) -> Structure:
    if problem not in _DETECTED:
        _DETECTED[problem] = _detect(problem)
    return _DETECTED[problem]


def _detect(problem: BinaryProgram) -> Structure:
    program = tidy(problem)
    if program.is_large or (program.row_lower > program.row_upper).any():
        return Structure(Pattern.GENERAL, program)
    return Structure(pattern_of(program), program)


def is_covering(program: BinaryProgram) -> bool:
    """Whether every row needs one of its columns, whatever the program's size and rows' length."""
    needs_one = (program.row_lower == 1) & np.isinf(program.row_upper)
    has_columns = len(needs_one) and np.diff(program.matrix.indptr).all()
    return bool(has_columns and needs_one.all() and (program.matrix.data == 1).all())


def pattern_of(program: BinaryProgram) -> Pattern:
    matrix, lower, upper = program.matrix, program.row_lower, program.row_upper
    (rows, size), lengths = matrix.shape, np.diff(matrix.indptr)
    if rows == 0 or (matrix.data < 0).any() or (lengths == 0).any():
        return Pattern.GENERAL
    needs_one = (matrix.max(axis=1).toarray().ravel() == 1) & (lower == 1)
    needs_one &= matrix.sum(axis=1) == lengths
    one_sided, groups = np.isinf(lower) | np.isinf(upper), needs_one & (upper == 1)
    if is_covering(program):
        short_rows = size > FEW_VARIABLES and matrix.nnz < SHORT_ROW * rows
        return Pattern.GENERAL if short_rows else Pattern.COVERING
    if one_sided.all() and rows == 1:
        return Pattern.KNAPSACK
    if one_sided.all() and matrix.nnz >= rows * size / 2:
        return Pattern.MULTI_KNAPSACK
    disjoint = groups.any() and (matrix[np.flatnonzero(groups)].sum(axis=0) == 1).all()
    return Pattern.ASSIGNMENT if disjoint and (groups | np.isinf(lower)).all() else Pattern.GENERAL


def tidy(problem: BinaryProgram) -> BinaryProgram:
    """Join the copies of a row, negated ones too, and drop the rows without a limit.

    A row is negated if its entries add up to less than zero, or to zero with a negative one first.
    """
    matrix = problem.matrix
    beyond = 2 * abs(matrix).sum(axis=1) + 1  # solvers take a far larger limit for an infinite one
    ends = np.array([np.minimum(problem.row_lower, beyond), np.maximum(problem.row_upper, -beyond)])
    totals, firsts = matrix.sum(axis=1), np.append(matrix.data, 1)[matrix.indptr[:-1]]
    signs = np.where(np.where(totals == 0, firsts, totals) < 0, -1.0, 1.0)
    ends = np.where(signs < 0, -ends[::-1], ends)
    values, starts = matrix.data * np.repeat(signs, np.diff(matrix.indptr)), matrix.indptr.tolist()
    sides: dict[tuple[bytes, bytes], tuple[int, float, float, float]] = {}
    for row, (sign, lower, upper) in enumerate(zip(signs.tolist(), *ends.tolist(), strict=True)):
        if lower == -np.inf and upper == np.inf:
            continue
        entries = slice(starts[row], starts[row + 1])
        key = (matrix.indices[entries].tobytes(), values[entries].tobytes())
        first, sign, least, most = sides.get(key, (row, sign, -np.inf, np.inf))
        sides[key] = (first, sign, max(least, lower), min(most, upper))
    rows, signs, lowers, uppers = np.array(list(sides.values())).reshape(-1, 4).T
    tidied = sparse.diags_array(signs) @ matrix[rows.astype(np.int64)] if sides else matrix[:0]
    return replace(problem, matrix=tidied, row_lower=lowers, row_upper=uppers)


def dominated_columns(cover: sparse.csr_array, lower: Floats, upper: Floats) -> Mask:
    """Columns of a covering problem that always cost more than the cheapest ones of their rows."""
    cheapest = np.minimum.reduceat(np.maximum(upper, 0)[cover.indices], cover.indptr[:-1])
    return lower > (cheapest @ cover) * (1 + 1e-9)
