"""Integer programs in HiGHS. No result of ours comes from it, which makes it a second opinion."""

import math

import highspy
import numpy as np
from scipy import sparse

from minregret.core.limits import Deadline
from minregret.errors import SolverError
from minregret.solvers.model import Ending, LinearModel, Outcome

# Plain branching proves OR-Library's scenarios about four times as fast as HiGHS's defaults.
_OPTIONS = {
    "output_flag": False,
    "parallel": "off",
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
    highs, rows = highspy.Highs(), sparse.csr_array(model.matrix)
    for name, value in (_OPTIONS | {"time_limit": deadline.remaining}).items():
        highs.setOptionValue(name, value)
    sizes = len(model.cost), len(model.row_lower), rows.nnz
    form = highspy.MatrixFormat.kRowwise, highspy.ObjSense.kMinimize, model.offset
    vectors = model.cost, model.lower, model.upper, model.row_lower, model.row_upper
    entries = rows.indptr, rows.indices, rows.data, model.integer.astype(np.int32)
    if highs.passModel(*sizes, *form, *vectors, *entries) == highspy.HighsStatus.kError:
        raise SolverError("HiGHS refused an integer program")
    highs.run()
    highspy.Highs.resetGlobalScheduler(True)  # ends its threads, since the caller may fork
    status, info = highs.getModelStatus(), highs.getInfo()
    values = np.array(highs.getSolution().col_value)
    if status == highspy.HighsModelStatus.kOptimal:
        return Outcome(Ending.OPTIMAL, values, highs.getObjectiveValue())
    if status == highspy.HighsModelStatus.kInfeasible:
        return Outcome(Ending.INFEASIBLE, None, math.inf)
    if status != highspy.HighsModelStatus.kTimeLimit:
        raise SolverError(f"HiGHS ended an integer program with {status}")
    is_feasible = info.primal_solution_status == highspy.kSolutionStatusFeasible
    bound = info.mip_dual_bound if model.integer.any() else -math.inf
    return Outcome(Ending.STOPPED, values if is_feasible else None, bound)


def regret_bounds(adversary: LinearModel, deadline: Deadline) -> tuple[float, float]:
    """From a model whose objective is minus a feasible solution's regret."""
    outcome = solve_mip(adversary, deadline)
    if outcome.ending is Ending.INFEASIBLE:
        raise SolverError("HiGHS finds no adversary for a feasible solution")
    values = outcome.values
    found = 0.0 if values is None else -float(adversary.cost @ values + adversary.offset)
    return found, found if outcome.ending is Ending.OPTIMAL else -outcome.bound
