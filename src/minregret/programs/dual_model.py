"""The dual substitution model in SCIP, which LPH and IDS share."""

from typing import TYPE_CHECKING

import numpy as np

from minregret.limits import Deadline
from minregret.problems.program import BinaryProgram
from minregret.programs.general_solver import solve_feasibly
from minregret.programs.models import dual_substitution
from minregret.programs.structure import Kind, detect
from minregret.search import Search
from minregret.solvers.mip import Mip
from minregret.solvers.model import Outcome
from minregret.solvers.stopwatch import building
from minregret.solvers.units import Amounts

if TYPE_CHECKING:
    from minregret.programs.master_searches import RelaxedMaster


class DualModel:
    @building()
    def __init__(self, search: Search[BinaryProgram]) -> None:
        self._problem, structure = search.problem, detect(search.problem)
        model, self.x = dual_substitution(search.problem, structure.useful)
        duals = Amounts(np.flatnonzero(~model.integer), search.problem.largest_cost)
        self.scip = Mip(model, search.deadline, self.x, duals)
        if structure.kind is Kind.COVERING:
            self.scip.for_covering()

    def solve(self, deadline: Deadline) -> Outcome:
        return solve_feasibly(self._problem, self.scip, lambda: self.scip.solve(deadline), self.x)


def dual_model(search: Search[BinaryProgram], solver: str) -> "DualModel | RelaxedMaster":
    if solver == "scip":
        return DualModel(search)
    from minregret.programs.master_searches import RelaxedMaster  # it loads Numba

    return RelaxedMaster(detect(search.problem))
