"""Scenario generation, the one method that solves every uncertainty under every criterion.

It is Algorithm 2 (section 4.1.3): one search tree, which gets a cut at each integer point.
"""

from collections.abc import Callable
from dataclasses import dataclass

from minregret.core.arrays import Floats, Mask
from minregret.core.limits import TimeUp
from minregret.core.rows import Row
from minregret.core.scoring import WorstCase
from minregret.search import Search
from minregret.solvers.model import Ending
from minregret.uncertainty.interval_regret import IntervalRegret
from minregret.uncertainty.master import Master


def generate_scenarios(search: Search) -> None:
    """Scenario generation as `exact` runs it, with SCIP set to spend its time on the proof."""
    master = Master(search)
    master.solver.favour_proof()
    branch_and_cut(search, master)


def generate_from_midpoint(search: Search) -> None:
    """Scenario generation for interval regret, after a first lower bound from the midpoint.

    The regret of the midpoint solution (AM) is at most twice the optimum.
    """
    search.scorer.score_nominal_plan(search)
    if not search.closed:
        generate_scenarios(search)


def branch_and_cut(search: Search, master: Master) -> None:
    if search.closed:
        return
    # The thesis solves each subproblem, and `evaluate` remembers them.
    score = search.evaluate if isinstance(search.scorer, IntervalRegret) else search.refute
    outcome = master.solver.solve_with_lazy_rows(
        search.deadline, _Subproblem(search, master, score), search.prove
    )
    search.prove(outcome.bound)
    if outcome.ending is Ending.STOPPED:
        raise TimeUp


@dataclass(frozen=True)
class _Subproblem:
    search: Search
    master: Master
    score: Callable[[Mask], WorstCase]

    @property
    def cutoff(self) -> float:
        return self.search.proof_cutoff

    def separate(self, values: Floats) -> Row:
        solution, theta = values[:-1] > 0.5, values[-1]
        row = self.master.admits(solution) and self.master.row(self.score(solution), theta)
        # This solution is no better than the search's best, so nothing is lost by moving on.
        return row or self.master.exclusion(solution)
