"""Linear programs in HiGHS, which keeps its basis from one solve to the next."""

from dataclasses import dataclass

import highspy
import numpy as np
from scipy import sparse

from minregret.core.arrays import Floats, Indices
from minregret.core.limits import Deadline, TimeUp
from minregret.core.rows import Row
from minregret.errors import SolverError
from minregret.solvers.model import Ending, LinearModel
from minregret.solvers.stopwatch import building
from minregret.solvers.units import unit_for

ZERO = 1e-7  # HiGHS's feasibility tolerance: a smaller value in a solution is noise

_ENDINGS = {
    highspy.HighsModelStatus.kOptimal: Ending.OPTIMAL,
    highspy.HighsModelStatus.kInfeasible: Ending.INFEASIBLE,
    highspy.HighsModelStatus.kTimeLimit: Ending.STOPPED,
}


@dataclass(frozen=True, eq=False)
class LpSolution:
    """Unless `ending` is OPTIMAL, the values and the duals are only where the solver stopped."""

    ending: Ending
    objective: float
    values: Floats
    duals: Floats  # positive on a row at its lower bound, negative at its upper

    def optimal(self) -> "LpSolution":
        """This solution if it is optimal, or else an error. For programs known to be feasible."""
        if self.ending is Ending.STOPPED:
            raise TimeUp
        if self.ending is Ending.INFEASIBLE:
            raise SolverError("HiGHS calls the relaxation of a feasible problem infeasible")
        if self.ending is Ending.FAILED:
            raise SolverError("HiGHS cannot solve a linear program with numbers of these sizes")
        return self


class Lp:
    """The linear relaxation of a model."""

    @building()
    def __init__(self, model: LinearModel) -> None:
        self.highs = highspy.Highs()
        self.highs.setOptionValue("output_flag", False)
        self.highs.setOptionValue("parallel", "off")
        self.highs.changeObjectiveOffset(model.offset)
        self.add_columns(model.cost, model.lower, model.upper)
        self.add_rows(model.matrix, model.row_lower, model.row_upper)

    @property
    def shape(self) -> tuple[int, int]:
        return self.highs.getNumRow(), self.highs.getNumCol()

    def add_columns(
        self, cost: Floats, lower: Floats, upper: Floats, matrix: sparse.sparray | None = None
    ) -> None:
        entries = sparse.csc_array((self.shape[0], len(cost)) if matrix is None else matrix)
        _check(self.highs.addCols(len(cost), cost, lower, upper, *_compressed(entries)))

    def add_rows(self, matrix: sparse.sparray, lower: Floats, upper: Floats) -> None:
        entries = sparse.csr_array(matrix)
        _check(self.highs.addRows(len(lower), lower, upper, *_compressed(entries)))

    def add_row(self, row: Row) -> None:
        columns = row.columns.astype(np.int32)
        _check(self.highs.addRow(row.lower, row.upper, len(columns), columns, row.coefficients))

    def delete(self, rows: Indices, columns: Indices) -> None:
        """Delete rows and columns. The rest keep their order, and if possible their basis."""
        _check(self.highs.deleteRows(len(rows), rows.astype(np.int32)))
        _check(self.highs.deleteCols(len(columns), columns.astype(np.int32)))

    def set_cost(self, cost: Floats) -> None:
        _check(self.highs.changeColsCost(len(cost), np.arange(len(cost), dtype=np.int32), cost))

    def set_bounds(self, columns: Indices, lower: Floats, upper: Floats) -> None:
        _check(self.highs.changeColsBounds(len(columns), columns.astype(np.int32), lower, upper))

    def solve(self, deadline: Deadline) -> LpSolution:
        ending = self._run(deadline)
        if ending is None:  # A stale basis can leave HiGHS without an answer.
            self.highs.clearSolver()
            ending = self._run(deadline)
        if ending is not None:
            return self._solution(ending)
        return self._solve_in_larger_unit(deadline)

    def without_presolve(self) -> None:
        """Turn presolving off, so that even an infeasible program leaves a basis and a ray."""
        self.highs.setOptionValue("presolve", "off")

    def for_many_changes(self) -> None:
        """Tune HiGHS for a program that is solved again after each of many small changes.

        Scaling and exact edge weights would cost more than the few pivots that each solve needs.
        """
        self.without_presolve()
        self.highs.setOptionValue("simplex_scale_strategy", 0)
        self.highs.setOptionValue("simplex_dual_edge_weight_strategy", 1)  # Devex

    def ray(self) -> Floats:
        """Duals that should show the program infeasible."""
        return np.array(self.highs.getDualRay()[2])

    def basis(self) -> tuple[list[int], list[int]]:
        """The basic variables, and those at their upper limit. Rows are numbered after columns."""
        basis, kinds = self.highs.getBasis(), highspy.HighsBasisStatus
        statuses = np.array([each.value for each in (*basis.col_status, *basis.row_status)])
        is_basic, is_raised = statuses == kinds.kBasic.value, statuses == kinds.kUpper.value
        return np.flatnonzero(is_basic).tolist(), np.flatnonzero(is_raised).tolist()

    def _solve_in_larger_unit(self, deadline: Deadline) -> LpSolution:
        """Solve again with the costs scaled down, since HiGHS gives up on costs in the billions."""
        lp = self.highs.getLp()
        cost, offset = np.array(lp.col_cost_), lp.offset_
        unit = unit_for(abs(cost).max(initial=0))
        self.set_cost(cost / unit)
        self.highs.clearSolver()
        ending = self._run(deadline) or Ending.FAILED
        found = self._solution(ending)
        self.set_cost(cost)
        objective = unit * (found.objective - offset) + offset
        return LpSolution(ending, objective, found.values, unit * found.duals)

    def _solution(self, ending: Ending) -> LpSolution:
        solution = self.highs.getSolution()
        rows, columns = self.shape
        return LpSolution(
            ending,
            self.highs.getObjectiveValue(),
            np.array(solution.col_value) if solution.value_valid else np.zeros(columns),
            np.array(solution.row_dual) if solution.dual_valid else np.zeros(rows),
        )

    def _run(self, deadline: Deadline) -> Ending | None:
        # HiGHS counts its limit from its first solve.
        with deadline.lent() as seconds:
            self.highs.setOptionValue("time_limit", self.highs.getRunTime() + seconds)
            self.highs.run()
        return _ENDINGS.get(self.highs.getModelStatus())


def _compressed(matrix: sparse.sparray) -> tuple[int, np.ndarray, np.ndarray, Floats]:
    starts, indices = matrix.indptr[:-1].astype(np.int32), matrix.indices.astype(np.int32)
    return matrix.nnz, starts, indices, matrix.data.astype(np.float64)


def _check(status: highspy.HighsStatus) -> None:
    if status == highspy.HighsStatus.kError:
        raise SolverError("HiGHS refused a change to its model")
