"""Integer programs in HiGHS. No result of ours comes from it, which makes it a second opinion."""

import math

import highspy
import numpy as np

from minregret.core.limits import Deadline
from minregret.errors import SolverError
from minregret.solvers.highs import Lp
from minregret.solvers.model import Ending, LinearModel, Outcome

# Plain branching proves OR-Library's scenarios about four times as fast as HiGHS's defaults.
_OPTIONS = {
    "mip_rel_gap": 0.0,
    "mip_allow_restart": False,
    "mip_allow_cut_separation_at_nodes": False,
    "mip_pscost_minreliable": 0,
    "mip_heuristic_effort": 0.0,
    "mip_heuristic_run_feasibility_jump": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_root_reduced_cost": False,
}


def solve_mip(model: LinearModel, deadline: Deadline) -> Outcome:
    lp, count = Lp(model), len(model.cost)
    for name, value in _OPTIONS.items():
        lp.highs.setOptionValue(name, value)
    lp.highs.changeColsIntegrality(count, np.arange(count), model.integer.astype(np.uint8))
    found = lp.solve(deadline)
    highspy.Highs.resetGlobalScheduler(True)  # ends its threads, since the caller may fork
    if found.ending is Ending.INFEASIBLE:
        return Outcome(Ending.INFEASIBLE, None, math.inf)
    if found.ending is not Ending.STOPPED:
        return Outcome(Ending.OPTIMAL, found.optimal().values, found.objective)
    info = lp.highs.getInfo()
    is_feasible = info.primal_solution_status == highspy.kSolutionStatusFeasible
    bound = info.mip_dual_bound if model.integer.any() else -math.inf
    return Outcome(Ending.STOPPED, found.values if is_feasible else None, bound)


def regret_bounds(adversary: LinearModel, deadline: Deadline) -> tuple[float, float]:
    """From a model whose objective is minus a feasible solution's regret."""
    outcome = solve_mip(adversary, deadline)
    if outcome.ending is Ending.INFEASIBLE:
        raise SolverError("HiGHS finds no adversary for a feasible solution")
    values = outcome.values
    found = 0.0 if values is None else -float(adversary.cost @ values + adversary.offset)
    return found, found if outcome.ending is Ending.OPTIMAL else -outcome.bound
