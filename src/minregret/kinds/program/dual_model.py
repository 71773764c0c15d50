"""The dual substitution model in SCIP, which LPH and IDS share."""

from typing import TYPE_CHECKING

import numpy as np

from minregret.core.limits import Deadline
from minregret.kinds.program.models import dual_substitution
from minregret.kinds.program.problem import BinaryProgram
from minregret.kinds.program.structure import Pattern, detect
from minregret.search import Search
from minregret.solvers.mip import Mip, solve_feasibly
from minregret.solvers.model import Outcome
from minregret.solvers.stopwatch import building
from minregret.solvers.units import Amounts

if TYPE_CHECKING:
    from minregret.kinds.program.master.compiled import RelaxedMaster


class DualModel:
    @building()
    def __init__(self, search: Search[BinaryProgram], is_tuned: bool = True) -> None:
        self._problem, structure = search.problem, detect(search.problem)
        model, self.x = dual_substitution(search.problem, structure.useful)
        duals = Amounts(np.flatnonzero(~model.integer), search.problem.largest_cost)
        self.scip = Mip(model, search.deadline, self.x, duals)
        if is_tuned and structure.pattern is Pattern.COVERING:
            self.scip.for_covering()

    def solve(self, deadline: Deadline) -> Outcome:
        return solve_feasibly(self.scip, self.x, lambda x: not self._problem.violation(x), deadline)


def dual_model(search: Search[BinaryProgram], solver: str) -> "DualModel | RelaxedMaster":
    if solver != "compiled":
        return DualModel(search, is_tuned=solver == "scip")
    from minregret.kinds.program.master.compiled import RelaxedMaster  # it loads Numba

    return RelaxedMaster(detect(search.problem))
