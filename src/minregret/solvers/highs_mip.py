"""Integer programs in HiGHS. No result of ours comes from it, which makes it a second opinion."""

import math

import highspy
import numpy as np

from minregret.core.limits import Deadline
from minregret.solvers.highs import Lp
from minregret.solvers.model import Ending, LinearModel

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


def regret_bounds(adversary: LinearModel, deadline: Deadline) -> tuple[float, float]:
    """From a model whose objective is minus a feasible solution's regret."""
    lp, count = Lp(adversary), len(adversary.cost)
    for name, value in _OPTIONS.items():
        lp.highs.setOptionValue(name, value)
    lp.highs.changeColsIntegrality(count, np.arange(count), adversary.integer.astype(np.uint8))
    found = lp.solve(deadline)
    highspy.Highs.resetGlobalScheduler(True)  # ends its threads, since the caller may fork
    if found.ending is not Ending.STOPPED:
        return -found.optimal().objective, -found.objective
    info = lp.highs.getInfo()
    is_feasible = info.primal_solution_status == highspy.kSolutionStatusFeasible
    bound = info.mip_dual_bound if adversary.integer.any() else -math.inf
    return -found.objective if is_feasible else 0.0, -bound
