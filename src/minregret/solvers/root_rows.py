"""The rows that SCIP derives for a model before it branches: tightened ones, and cuts."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any

import numpy as np
import pyscipopt

from minregret.core.limits import Deadline, TimeUp
from minregret.core.rows import Row
from minregret.solvers import trust
from minregret.solvers.model import LinearModel
from minregret.solvers.scip import Scip, ScipFailed

ROUNDS = 15  # of presolving, and of cuts
LEEWAY = 1e-6  # of a row's largest coefficient: SCIP's own tolerance


def root_rows(model: LinearModel, deadline: Deadline) -> list[Row]:
    """The rows that SCIP derives at the root, or none if SCIP cannot be trusted on this model.

    The rows hold for every solution, whatever it costs. The costs only decide which rows SCIP
    finds.
    """
    with suppress(ScipFailed, TimeUp):
        if trust.is_moderate(model):
            return _Root(model, deadline).rows(deadline)
    return []


class _Root(Scip):
    """SCIP without dual reductions or an incumbent, so that no derived row depends on the costs."""

    def rows(self, deadline: Deadline) -> list[Row]:
        scip, rows = self._scip, list[Row]()
        self._keep_all_solutions()
        scip.setHeuristics(pyscipopt.SCIP_PARAMSETTING.OFF)
        scip.setParams(
            {
                "presolving/donotaggr": True,  # the rows must be in the model's own variables
                "presolving/donotmultaggr": True,
                "presolving/maxrounds": ROUNDS,  # without aggregation it can go round in circles
                "conflict/enable": False,
                "separating/rapidlearning/freq": -1,
                "separating/maxroundsroot": ROUNDS,
            }
        )
        reader = _Reader(self._variables, lambda: self._read(rows))
        scip.includeConshdlr(reader, "reader", "", enfopriority=1, chckpriority=1, needscons=False)
        self._optimize(deadline)
        self._guard.reraise()
        return rows

    def _read(self, rows: list[Row]) -> None:
        with self._guard.catching():
            rows += self._global_rows()

    def _global_rows(self) -> list[Row]:
        variables = [self._scip.getTransformedVar(each) for each in self._variables]
        numbers, rows = {each.ptr(): number for number, each in enumerate(variables)}, []
        for number, each in enumerate(variables):
            if each.getLbGlobal() == each.getUbGlobal():
                rows.append(self._row([number], [1.0], each.getLbGlobal(), each.getUbGlobal()))
        for row in self._scip.getLPRowsData():
            columns = [numbers.get(column.getVar().ptr(), -1) for column in row.getCols()]
            if min(columns, default=-1) >= 0 and not row.isLocal():
                sides = row.getLhs() - row.getConstant(), row.getRhs() - row.getConstant()
                rows.append(self._row(columns, row.getVals(), *sides))
        return rows

    def _row(self, columns: list[int], values: list[float], least: float, most: float) -> Row:
        order = np.argsort(columns)
        indices = np.array(columns)[order]
        coefficients, sides = np.array(values)[order], np.array([least, most])
        is_whole = all((each == np.rint(each)).all() for each in (coefficients, sides))
        sides += np.array([-LEEWAY, LEEWAY]) * abs(coefficients).max() * (not is_whole)
        sides[abs(sides) >= self._scip.infinity() / 2] *= np.inf
        return Row(indices, coefficients / self._units.columns[indices], *sides)


class _Reader(pyscipopt.Conshdlr):
    """A handler that refuses every solution, and reads the rows when SCIP would begin to branch."""

    def __init__(self, variables: list[pyscipopt.Variable], read: Callable[[], None]) -> None:
        self._variables, self._read = variables, read

    def conscheck(self, *arguments: Any) -> dict[str, Any]:
        return {"result": pyscipopt.SCIP_RESULT.INFEASIBLE}

    def consenfolp(self, *arguments: Any) -> dict[str, Any]:
        self._read()
        return {"result": pyscipopt.SCIP_RESULT.CUTOFF}

    def consenfops(self, *arguments: Any) -> dict[str, Any]:
        return {"result": pyscipopt.SCIP_RESULT.CUTOFF}

    def conslock(self, constraint: Any, lock_type: Any, positive: int, negative: int) -> None:
        locks = positive + negative
        for variable in self._variables:
            self.model.addVarLocksType(variable, lock_type, locks, locks)
