"""The minmax regret 0-1 program (M-ILP, chapter 1)."""

from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np
from scipy import sparse

from minregret.arrays import Floats, Mask
from minregret.problems.intervals import Sense, as_costs
from minregret.problems.linear import MAX_COEFFICIENT, LinearProgram
from minregret.solvers.model import LinearModel

__all__ = ["MAX_COEFFICIENT", "BinaryProgram", "Sense"]

# The compiled search keeps a dense tableau, which limits its programs to these sizes.
MOST_VARIABLES, MOST_CELLS = 5000, 10_000_000


@dataclass(frozen=True, eq=False, kw_only=True)
class BinaryProgram(LinearProgram):
    """min c·x subject to row_lower ≤ matrix x ≤ row_upper, x binary, lower ≤ c ≤ upper."""

    kind: ClassVar[str] = "program"

    @classmethod
    def with_sense(
        cls,
        sense: Sense,
        *,
        lower: Floats,
        upper: Floats,
        matrix: sparse.sparray,
        row_lower: Floats,
        row_upper: Floats,
        names: tuple[str, ...] | None = None,
        shape: tuple[int, ...] | None = None,
        **further: Any,
    ) -> "BinaryProgram":
        """Build from intervals as the user states them: costs for "min", profits for "max"."""
        return cls(
            matrix=matrix,
            row_lower=row_lower,
            row_upper=row_upper,
            names=names,
            shape=shape,
            **as_costs(sense, lower, upper),
            **further,
        )

    @classmethod
    def covering(cls, matrix: sparse.sparray, lower: Floats, upper: Floats) -> "BinaryProgram":
        """Set covering, (5.4)-(5.8): every row of the 0-1 `matrix` needs a chosen column."""
        rows = matrix.shape[0]
        return cls(
            lower=lower,
            upper=upper,
            matrix=matrix,
            row_lower=np.ones(rows),
            row_upper=np.full(rows, np.inf),
        )

    @property
    def is_large(self) -> bool:
        rows, size = self.matrix.shape
        return size > MOST_VARIABLES or min(rows, size) * size > MOST_CELLS

    @property
    def model(self) -> LinearModel:
        """(1.1)-(1.3), at the lower costs."""
        return LinearModel.binary(self.lower, self.matrix, self.row_lower, self.row_upper)

    def violation(self, solution: Mask) -> str | None:
        return self.broken_row(self.matrix @ solution.astype(np.float64))
