"""Mixed-integer models in SCIP: one model, solved many times. Results come through `Mip`."""

import math
from collections.abc import Callable, Sequence

import numpy as np
import pyscipopt
from pyscipopt.scip import Expr, ExprCons, Term

from minregret.core.arrays import Floats, Indices
from minregret.core.limits import Deadline
from minregret.core.rows import Row
from minregret.errors import SolverError
from minregret.solvers.model import Ending, LinearModel, Outcome, Separator
from minregret.solvers.scip_callbacks import Guard, LazyRows, Watcher
from minregret.solvers.stopwatch import building
from minregret.solvers.units import Amounts, Units, with_light_rows

ROWS_BETWEEN_CLOCK_CHECKS = 4096


class ScipFailed(SolverError):
    """SCIP gave up, which numbers of very different sizes can cause."""


class Scip:
    """A model in SCIP. Its solutions hold only the `watched` columns, which by default are all."""

    @building()
    def __init__(
        self,
        model: LinearModel,
        deadline: Deadline,
        watched: Indices | None = None,
        amounts: Amounts | None = None,
    ) -> None:
        self._units = Units.of(model, amounts)
        model = self._units.model(model)
        self._scip = pyscipopt.Model()
        self._scip.hideOutput()
        self._scip.setParam("misc/catchctrlc", False)
        self._scip.setParam("numerics/feastol", _feasibility_tolerance(model))
        self._variables: list[pyscipopt.Variable] = []
        self._add_columns(model, deadline)
        self._terms = [Term(variable) for variable in self._variables]
        self._add_matrix(with_light_rows(model), deadline)
        self._watched = (
            self._variables if watched is None else [self._variables[i] for i in watched]
        )
        self._worth = self._units.columns[slice(None) if watched is None else watched]
        self._guard = Guard(self._scip)
        self._watcher = Watcher(self._guard, self._values)
        self._scip.includeEventhdlr(self._watcher, "watcher", "reports solutions and bounds")

    def _add_columns(self, model: LinearModel, deadline: Deadline) -> None:
        columns = zip(model.cost, model.lower, model.upper, model.integer, strict=True)
        for index, (cost, lower, upper, integer) in enumerate(columns):
            if index % ROWS_BETWEEN_CLOCK_CHECKS == ROWS_BETWEEN_CLOCK_CHECKS - 1:
                deadline.check()
            kind = "C" if not integer else "B" if lower >= 0 and upper <= 1 else "I"
            self._variables.append(self._scip.addVar("", kind, _side(lower), _side(upper), cost))

    def _add_matrix(self, model: LinearModel, deadline: Deadline) -> None:
        for index in range(len(model.row_lower)):
            if index % ROWS_BETWEEN_CLOCK_CHECKS == ROWS_BETWEEN_CLOCK_CHECKS - 1:
                deadline.check()
            row = model.row(index)
            if row.lower > -math.inf or row.upper < math.inf:
                self._add(row)

    def _add(self, row: Row) -> pyscipopt.Constraint:
        terms = [self._terms[column] for column in row.columns.tolist()]
        expression = Expr(dict(zip(terms, row.coefficients.tolist(), strict=True)))
        return self._scip.addCons(ExprCons(expression, _side(row.lower), _side(row.upper)))

    def _values(self, solution: pyscipopt.scip.Solution | None) -> Floats:
        return self._worth * [self._scip.getSolVal(solution, each) for each in self._watched]

    def add_row(self, row: Row) -> None:
        self._add(self._units.row(row))

    def set_cost(self, cost: Floats) -> None:
        self._units = self._units.with_cost(cost)
        cost = self._units.cost(cost)
        self._scip.setObjective(Expr(dict(zip(self._terms, cost.tolist(), strict=True))))

    def set_bounds(self, columns: Indices, lower: Floats, upper: Floats) -> None:
        for column, least, most in zip(columns, lower, upper, strict=True):
            variable = self._variables[column]
            if least > variable.getUbOriginal():
                self._scip.chgVarUb(variable, most)
            self._scip.chgVarLb(variable, least)
            self._scip.chgVarUb(variable, most)

    def favour_proof(self) -> None:
        """For searches that start from a good solution, and mostly have to prove it optimal."""
        self._scip.setHeuristics(pyscipopt.SCIP_PARAMSETTING.FAST)
        self._scip.setSeparating(pyscipopt.SCIP_PARAMSETTING.FAST)
        self._scip.setParam("presolving/maxrestarts", 0)

    def limit_nodes(self, count: int) -> None:
        """Stop each solve after `count` nodes, with the same outcome as at the deadline."""
        self._scip.setParam("limits/totalnodes", count)

    def trust_pseudocosts(self) -> None:
        """Probe each variable once only, for models whose relaxation is dear."""
        self._scip.setParam("branching/relpscost/maxreliable", 1)

    def without_cuts(self) -> None:
        """For models on which SCIP's cuts and presolving cost more time than they save."""
        self._scip.setSeparating(pyscipopt.SCIP_PARAMSETTING.OFF)
        self._scip.setPresolve(pyscipopt.SCIP_PARAMSETTING.FAST)
        self._scip.setParam("presolving/maxrestarts", 0)
        self._scip.setParam("misc/usesymmetry", 0)

    def for_covering(self) -> None:
        """For models around a covering problem, where many cheap nodes beat a few careful ones."""
        self.favour_proof()
        self.without_cuts()
        self.trust_pseudocosts()
        self._scip.setParam("branching/relpscost/inititer", 20)
        self._scip.setParam("branching/relpscost/sbiterofs", 2000)
        self._scip.setParam("conflict/enable", False)

    def solve(
        self,
        deadline: Deadline,
        *,
        cutoff: float = math.inf,
        extra_rows: Sequence[Row] = (),
        on_solution: Callable[[Floats], object] | None = None,
        on_bound: Callable[[float], object] | None = None,
    ) -> Outcome:
        """Minimise over the solutions below `cutoff`. `extra_rows` hold for this solve only."""
        extras = [self._add(self._units.row(row)) for row in extra_rows]
        self._watcher.on_solution = on_solution
        self._watcher.on_bound = on_bound and (lambda bound: on_bound(self._units.bound(bound)))
        cutoff = self._units.cutoff(cutoff)
        self._scip.setObjlimit(min(cutoff, self._scip.infinity()))
        try:
            self._optimize(deadline)
            self._guard.reraise()
            return self._outcome(cutoff)
        finally:
            self._scip.freeTransform()
            for constraint in extras:
                self._scip.delCons(constraint)

    def _optimize(self, deadline: Deadline) -> None:
        try:
            with deadline.lent() as seconds:
                self._scip.setParam("limits/time", min(seconds, self._scip.infinity()))
                self._scip.optimizeNogil()  # so that a worker's other threads go on
        except Exception as error:  # PySCIPOpt has no exception class of its own
            raise ScipFailed(str(error)) from None

    def _keep_all_solutions(self) -> None:
        """Switch off the reductions that drop a solution because another one is as good."""
        self._scip.setParam("misc/usesymmetry", 0)
        self._scip.setParam("misc/allowstrongdualreds", False)
        self._scip.setParam("misc/allowweakdualreds", False)
        self._scip.setParam("constraints/components/maxprerounds", 0)
        self._scip.setParam("constraints/components/propfreq", -1)
        self._scip.setParam("presolving/maxrestarts", 0)
        self._scip.setParam("estimation/restarts/restartpolicy", "n")

    def _expect_rows(self, separator: Separator) -> None:
        """Make the next solve pass each integer point to the separator, and add its rows."""
        self._keep_all_solutions()  # an equally good solution may break a row that is yet to come
        handler = LazyRows(
            self._guard,
            self._variables,
            lambda: self._units.cutoff(separator.cutoff),
            lambda solution: self._units.row(separator.separate(self._values(solution))),
            self._add,
        )
        last = -9_999_999  # after integrality and the linear rows
        self._scip.includeConshdlr(
            handler, "lazy", "", enfopriority=last, chckpriority=last, sepafreq=1, needscons=False
        )

    def _outcome(self, cutoff: float) -> Outcome:
        status = self._scip.getStatus()
        # Every model here is bounded if it is feasible, so "infeasible or unbounded" is the first.
        if status in ("infeasible", "inforunbd"):
            return Outcome(Ending.INFEASIBLE, None, math.inf)
        if status not in ("optimal", "timelimit", "totalnodelimit"):
            raise ScipFailed(f"SCIP ended with the status {status}")
        best = self._scip.getBestSol() if self._scip.getNSols() else None
        found = best is not None and self._scip.getSolObjVal(best) < cutoff
        bound = self._scip.getDualbound()
        return Outcome(
            Ending.OPTIMAL if status == "optimal" else Ending.STOPPED,
            self._values(best) if found else None,
            -math.inf if self._scip.isInfinity(-bound) else self._units.bound(bound),
        )


def _side(bound: float) -> float | None:
    return None if math.isinf(bound) else float(bound)


def _feasibility_tolerance(model: LinearModel) -> float:
    """SCIP's tolerance is relative. Tighten it where an integer row could be a whole unit off."""
    rows = model.is_integer_row
    numbers = [model.row_lower[rows], model.row_upper[rows], model.matrix[rows].data, [1.0]]
    sizes = np.abs(np.concatenate(numbers))
    return float(np.clip(0.1 / sizes[np.isfinite(sizes)].max(), 1e-8, 1e-6))
