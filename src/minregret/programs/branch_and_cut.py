"""Algorithm 2 (section 4.1.3), which is BC, and a step of `exact` on several kinds of problem."""

from dataclasses import dataclass

from minregret.arrays import Floats
from minregret.limits import TimeUp
from minregret.problems.scaling import TOLERANCE
from minregret.programs.master import Master
from minregret.search import Search
from minregret.solvers.model import Ending, Row


@dataclass(frozen=True)
class Subproblem:
    search: Search
    master: Master

    @property
    def cutoff(self) -> float:
        return self.search.proof_cutoff

    def separate(self, values: Floats) -> Row:
        solution, theta = values[:-1] > 0.5, values[-1]
        if self.master.violation(solution) is None:
            regret = self.search.evaluate(solution)
            violated = theta > regret.value - regret.low + TOLERANCE
            if violated and (row := self.master.cut(regret.adversary)):
                return row
        # The search has this solution's true regret, so nothing is lost by moving on from it.
        return self.master.exclusion(solution)


def branch_and_cut(search: Search, master: Master) -> None:
    if search.closed:
        return
    outcome = master.solver.solve_with_lazy_rows(
        search.deadline, Subproblem(search, master), search.prove
    )
    search.prove(outcome.bound)
    if outcome.ending is Ending.STOPPED:
        raise TimeUp
