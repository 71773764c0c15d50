"""Integer programs in HiGHS. No result of ours comes from it, which makes it a second opinion."""

import math

import highspy
import numpy as np

from minregret.errors import SolverError
from minregret.limits import Deadline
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


class _Mip(Lp):
    def __init__(self, model: LinearModel) -> None:
        super().__init__(model)
        integers = np.flatnonzero(model.integer).astype(np.int32)
        self._branches = len(integers) > 0
        self._highs.changeColsIntegrality(len(integers), integers, np.ones_like(integers, np.uint8))
        for name, value in _OPTIONS.items():
            self._highs.setOptionValue(name, value)

    def outcome(self, deadline: Deadline) -> Outcome:
        ending = self._run(deadline)
        highspy.Highs.resetGlobalScheduler(True)  # ends its threads, since the caller may fork
        if ending is None:
            raise SolverError(f"HiGHS ended an integer program with {self._highs.getModelStatus()}")
        if ending is Ending.INFEASIBLE:
            return Outcome(ending, None, math.inf)
        found, info = self._solution(ending), self._highs.getInfo()
        if ending is Ending.OPTIMAL:
            return Outcome(ending, found.values, found.objective)
        is_feasible = info.primal_solution_status == highspy.kSolutionStatusFeasible
        bound = info.mip_dual_bound if self._branches else -math.inf
        return Outcome(ending, found.values if is_feasible else None, bound)


def solve_mip(model: LinearModel, deadline: Deadline) -> Outcome:
    return _Mip(model).outcome(deadline)


def regret_bounds(adversary: LinearModel, deadline: Deadline) -> tuple[float, float]:
    """From a model whose objective is minus a feasible solution's regret."""
    outcome = solve_mip(adversary, deadline)
    if outcome.ending is Ending.INFEASIBLE:
        raise SolverError("HiGHS finds no adversary for a feasible solution")
    values = outcome.values
    found = 0.0 if values is None else -float(adversary.cost @ values + adversary.offset)
    return found, found if outcome.ending is Ending.OPTIMAL else -outcome.bound
