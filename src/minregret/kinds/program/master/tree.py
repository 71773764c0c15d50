"""The master problem (1.5)-(1.8) as a tree of the compiled search."""

from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from minregret.core.arrays import Floats, Mask
from minregret.core.limits import Deadline
from minregret.core.scaling import resolution
from minregret.engine.branch_and_bound import BranchAndBound
from minregret.engine.deepening import Deepening
from minregret.kinds.program.problem import BinaryProgram
from minregret.kinds.program.structure import Structure
from minregret.solvers.model import LinearModel
from minregret.solvers.stopwatch import building

POOL_SIZE = 1000
CALL_WORK = 1_000_000  # what a call through Python costs, in the kernel's units


class MasterTree(Deepening):
    """The kernel's variables are x on the `columns`, and then θ in `unit`s."""

    @building()
    def __init__(
        self,
        structure: Structure,
        columns: Mask,
        deadline: Deadline,
        integral: bool,
        pool: int | None = None,
    ) -> None:
        program, self.columns = structure.program, columns
        self.program, self.width = program, program.upper - program.lower
        self.unit = self.width.max() or 1.0
        model = _model(program, columns, self.unit)
        tree = BranchAndBound(
            model,
            program.row_tolerance,
            structure.cover_rows,
            pool or POOL_SIZE,
            structure.counting,
        )
        tree.set_costs(model.cost, resolution(integral))
        super().__init__(tree, deadline, integral)

    def bound_theta(self, slopes: Floats, side: float) -> None:
        """θ ≤ side + slopes·x. Row (4.1) of y has the slopes (u - l) y, and the side l·y."""
        self.tree.add_cut(np.append(-slopes[self.columns] / self.unit, 1.0), side / self.unit)

    def expanded(self, values: NDArray[Any]) -> NDArray[Any]:
        """From the kernel's columns to the program's."""
        full = np.zeros(len(self.columns), dtype=values.dtype)
        full[self.columns] = values
        return full


def _model(program: BinaryProgram, columns: Mask, unit: float) -> LinearModel:
    """min u·x - θ over (1.7)-(1.8). No solution's cost lies outside the bounds of θ."""
    size, rows = columns.sum(), program.matrix.shape[0]
    reach = np.maximum(abs(program.lower), abs(program.upper)).sum() / unit + 1
    return replace(
        program.model,
        cost=np.append(program.upper[columns], -unit),
        matrix=sparse.hstack([program.matrix[:, columns], sparse.csr_array((rows, 1))], "csr"),
        lower=np.append(np.zeros(size), -reach),
        upper=np.append(np.ones(size), reach),
        integer=np.arange(size + 1) < size,
    )
