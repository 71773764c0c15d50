"""`exact` on an assignment: remove the pairs that no scenario uses, and solve the dual model."""

from dataclasses import replace

from minregret.arrays import Mask
from minregret.assignments.problem import Assignment
from minregret.classics.duality import prove_by_duality
from minregret.problems.intervals import UPPER
from minregret.problems.scaling import TOLERANCE
from minregret.problems.sweep import ALPHA, BETA, GAMMA, positions
from minregret.search import Search
from minregret.solvers.duality import dual_bound
from minregret.solvers.highs import Lp


def prove(search: Search[Assignment]) -> None:
    search.start_at_midpoint()
    for position in positions(ALPHA, BETA, GAMMA):
        search.evaluate(search.solve_scenario(position))
    if not search.closed:
        useful = useful_pairs(search, search.solve_scenario(UPPER))
        search.count("kept", int(useful.sum()))
        prove_by_duality(search, useful, useful)


def useful_pairs(search: Search[Assignment], reference: Mask) -> Mask:
    """A solution that loses to `reference` in the scenario which that induces loses in all."""
    problem = search.problem
    model = replace(problem.model, cost=problem.induced_scenario(reference))
    bound, reduced = dual_bound(model, Lp(model).solve(search.deadline).optimal().duals)
    slip = TOLERANCE + 1e-14 * problem.magnitude
    return bound + reduced <= problem.upper[reference].sum() + slip
