"""Iterated dual substitution (Wu, Iori, Martello and Yagiura, INFORMS J. on Computing, 2022)."""

import math

from minregret.algorithms import am
from minregret.arrays import Indices, Mask
from minregret.errors import InputError
from minregret.formulations.program import dual_substitution
from minregret.limits import TimeUp
from minregret.oracles.general import solve_feasibly
from minregret.problems.program import BinaryProgram
from minregret.problems.scaling import just_below
from minregret.problems.structure import detect
from minregret.search import Search
from minregret.solvers.model import Ending, Row
from minregret.solvers.scip import Scip

ITERATIONS = 50


def solve_program(search: Search[BinaryProgram], *, ids_iterations: int = ITERATIONS) -> None:
    """Solve LPH's model, evaluate its solution, cut off all that it dominates, and repeat.

    When nothing is left, the best solution seen is optimal. That takes very many rounds on all
    but small problems, so `ids_iterations` caps them; 0 runs until the proof or the time limit.
    """
    if type(ids_iterations) is not int or ids_iterations < 0:
        raise InputError(f"ids_iterations must be a whole number from 0, not {ids_iterations!r}")
    problem = search.problem
    am.solve(search)
    model, x = dual_substitution(problem, detect(problem).useful)
    scip = Scip(model, search.deadline, watched=x)
    rounds = 0
    while not search.closed and rounds < (ids_iterations or math.inf):
        outcome = solve_feasibly(problem, scip, lambda: scip.solve(search.deadline), x)
        if outcome.ending is Ending.INFEASIBLE:
            search.prove(math.inf)
            return
        if outcome.values is not None:
            solution = outcome.values > 0.5
            search.evaluate(solution)
            scip.add_row(undominated(problem, x, solution))
            scip.add_row(Row.excluding(x, solution))
        if outcome.ending is Ending.STOPPED:
            raise TimeUp
        rounds += 1
        search.count("iterations")


def undominated(problem: BinaryProgram, x: Indices, solution: Mask) -> Row:
    """x must beat `solution` in the scenario that is worst for `solution` against x.

    There the variables of `solution` are at their upper cost and all others at their lower. If x
    is no cheaper even then, it is no cheaper in any scenario, and its regret is no smaller.
    """
    costs = problem.induced_scenario(solution)
    value = float(costs[solution].sum())
    return Row(x, costs, upper=value - 1 if problem.integral else just_below(value, False))
