"""The dual substitution model (4.8), which is exact where a scenario's relaxation is integral."""

import numpy as np
from scipy import sparse

from minregret.core.arrays import Floats, Mask
from minregret.kinds.polynomial.oracle import PolynomialProblem
from minregret.kinds.regret_model import prove_with
from minregret.search import Search
from minregret.solvers.blocks import Columns, Rows, assemble
from minregret.solvers.highs import Lp
from minregret.solvers.mip import Mip
from minregret.solvers.model import LinearModel
from minregret.solvers.stopwatch import building
from minregret.solvers.units import Amounts


def prove_by_duality(search: Search[PolynomialProblem], useful: Mask, open_to_x: Mask) -> None:
    """Solve the dual substitution model on a subset of the variables.

    Some optimal solution must lie within `open_to_x`. The best adversary of every solution within
    `open_to_x` must lie within `useful`.
    """

    def offer(values: Floats) -> None:
        solution = np.zeros_like(useful)
        solution[open_to_x] = values > 0.5
        if not search.problem.violation(solution):
            search.evaluate(solution)

    x = np.arange(open_to_x.sum())
    model = _substituted(search, useful, open_to_x[useful])
    duals = Amounts(
        np.flatnonzero(~model.integer), max(abs(model.cost).max(), abs(model.matrix).max())
    )
    scip = Mip(model, search.deadline, x, duals)
    scip.for_covering()  # many cheap nodes were measured to be faster here too
    prove_with(search, scip, x, offer)


@building()
def _substituted(search: Search[PolynomialProblem], useful: Mask, x: Mask) -> LinearModel:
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
        Columns((lower + width)[x], upper=1.0, integer=True),
        Columns(-model.row_upper, -np.inf, np.where(equal, np.inf, 0)),
    ]
    rows = [
        Rows([model.matrix[:, x], None], model.row_lower, model.row_upper),
        Rows([-sparse.diags_array(width, format="csr")[:, x], model.matrix.T], upper=lower),
    ]
    return assemble(columns, rows)
