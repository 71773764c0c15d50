"""Integer programs in HiGHS. No result of ours comes from it, which makes it a second opinion."""

import math

from scipy import optimize

from minregret.errors import SolverError
from minregret.limits import Deadline
from minregret.solvers.model import Ending, LinearModel, Outcome

_ENDINGS = {0: Ending.OPTIMAL, 1: Ending.STOPPED, 2: Ending.INFEASIBLE}


def solve_mip(model: LinearModel, deadline: Deadline) -> Outcome:
    result = optimize.milp(
        model.cost,
        integrality=model.integer,
        bounds=optimize.Bounds(model.lower, model.upper),
        constraints=optimize.LinearConstraint(model.matrix, model.row_lower, model.row_upper),
        options={"time_limit": deadline.remaining, "mip_rel_gap": 0},
    )
    if result.status not in _ENDINGS:
        raise SolverError(f"HiGHS ended an integer program with: {result.message}")
    ending = _ENDINGS[result.status]
    if ending is Ending.INFEASIBLE:
        return Outcome(ending, None, math.inf)
    bound = result.fun if ending is Ending.OPTIMAL else result.mip_dual_bound
    return Outcome(ending, result.x, -math.inf if bound is None else bound + model.offset)


def regret_bounds(adversary: LinearModel, deadline: Deadline) -> tuple[float, float]:
    """From a model whose objective is minus a feasible solution's regret."""
    outcome = solve_mip(adversary, deadline)
    if outcome.ending is Ending.INFEASIBLE:
        raise SolverError("HiGHS finds no adversary for a feasible solution")
    values = outcome.values
    found = 0.0 if values is None else -float(adversary.cost @ values + adversary.offset)
    return found, found if outcome.ending is Ending.OPTIMAL else -outcome.bound
