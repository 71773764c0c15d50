"""The dual substitution model (4.8), which is exact where a scenario's relaxation is integral."""

import numpy as np
from scipy import sparse

from minregret.arrays import Floats, Mask
from minregret.classics.oracle import Classic
from minregret.proving import prove_with
from minregret.search import Search
from minregret.solvers.blocks import Columns, Rows, assemble
from minregret.solvers.highs import Lp
from minregret.solvers.model import LinearModel
from minregret.solvers.scip import Scip
from minregret.solvers.stopwatch import building
from minregret.solvers.units import Amounts


def prove_by_duality(search: Search[Classic], useful: Mask) -> None:
    """Every optimum of every scenario must lie within `useful`."""

    def offer(values: Floats) -> None:
        solution = np.zeros_like(useful)
        solution[useful] = values > 0.5
        if not search.problem.violation(solution):
            search.evaluate(solution)

    x = np.arange(useful.sum())
    model = _substituted(search, useful)
    duals = Amounts(
        np.flatnonzero(~model.integer), max(abs(model.cost).max(), abs(model.matrix).max())
    )
    scip = Scip(model, search.deadline, x, duals)
    scip.favour_proof()
    prove_with(search, scip, x, offer)


@building()
def _substituted(search: Search[Classic], useful: Mask) -> LinearModel:
    """min u·x - b·π over the rows, with Aᵀπ ≤ l + (u - l) x.

    Each row is an equality or has an upper limit, and no optimum needs the bounds y ≤ 1. Costs are
    first reduced by duals of the equalities, which leaves every regret as it is in smaller numbers.
    """
    problem = search.problem
    model = problem.model.on(useful)
    equal, width = model.row_lower == model.row_upper, (problem.upper - problem.lower)[useful]
    duals = Lp(model).solve(search.deadline).optimal().duals
    lower = model.cost - np.where(equal, np.rint(duals), 0) @ model.matrix
    columns = [
        Columns(lower + width, upper=1.0, integer=True),
        Columns(-model.row_upper, -np.inf, np.where(equal, np.inf, 0)),
    ]
    rows = [
        Rows([model.matrix, None], model.row_lower, model.row_upper),
        Rows([-sparse.diags_array(width), model.matrix.T], upper=lower),
    ]
    return assemble(columns, rows)
