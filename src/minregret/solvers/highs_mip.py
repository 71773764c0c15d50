"""Integer programs in HiGHS, for audits. No solve uses them, so they give a second opinion."""

import math
from collections.abc import Mapping
from typing import Any

import highspy
import numpy as np

from minregret.core.limits import Deadline
from minregret.solvers.highs import Lp
from minregret.solvers.model import Ending, LinearModel

_DEFAULTS = {"mip_rel_gap": 0.0}
# Plain branching proves OR-Library's scenarios about four times as fast as HiGHS's defaults.
_PLAIN = _DEFAULTS | {
    "mip_allow_restart": False,
    "mip_allow_cut_separation_at_nodes": False,
    "mip_pscost_minreliable": 0,
    "mip_heuristic_effort": 0.0,
    "mip_heuristic_run_feasibility_jump": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_root_reduced_cost": False,
}


def solve_in_highs(
    model: LinearModel, deadline: Deadline, options: Mapping[str, Any] = _DEFAULTS
) -> tuple[float, float]:
    """A bound on the least objective of a feasible model, and the least objective found."""
    lp, count = Lp(model), len(model.cost)
    for name, value in options.items():
        lp.highs.setOptionValue(name, value)
    lp.highs.changeColsIntegrality(count, np.arange(count), model.integer.astype(np.uint8))
    found = lp.solve(deadline)
    highspy.Highs.resetGlobalScheduler(True)  # ends its threads, since the caller may fork
    if found.ending is not Ending.STOPPED:
        return found.optimal().objective, found.objective
    info = lp.highs.getInfo()
    is_feasible = info.primal_solution_status == highspy.kSolutionStatusFeasible
    bound = info.mip_dual_bound if model.integer.any() else -math.inf
    return bound, found.objective if is_feasible else math.inf


def regret_bounds(adversary: LinearModel, deadline: Deadline) -> tuple[float, float]:
    """A lower and an upper bound on a solution's regret, from a model that minimises -regret."""
    bound, value = solve_in_highs(adversary, deadline, _PLAIN)
    return -value if value < math.inf else 0.0, -bound
