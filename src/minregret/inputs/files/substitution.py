"""Replace each column that the 0-1 variables settle by its formula, in exact arithmetic.

Such columns are a modelling tool's constant, a range's slack, and the helpers of CVXPY's cumsum.
A number counts as the shortest decimal that reads back as it. Each row is worked out in whole
numbers and rounded once, so it is the row that the modeller would have typed without the column.
"""

import math
from collections import deque
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

import numpy as np
from scipy import sparse

from minregret.core.arrays import Floats
from minregret.core.rows import Row
from minregret.kinds.linear import MAX_COEFFICIENT
from minregret.solvers.model import LinearModel

MOST_CELLS = 5_000_000  # of all formulas. A factor counts once for every 64 bits that it has
MOST_FILL = 2  # a program that stays mixed may grow by this many times its entries
LARGEST_MULTIPLE = 10**6  # of a row, to clear denominators such as 3
SURE_DIGITS = 15  # a number with more comes from floating-point arithmetic
SURE_BITS = 51  # and only so many of its bits mean something
ONE = -1  # in place of a column, for a formula's constant


class Formula(NamedTuple):
    """The sum of factor × column, over the denominator."""

    factors: dict[int, int]
    denominator: int = 1


@dataclass(frozen=True)
class Substituted:
    """The original columns are `offsets` + `matrix` times the columns of `model`."""

    model: LinearModel
    matrix: sparse.csr_array
    offsets: Floats

    @classmethod
    def of(cls, model: LinearModel) -> "Substituted":
        """The model as it is, with no column replaced."""
        return cls(
            model, sparse.eye_array(len(model.cost), format="csr"), np.zeros(len(model.cost))
        )


def substituted(model: LinearModel, size: int) -> Substituted:
    """The first `size` columns are the 0-1 variables. A replaced column's bounds become a row."""
    width = len(model.cost)
    identity, matrix = sparse.eye_array(width, format="csr"), model.matrix.copy()
    matrix.eliminate_zeros()
    algebra = _Algebra(model := replace(model, matrix=matrix))
    if not (formulas := algebra.settle(size)):
        return Substituted.of(model)
    gone = np.array(sorted(formulas))
    kept = np.setdiff1d(np.arange(width), gone)
    bounded = replace(
        model,
        matrix=sparse.vstack([matrix, identity[gone]], "csr"),
        row_lower=np.append(model.row_lower, model.lower[gone]),
        row_upper=np.append(model.row_upper, model.upper[gone]),
    )
    lower, upper = bounded.row_lower, bounded.row_upper
    is_changed = np.diff(bounded.matrix[:, gone].indptr) > 0
    is_void = (np.diff(bounded.matrix.indptr) == 0) & (lower <= 0) & (upper >= 0)
    is_void |= (lower == -np.inf) & (upper == np.inf)
    is_void[algebra.definitions] = True
    rows = {i: algebra.row(bounded, i) for i in np.flatnonzero(is_changed & ~is_void).tolist()}
    changed = {i: row for i, row in rows.items() if row is not None}
    same = np.flatnonzero(~is_changed & ~is_void)
    # Stored proofs know the rows by their order.
    reduced = bounded.on_rows(same).with_rows(list(changed.values()))
    reduced = reduced.on_rows(np.argsort([*same, *changed])).on(kept)

    offsets, images = np.zeros(width), []
    for column in gone.tolist():
        offsets[column] = formulas[column].factors.get(ONE, 0) / formulas[column].denominator
        images.append(_rounded(formulas[column]))
    images_of = model.on_rows(np.zeros(0, dtype=np.int64)).with_rows(images).matrix
    stacked = sparse.vstack([identity[kept], images_of], "csr")[np.argsort(np.append(kept, gone))]
    offset = model.offset + math.fsum(model.cost * offsets)
    return Substituted(replace(reduced, offset=offset), stacked[:, kept], offsets)


class _Algebra:
    def __init__(self, model: LinearModel) -> None:
        self._model, self._formulas = model, dict[int, Formula]()
        self.definitions: list[int] = []  # the rows that have become formulas
        self._is_noisy = False

    def settle(self, size: int) -> dict[int, Formula]:
        """Find a formula for each column after the first `size`.

        If some column has none, the program stays mixed, and only as many formulas are kept as
        `MOST_FILL` allows.
        """
        model, cells, fill, cheap = self._model, 0, 0, 0
        uses = np.bincount(model.matrix.indices, minlength=len(model.cost)).tolist()
        definitions = []
        for column, row, formula in self._solutions(size):
            self._formulas[column] = formula
            definitions.append(row)
            cells += len(formula.factors) * (1 + formula.denominator.bit_length() // 64)
            fill += len(formula.factors) * uses[column]
            cheap += fill <= MOST_FILL * model.matrix.nnz
            if cells > MOST_CELLS:
                break
        if size + len(self._formulas) < len(model.cost):
            self._formulas = dict(list(self._formulas.items())[:cheap])
        self.definitions = [row for row in definitions[: len(self._formulas)] if row is not None]
        return self._formulas

    def _solutions(self, size: int) -> Iterator[tuple[int, int | None, Formula]]:
        """Each column that its bounds fix, or that is the last unknown of an equality."""
        model, matrix = self._model, self._model.matrix
        is_open = np.arange(len(model.cost)) >= size
        is_fixed = is_open & (model.lower == model.upper) & (abs(model.lower) < np.inf)
        is_fixed &= ~model.integer | (model.lower == np.rint(model.lower))
        is_open &= ~is_fixed
        for column in np.flatnonzero(is_fixed).tolist():
            numerator, denominator = self._exact(model.lower[column])
            yield column, None, Formula({ONE: numerator}, denominator)
        unknowns, by_column = (matrix != 0) @ is_open.astype(np.int64), matrix.tocsc()
        is_equality = (model.row_lower == model.row_upper) & np.isfinite(model.row_lower)
        ready = deque(np.flatnonzero(is_equality & (unknowns == 1)))
        while ready:
            if unknowns[row := int(ready.popleft())] != 1:
                continue
            terms = dict(_terms(matrix, row))
            column = next(each for each in terms if is_open[each])
            if model.integer[column]:
                continue
            pivot = Fraction(*self._exact(-terms.pop(column)))
            total = self._sum([*terms.items(), (ONE, -model.row_lower[row])])
            formula = _divided(total, pivot)
            largest = max(map(abs, formula.factors.values()), default=0)
            if largest > int(MAX_COEFFICIENT) * formula.denominator:
                continue
            if model.cost[column] and formula.factors.keys() - {ONE}:
                continue  # its cost would have to enter the intervals
            yield column, row, formula
            is_open[column] = False
            rows = by_column.indices[by_column.indptr[column] : by_column.indptr[column + 1]]
            unknowns[rows] -= 1
            ready.extend(rows[is_equality[rows] & (unknowns[rows] == 1)])

    def row(self, model: LinearModel, index: int) -> Row | None:
        """The model's row with the formulas put in, or None if the row then always holds."""
        total = self._sum(_terms(model.matrix, index))
        constant = total.factors.pop(ONE, 0)
        is_empty = not total.factors
        denominator = total.denominator // math.gcd(total.denominator, *total.factors.values())
        multiple = denominator // math.gcd(denominator, 10 ** denominator.bit_length())
        largest = max(map(abs, total.factors.values()), default=0) / total.denominator
        if multiple > LARGEST_MULTIPLE or multiple * largest > MAX_COEFFICIENT:
            multiple = 1
        lower, upper = (
            multiple * self._less(side, Fraction(constant, total.denominator))
            for side in (model.row_lower[index], model.row_upper[index])
        )
        if is_empty and lower <= 0 <= upper:
            return None
        scaled = _divided(total, Fraction(1, multiple))
        return replace(_rounded(scaled), lower=float(lower), upper=float(upper))

    def _less(self, side: float, constant: Fraction) -> Fraction | float:
        if not math.isfinite(side):
            return side
        rest = Fraction(*self._exact(side)) - constant
        return 0 if self._is_noisy and abs(rest) * 2**SURE_BITS <= abs(constant) else rest

    def _sum(self, terms: Iterable[tuple[int, float]]) -> Formula:
        """The sum of coefficient × column, with the known formulas put in for their columns."""
        parts = []
        for column, coefficient in terms:
            factors, denominator = self._formulas.get(column) or ({column: 1}, 1)
            above, below = self._exact(coefficient)
            parts.append((above, below * denominator, factors))
        common, total = math.lcm(*(below for _, below, _ in parts)), dict[int, int]()
        for above, below, factors in parts:
            weight = above * (common // below)
            for column, factor in factors.items():
                term = weight * factor
                value = total.get(column, 0) + term
                is_noise = self._is_noisy and abs(value) << SURE_BITS <= abs(term)
                total[column] = 0 if is_noise else value
        return Formula({column: value for column, value in total.items() if value}, common)

    def _exact(self, number: float) -> tuple[int, int]:
        """The number's shortest decimal, as a numerator and a denominator.

        Once a number like 0.30000000000000004 is seen, terms that differ only in their last bits
        are taken to cancel.
        """
        if (number := float(number)).is_integer():
            return int(number), 1
        self._is_noisy |= float(f"{number:.{SURE_DIGITS}g}") != number
        return Decimal(repr(number)).as_integer_ratio()


def _terms(matrix: sparse.csr_array, row: int) -> Iterator[tuple[int, float]]:
    entries = slice(matrix.indptr[row], matrix.indptr[row + 1])
    return zip(matrix.indices[entries].tolist(), matrix.data[entries].tolist(), strict=True)


def _divided(formula: Formula, divisor: Fraction) -> Formula:
    """The formula divided by `divisor`, in lowest terms."""
    if divisor == 1 == formula.denominator:
        return formula
    above, below = (1 / divisor).as_integer_ratio()
    factors = {column: factor * above for column, factor in formula.factors.items()}
    common = math.gcd(below * formula.denominator, *factors.values())
    factors = {column: factor // common for column, factor in factors.items()}
    return Formula(factors, below * formula.denominator // common)


def _rounded(formula: Formula) -> Row:
    """The formula as a row of floats, without its constant."""
    columns = sorted(formula.factors.keys() - {ONE})
    values = [formula.factors[column] / formula.denominator for column in columns]
    return Row(np.array(columns, dtype=np.int64), np.array(values))
