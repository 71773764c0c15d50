"""The minmax regret 0-1 program (M-ILP, chapter 1)."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import ClassVar

import numpy as np
from scipy import sparse

from minregret.core.arrays import Floats, Mask
from minregret.core.wording import Wording, plain_wording
from minregret.kinds.linear import LinearProgram
from minregret.solvers.model import LinearModel
from minregret.uncertainty.intervals import Intervals

# The compiled search keeps a dense tableau, which limits its programs to these sizes.
MOST_VARIABLES, MOST_CELLS = 5000, 10_000_000


def fits_tableau(matrix: sparse.csr_array) -> bool:
    rows, size = matrix.shape
    return size <= MOST_VARIABLES and min(rows, size) * size <= MOST_CELLS


@dataclass(frozen=True, eq=False, kw_only=True)
class BinaryProgram(LinearProgram):
    """min c·x subject to row_lower ≤ matrix x ≤ row_upper, x binary, lower ≤ c ≤ upper."""

    kind: ClassVar[str] = "program"

    @classmethod
    def covering(cls, matrix: sparse.sparray, lower: Floats, upper: Floats) -> "BinaryProgram":
        """Set covering, (5.4)-(5.8): every row of the 0-1 `matrix` needs a chosen column."""
        rows = matrix.shape[0]
        return cls(
            uncertainty=Intervals(lower, upper),
            matrix=matrix,
            row_lower=np.ones(rows),
            row_upper=np.full(rows, np.inf),
        )

    @property
    def is_large(self) -> bool:
        return not fits_tableau(self.matrix)

    @property
    def model(self) -> LinearModel:
        """(1.1)-(1.3), at the lower costs."""
        return LinearModel.binary(
            self.uncertainty.lower, self.matrix, self.row_lower, self.row_upper
        )

    def violation(self, solution: Mask) -> str | None:
        return self.broken_row(self.matrix @ solution.astype(np.float64))

    def wording(self, quoted: Callable[[str], str]) -> Wording:
        counts = [(self.size, "variable"), (self.matrix.shape[0], "constraint")]
        return plain_wording("0-1 program", counts, "variable", self.sense)
