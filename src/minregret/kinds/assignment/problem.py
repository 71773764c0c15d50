"""The minmax regret assignment problem."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import ClassVar

import numpy as np
from scipy import optimize, sparse

from minregret.core.arrays import Floats, Mask
from minregret.core.wording import Wording, plain_wording
from minregret.errors import InputError
from minregret.kinds.polynomial.oracle import PolynomialProblem
from minregret.solvers.blocks import selection
from minregret.solvers.model import LinearModel


@dataclass(frozen=True, eq=False, kw_only=True)
class Assignment(PolynomialProblem):
    """Pair rows with columns. Each is in at most one pair, and the shorter side is fully paired.

    The variables are the cells, row by row.
    """

    kind: ClassVar[str] = "assignment"
    stored = "rows", "columns", "sense"
    rows: tuple[int | str, ...]
    columns: tuple[int | str, ...]

    def __post_init__(self) -> None:
        super().__post_init__()
        if len(set(self.rows)) * len(set(self.columns)) != self.size:
            raise InputError("each row and each column needs a name of its own")
        self.check_intervals()

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.rows), len(self.columns)

    def optimum(self, costs: Floats) -> Mask:
        solution = np.zeros(self.shape, dtype=bool)
        solution[optimize.linear_sum_assignment(costs.reshape(self.shape))] = True
        return solution.ravel()

    @property
    def model(self) -> LinearModel:
        lines = np.unravel_index(np.arange(self.size), self.shape)
        matrix = sparse.vstack([selection(*side).T for side in zip(lines, self.shape, strict=True)])
        needed = np.repeat([count == min(self.shape) for count in self.shape], self.shape)
        sides = np.where(needed, 1, -np.inf), np.ones(len(needed))
        return LinearModel.binary(self.uncertainty.lower, sparse.csr_array(matrix), *sides)

    def label(self, index: int) -> list[int | str]:
        row, column = divmod(index, len(self.columns))
        return [self.rows[row], self.columns[column]]

    def describe(self, index: int) -> str:
        return "the pair {!r}, {!r}".format(*self.label(index))

    def violation(self, solution: Mask) -> str | None:
        cells = solution.reshape(self.shape)
        for axis, noun, names in ((1, "row", self.rows), (0, "column", self.columns)):
            pairs = cells.sum(axis=axis)
            wrong = (pairs > 1) | ((pairs < 1) & (len(names) == min(self.shape)))
            if wrong.any():
                return f"{noun} {names[wrong.argmax()]!r} is in {pairs[wrong.argmax()]} pairs"
        return None

    def wording(self, quoted: Callable[[str], str]) -> Wording:
        counts = [(len(self.rows), "row"), (len(self.columns), "column")]
        return plain_wording("assignment", counts, "pair", self.sense)
