"""`exact` on an assignment: remove the pairs that no scenario uses, and solve the dual model."""

from dataclasses import replace

from minregret.core.arrays import Mask
from minregret.core.scaling import TOLERANCE
from minregret.kinds.assignment.problem import Assignment
from minregret.kinds.polynomial.dual_substitution import prove_by_duality
from minregret.search import Search
from minregret.solvers.duality import dual_bound
from minregret.solvers.highs import Lp
from minregret.uncertainty.intervals import ALPHA, BETA, GAMMA, UPPER, induced_scenario, positions


def prove(search: Search[Assignment]) -> None:
    search.scorer.score_nominal_plan(search)
    for position in positions(ALPHA, BETA, GAMMA):
        search.evaluate(search.solve_scenario(position))
    if not search.closed:
        useful = useful_pairs(search, search.solve_scenario(UPPER))
        search.count("kept", int(useful.sum()))
        prove_by_duality(search, useful, useful)


def useful_pairs(search: Search[Assignment], reference: Mask) -> Mask:
    """The pairs that may be in the optimum of some scenario, judging by reduced costs.

    A solution that loses to `reference` in the scenario that `reference` induces loses to it in
    every scenario.
    """
    problem = search.problem
    model = replace(problem.model, cost=induced_scenario(problem, reference))
    bound, reduced = dual_bound(model, Lp(model).solve(search.deadline).optimal().duals)
    slip = TOLERANCE + 1e-14 * problem.magnitude
    return bound + reduced <= problem.upper[reference].sum() + slip
