"""Branch-and-cut (section 4.1.3): one search tree, and a subproblem at each integer point."""

from dataclasses import dataclass

from minregret.arrays import Floats
from minregret.limits import TimeUp
from minregret.problems.program import BinaryProgram
from minregret.problems.scaling import TOLERANCE
from minregret.programs.master import Master
from minregret.search import Search
from minregret.settings import MASTER
from minregret.solvers.model import Ending, Row


@dataclass(frozen=True)
class Subproblem:
    search: Search[BinaryProgram]
    master: Master

    @property
    def cutoff(self) -> float:
        return self.search.proof_cutoff

    def separate(self, values: Floats) -> Row:
        solution, theta = values[:-1] > 0.5, values[-1]
        if self.search.problem.violation(solution) is None:
            regret = self.search.evaluate(solution)
            violated = theta > regret.value - regret.low + TOLERANCE
            if violated and (row := self.master.cut(regret.adversary)):
                return row
        # The search has this solution's true regret, so nothing is lost by moving on from it.
        return self.master.exclusion(solution)


def solve_program(search: Search[BinaryProgram], *, master: str = MASTER.default) -> None:
    """Algorithm 2."""
    model = Master(search, master)
    if search.closed:
        return
    outcome = model.solver.solve_with_lazy_rows(
        search.deadline, Subproblem(search, model), search.prove
    )
    search.prove(outcome.bound)
    if outcome.ending is Ending.STOPPED:
        raise TimeUp
