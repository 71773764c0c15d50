"""Iterated dual substitution (Wu, Iori, Martello and Yagiura, INFORMS J. on Computing, 2022)."""

import math

from minregret.algorithms import am
from minregret.core.arrays import Indices, Mask
from minregret.core.limits import TimeUp
from minregret.core.rows import Row
from minregret.core.scaling import just_below
from minregret.kinds.program.dual_model import DualModel
from minregret.kinds.program.problem import BinaryProgram
from minregret.search import Search
from minregret.settings import IDS_ITERATIONS
from minregret.solvers.model import Ending
from minregret.uncertainty.intervals import induced_scenario


def solve_program(
    search: Search[BinaryProgram], *, ids_iterations: int = IDS_ITERATIONS.default
) -> None:
    """Solve LPH's model, evaluate its solution, cut off all that it dominates, and repeat.

    When nothing is left, the best solution seen is optimal. That takes very many rounds on all
    but small problems, so `ids_iterations` caps them; 0 runs until the proof or the time limit.
    """
    problem = search.problem
    am.solve(search)
    model, rounds = DualModel(search), 0
    while not search.closed and rounds < (ids_iterations or math.inf):
        outcome = model.solve(search.deadline)
        if outcome.ending is Ending.INFEASIBLE:
            search.prove(math.inf)
            return
        if outcome.values is not None:
            solution = outcome.values > 0.5
            search.evaluate(solution)
            model.scip.add_row(undominated(problem, model.x, solution))
            model.scip.add_row(Row.excluding(model.x, solution))
        if outcome.ending is Ending.STOPPED:
            raise TimeUp
        rounds += 1
        search.count("iterations")


def undominated(problem: BinaryProgram, x: Indices, solution: Mask) -> Row:
    """A row that makes x beat `solution` in the scenario that `solution` induces.

    There the variables of `solution` are at their upper cost and all others at their lower. If x
    is no cheaper even then, it is no cheaper in any scenario, and its regret is no smaller.
    """
    costs = induced_scenario(problem, solution)
    value = float(costs[solution].sum())
    return Row(x, costs, upper=value - 1 if problem.integral else just_below(value, False))
