"""The Linear Programming Heuristic (section 4.2.3), also known as dual substitution."""

from minregret.core.limits import TimeUp
from minregret.kinds.program.dual_model import dual_model
from minregret.kinds.program.problem import BinaryProgram
from minregret.search import Search
from minregret.settings import MASTER
from minregret.solvers.model import Ending

# The model may use this share of the time. The rest is for the regret of its solution.
MODEL_SHARE = 0.95


def solve_program(search: Search[BinaryProgram], *, master: str = MASTER.default) -> None:
    """Solve the model and evaluate its solution, since the model only bounds Z from above."""
    outcome = dual_model(search, master).solve(search.deadline.sooner(share=MODEL_SHARE))
    if outcome.ending is Ending.OPTIMAL:
        search.note_model_value(outcome.bound)
    if outcome.ending is Ending.INFEASIBLE:
        search.scorer.score_nominal_plan(
            search
        )  # only the oracle is trusted to show that there is no solution
    if outcome.values is not None:
        search.evaluate(outcome.values > 0.5)
    if outcome.ending is Ending.STOPPED:
        raise TimeUp
