"""Recognise the patterns of rows that have kernels of their own, however they were written."""

from dataclasses import dataclass, replace
from enum import Enum, auto
from weakref import WeakKeyDictionary

import numpy as np
from scipy import sparse

from minregret.core.arrays import Floats, Indices, Mask
from minregret.core.problem import is_integral
from minregret.core.scaling import are_moderate_costs
from minregret.kinds.program.problem import BinaryProgram
from minregret.solvers import trust

LARGEST_EXACT_SUM = 2.0**52
# Covering problems with shorter rows, such as vertex cover, need SCIP's cuts unless they are small.
SHORT_ROW, FEW_VARIABLES = 4, 60


class Pattern(Enum):
    COVERING = auto()  # every row needs one of its columns
    KNAPSACK = auto()  # one row of weights, with an upper or a lower limit
    MULTI_KNAPSACK = auto()  # several such rows
    ASSIGNMENT = auto()  # groups that each need exactly one column, and rows of weights
    DELICATE = auto()  # no structure, but numbers too large for SCIP's tolerances
    GENERAL = auto()


@dataclass(frozen=True, eq=False)
class Structure:
    pattern: Pattern
    program: BinaryProgram  # the same program, its rows tidied by `tidy`

    @property
    def useful(self) -> Mask:
        """Any other variable can be replaced by ones that are cheaper in every scenario."""
        program = self.program
        if self.pattern is not Pattern.COVERING and not (program.is_large and is_covering(program)):
            return np.ones(program.size, dtype=bool)
        return ~dominated_columns(program.matrix, program.lower, program.upper)

    @property
    def counting(self) -> bool:
        """Whether to branch on the number of items, since the relaxation packs a part of one."""
        return self.pattern in (Pattern.KNAPSACK, Pattern.MULTI_KNAPSACK)

    @property
    def cover_rows(self) -> Indices:
        """Capacities whose cover inequalities are strong, and can be computed without rounding."""
        program = self.program
        if self.pattern is not Pattern.ASSIGNMENT or not is_integral(program.matrix.data):
            return np.zeros(0, dtype=np.int64)
        exact = program.matrix.sum(axis=1) < LARGEST_EXACT_SUM
        exact &= program.row_upper == np.rint(program.row_upper)
        return np.flatnonzero(np.isinf(program.row_lower) & (program.row_upper >= 0) & exact)


_DETECTED: WeakKeyDictionary[BinaryProgram, Structure] = WeakKeyDictionary()


def detect(problem: BinaryProgram) -> Structure:
    if problem not in _DETECTED:
        _DETECTED[problem] = _detect(problem)
    return _DETECTED[problem]


def _detect(problem: BinaryProgram) -> Structure:
    program = tidy(problem)
    if program.is_large or (program.row_lower > program.row_upper).any():
        return Structure(Pattern.GENERAL, program)
    pattern = pattern_of(program)
    if pattern is Pattern.GENERAL and _has_large_numbers(program):
        pattern = Pattern.DELICATE
    return Structure(pattern, program)


def is_covering(program: BinaryProgram) -> bool:
    """Of any size, and however short its rows."""
    needs_one = (program.row_lower == 1) & np.isinf(program.row_upper)
    has_columns = len(needs_one) and np.diff(program.matrix.indptr).all()
    return bool(has_columns and needs_one.all() and (program.matrix.data == 1).all())


def _has_large_numbers(program: BinaryProgram) -> bool:
    """`Mip` would need its exact search for these, and the compiled search is faster."""
    weights = abs(program.matrix.data).max(initial=0)
    return weights > trust.LARGEST_WEIGHT or not are_moderate_costs(program.largest_cost)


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
    """Negate rows without a positive entry, join copies of a row, and drop rows without a limit."""
    matrix = problem.matrix
    beyond = 2 * abs(matrix).sum(axis=1) + 1  # solvers take a far larger limit for an infinite one
    ends = np.array([np.minimum(problem.row_lower, beyond), np.maximum(problem.row_upper, -beyond)])
    signs = np.where((matrix > 0).sum(axis=1) == 0, -1.0, 1.0)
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
