"""A problem's data as integers. A float means the shortest decimal that reads back as it."""

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from minregret.proofs.check.stream import Integers, require

# The absolute costs, and a row's absolute coefficients, must add up to less than this. So a sum of
# a few such totals cannot overflow.
LARGEST_SUM = 2**53
FIRST_ROW = 3  # the number of row 0's upper side. Its lower side is the next, and so on


class Unsupported(ValueError):
    """No proof can cover this problem."""


class Costs(NamedTuple):
    lower: Integers
    upper: Integers
    unit: Fraction  # what 1 stands for


class Inequality(NamedTuple):
    """Σ values × x[columns] ≤ side."""

    columns: Integers
    values: Integers
    side: int
    size: int  # the sum of all absolute values, and 1

    @classmethod
    def of(cls, columns: Integers, values: Integers, side: int) -> "Inequality":
        return cls(columns, values, side, int(abs(values).sum()) + abs(side) + 1)


@dataclass(frozen=True)
class Program:
    """The solutions are the 0-1 points with matrix x ≤ sides, the same rows as `inequalities`."""

    inequalities: dict[int, Inequality]  # by their numbers in a proof
    matrix: sparse.csr_array
    sides: Integers

    def admits(self, x: Integers) -> bool:
        return bool((self.matrix @ x <= self.sides).all())


def chosen(columns: list[int], size: int) -> Integers:
    """The 0-1 vector that has its ones in these columns."""
    require(not columns or 0 <= min(columns) <= max(columns) < size, "there is no such variable")
    require(len(set(columns)) == len(columns), "it names a variable twice")
    x = np.zeros(size, dtype=np.int64)
    x[columns] = 1
    return x


def costs_of(problem: Any) -> Costs:
    if problem.kind not in ("program", "selection", "assignment", "path", "spanning_tree", "tree"):
        raise Unsupported("proofs do not cover continuous or general integer variables")
    if problem.kind == "tree" and problem.objective != "induced":
        raise Unsupported(
            "proofs do not cover a tree's true maximum regret. They cover the thesis's regret, "
            "which can be lower: give --objective induced for that"
        )
    if problem.question != ("intervals", "regret", True):
        raise Unsupported("proofs cover only the maximum regret under intervals")
    ends = problem.uncertainty  # it holds profits as negative costs
    values, unit = _integers([*ends.lower.tolist(), *ends.upper.tolist()], "the objective")
    return Costs(values[: len(problem.lower)], values[len(problem.lower) :], unit)


def program_of(problem: Any) -> Program | None:
    """The problem's rows as integer inequalities, or None for the two kinds of tree.

    A side that no 0-1 point can break is left out.
    """
    if problem.kind in ("tree", "spanning_tree"):
        return None
    rows, lowers, uppers = _rows(problem)
    found = {}
    for row, (lower, upper) in enumerate(zip(lowers.tolist(), uppers.tolist(), strict=True)):
        entries = slice(rows.indptr[row], rows.indptr[row + 1])
        columns = rows.indices[entries].astype(np.int64)
        name, data = f"constraint {row} (counting from 0)", rows.data[entries].tolist()
        values, unit = _integers(data, name)
        forgiven = min(int(abs(values).sum()) * unit / 10**12, Fraction(1, 1000))
        for number, signed, limit in ((0, values, upper), (1, -values, -lower)):
            if limit == math.inf or (exact := Fraction(repr(limit))) >= _most(signed) * unit:
                continue
            # A solve takes 0.19999999999999998 for 0.2, and a proof must mean the same problem.
            if (exact + forgiven) // unit > exact // unit:
                raise _too_long(name, [abs(limit), *data])
            side = max(exact // unit, -_most(-signed) - 1)
            found[FIRST_ROW + 2 * row + number] = Inequality.of(columns, signed, side)
    none, held = np.zeros(0, dtype=np.int64), found.values()
    values = np.concatenate([none, *(each.values for each in held)])
    columns = np.concatenate([none, *(each.columns for each in held)])
    starts = np.cumsum([0, *(len(each.columns) for each in held)])
    matrix = sparse.csr_array((values, columns, starts), shape=(len(found), rows.shape[1]))
    return Program(found, matrix, np.array([each.side for each in held], dtype=np.int64))


def _most(values: Integers) -> int:
    return int(values[values > 0].sum())


def _too_long(what: str, values: list[float]) -> Unsupported:
    longest = max(map(repr, values), key=len)
    return Unsupported(f"{what} has too many digits for a proof, as in {longest}: round them")


def _rows(problem: Any) -> tuple[sparse.csr_array, Any, Any]:
    """The matrix, and each row's lower and upper limit."""
    if problem.kind == "program":
        return problem.matrix, problem.row_lower, problem.row_upper
    size = len(problem.lower)

    def members(groups: Any, count: int) -> sparse.csr_array:
        return sparse.csr_array((np.ones(size), (groups, np.arange(size))), shape=(count, size))

    if problem.kind == "selection":
        return members([0] * size, 1), np.array([problem.count]), np.array([problem.count])
    if problem.kind == "assignment":
        height, width = len(problem.rows), len(problem.columns)
        row, column = np.divmod(np.arange(size), width)
        needed = np.array([height <= width] * height + [width <= height] * width, dtype=float)
        matrix = sparse.vstack([members(row, height), members(column, width)], "csr")
        return matrix, needed, np.ones(height + width)
    # A unit flow is a path and cycles. Costs are not negative, so cycles lower no cost or regret.
    order, demand = len(problem.nodes), np.zeros(len(problem.nodes))
    demand[problem.root], demand[problem.target] = -1, 1
    return members(problem.heads, order) - members(problem.tails, order), demand, demand


def _integers(values: list[float], what: str) -> tuple[Integers, Fraction]:
    """The values as multiples of the largest unit that makes them all whole."""
    decimals = [int(v) if v.is_integer() else Fraction(repr(v)) for v in values]
    scale = math.lcm(*(each.denominator for each in decimals))
    whole = [int(each * scale) for each in decimals]
    divisor = math.gcd(*whole) or 1
    if sum(map(abs, whole)) // divisor >= LARGEST_SUM:
        raise _too_long(what, values)
    return np.array([each // divisor for each in whole], dtype=np.int64), Fraction(divisor, scale)
