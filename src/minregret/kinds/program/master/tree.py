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
from minregret.kinds.program.scenario.compiled_solver import new_tree
from minregret.kinds.program.structure import Structure
from minregret.solvers.model import LinearModel
from minregret.solvers.stopwatch import building

POOL_SIZE = 1000
CALL_WORK = 1_000_000  # what a call through Python costs, in the kernel's units


class MasterTree(Deepening):
    """The kernel's variables are x on the `columns`, any other variables, and θ in `unit`s."""

    def __init__(
        self,
        structure: Structure,
        columns: Mask,
        deadline: Deadline,
        integral: bool,
        pool: int | None = None,
    ) -> None:
        program, self.columns, self._pool = structure.program, columns, pool or POOL_SIZE
        self.program, self.width = program, program.upper - program.lower
        self.unit, self.integral = self.width.max() or 1.0, integral
        super().__init__(self.tree_for(structure), deadline, integral)

    @building()
    def tree_for(self, structure: Structure) -> BranchAndBound:
        model = _model(structure, self.columns, self.unit)
        tree = new_tree(structure, model, self._pool)
        tree.set_costs(model.cost, resolution(self.integral))
        self._tail = np.append(np.zeros(len(structure.model.cost) - len(self.columns)), 1.0)
        return tree

    def bound_theta(self, slopes: Floats, side: float) -> None:
        """θ ≤ side + slopes·x. Row (4.1) of y has the slopes (u - l) y, and the side l·y."""
        self.tree.add_cut(
            np.append(-slopes[self.columns] / self.unit, self._tail), side / self.unit
        )

    def expanded(self, values: NDArray[Any]) -> NDArray[Any]:
        """The kernel's values as a vector over all 0-1 variables, with 0 outside `columns`."""
        full = np.zeros(len(self.columns), dtype=values.dtype)
        full[self.columns] = values[: self.columns.sum()]
        return full


def _model(structure: Structure, columns: Mask, unit: float) -> LinearModel:
    """min u·x - θ over (1.7)-(1.8). No solution's cost lies outside the bounds of θ."""
    program, certain = structure.program, structure.model.cost[len(columns) :]
    model = structure.model.on(np.append(columns, np.ones(len(certain), dtype=bool)))
    largest = np.maximum(abs(program.lower), abs(program.upper)).sum() + abs(certain).sum()
    return replace(
        model,
        cost=np.r_[program.upper[columns], certain, -unit],
        matrix=sparse.hstack([model.matrix, sparse.csr_array((len(model.row_lower), 1))], "csr"),
        lower=np.append(model.lower, -(largest / unit + 1)),
        upper=np.append(model.upper, largest / unit + 1),
        integer=np.append(model.integer, False),
    )
