"""The master problem of section 4.1, which BLD, EB and BC share."""

from collections.abc import Callable
from typing import TYPE_CHECKING

import numpy as np

from minregret.arrays import Floats, Mask
from minregret.limits import TimeUp
from minregret.problems.intervals import MIDPOINT, UPPER
from minregret.programs.general_solver import solve_feasibly
from minregret.programs.models import MasterModel, master
from minregret.programs.structure import Kind, Structure, detect
from minregret.search import Search
from minregret.settings import MASTER
from minregret.solvers.mip import Mip
from minregret.solvers.model import Ending, Row
from minregret.solvers.units import Amounts

if TYPE_CHECKING:
    from minregret.programs.master_searches import RowsMaster


def _compiled(structure: Structure, free: Mask) -> "RowsMaster":
    from minregret.programs.master_searches import RowsMaster  # it loads Numba

    return RowsMaster(structure, free)


class Master:
    """It starts from AM and AU: lines 1 to 5 of Algorithm 1, and 1 to 3 of Algorithm 2."""

    def __init__(self, search: Search, solver: str = MASTER.default) -> None:
        self._search, self.size = search, search.problem.size
        starts = [search.solve_scenario(MIDPOINT), search.solve_scenario(UPPER)]
        search.count("cuts", len(starts))
        for solution in filter(search.admits, starts):
            search.evaluate(solution)
        self._adversaries = {solution.tobytes() for solution in starts}
        self._build(starts, solver)

    def _build(self, starts: list[Mask], solver: str) -> None:
        search = self._search
        structure = detect(search.problem)
        # What would replace a column may have been fixed to zero, so a restriction keeps them all.
        free = structure.useful if search.free.all() else search.free
        self.solver: Mip | RowsMaster
        if solver == "compiled" and free.any():  # the compiled search needs a column to branch on
            self._model = MasterModel.of_columns(search.problem)
            self.solver = _compiled(structure, free)
            for solution in starts:
                self.solver.add_row(self._row(solution))
        else:
            self._model = master(search.problem, starts, free)
            self._give_to_scip()
            if structure.kind is Kind.COVERING:
                self.scip.for_covering()

    def _give_to_scip(self) -> None:
        model, search = self._model, self._search
        amounts = Amounts(np.array([model.theta]), search.problem.largest_cost)
        watched = np.append(model.x, model.theta)
        self.solver = self.scip = Mip(model.model, search.deadline, watched, amounts)

    def violation(self, solution: Mask) -> str | None:
        return self._search.problem.violation(solution)

    def solve(self, on_incumbent: Callable[[Mask], object] | None = None) -> Mask | None:
        """The optimal x, whose value is a lower bound; or None when no x is left."""
        search = self._search

        def report(values: Floats) -> None:
            if on_incumbent and self.violation(solution := values[:-1] > 0.5) is None:
                on_incumbent(solution)

        outcome = solve_feasibly(
            self,
            self.solver,
            lambda: self.solver.solve(
                search.deadline, on_solution=report if on_incumbent else None
            ),
            self._model.x,
        )
        search.prove(outcome.bound)
        solution = None if outcome.values is None else outcome.values[:-1] > 0.5
        if outcome.ending is Ending.STOPPED:
            if solution is not None:
                search.hold(solution)
            raise TimeUp
        return solution

    def cut(self, adversary: Mask) -> Row | None:
        """The row (4.1) of this adversary, or None if the master has it already."""
        if adversary.tobytes() in self._adversaries:
            return None
        self._adversaries.add(adversary.tobytes())
        self._search.count("cuts")
        return self._row(adversary)

    def _row(self, adversary: Mask) -> Row:
        return self._model.cut(adversary)

    def exclusion(self, solution: Mask) -> Row:
        """Removes a solution that has been evaluated, so that it need not be seen again."""
        return Row.excluding(self._model.x, solution)

    def tighten(self, solution: Mask) -> None:
        """Solve the subproblem of the master's optimum, and add its cut.

        If the bounds differ although that cut is there, SCIP's tolerance hides the difference.
        """
        adversary = self._search.evaluate(solution).adversary
        if not self._search.closed:
            self.solver.add_row(self.cut(adversary) or self.exclusion(solution))
