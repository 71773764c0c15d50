"""Programs without a single structure in the compiled search, against enumeration."""

import itertools
from dataclasses import replace

import numpy as np
import pytest
from enumeration import all_regrets, check_result, feasible_points, random_program
from scipy.optimize import Bounds, LinearConstraint, milp

from minregret import from_arrays, solve
from minregret.benchmark import models
from minregret.core.limits import Deadline
from minregret.core.oracle import Answer, Request
from minregret.engine import deepening
from minregret.kinds.mixed.structure import is_searchable
from minregret.kinds.program.scenario import compiled_solver, general_solver
from minregret.kinds.program.scenario.mip_solver import MipSolver
from minregret.kinds.program.structure import Pattern, detect
from minregret.solvers.root_rows import root_rows
from minregret.solvers.tightening import sufficient_bounds

SMALL = [
    lambda rng: models.portfolio(rng, projects=14, budgets=2, links=6),
    lambda rng: models.facilities(rng, sites=3, customers=4),
    lambda rng: models.plants(rng, sites=3, customers=4),
    lambda rng: models.auction(rng, bids=14, goods=12),
    lambda rng: models.crews(rng, duties=9, flights=6),
    lambda rng: models.stable_set(rng, nodes=14, edges=30),
    lambda rng: models.colouring(rng, nodes=4, edges=3, colours=3),
    lambda rng: models.tour(rng, cities=4),
    lambda rng: random_program(6 * rng.integers(100) + 5, size=14),
]


def small(seed):
    """With wider intervals than the generators give."""
    problem = SMALL[seed % len(SMALL)](np.random.default_rng(seed))
    ends = problem.uncertainty
    return replace(
        problem, uncertainty=replace(ends, upper=ends.upper + 2 * (ends.upper - ends.lower))
    )


def mixed(seed):
    """Sites with capacities serve customers, and a shortage without a limit has a price."""
    rng, sites, customers = np.random.default_rng(seed), 6, 3
    demand, capacity = rng.integers(5, 15, customers), rng.integers(7, 19, sites)
    by_site, by_customer = np.eye(sites).repeat(customers, 1), np.tile(np.eye(customers), sites)
    rows = np.block(
        [
            [-np.diag(capacity), by_site, np.zeros((sites, customers))],
            [np.zeros((customers, sites)), -by_customer, -np.eye(customers) * (seed % 3 > 0)],
        ]
    )
    opening, others = (
        rng.integers(5, 40, sites),
        np.r_[rng.uniform(1, 4, sites * customers), 7, 8, 9],
    )
    arguments = {
        "lower": np.r_[opening, others],
        "upper": np.r_[opening + rng.integers(0, 40, sites), others],
        "row_upper": np.r_[np.zeros(sites), -demand],
    }
    is_site = np.arange(rows.shape[1]) < sites
    rests = {}
    for x in itertools.product((0, 1), repeat=sites):
        bounds = Bounds(np.r_[x, 0 * others], np.r_[x, others + np.inf])
        limits = LinearConstraint(rows, ub=arguments["row_upper"])
        if (found := milp(np.r_[0 * opening, others], constraints=limits, bounds=bounds)).success:
            rests[x] = found.fun
    points, rest = np.array(list(rests)), np.array(list(rests.values()))
    totals = np.where(points, arguments["upper"][:sites], opening) @ points.T + rest
    problem = from_arrays(
        rows, bounds=(0, np.where(is_site, 1, np.inf)), integer=is_site, **arguments
    )
    return problem, dict(zip(rests, totals.diagonal() - totals.min(axis=1), strict=True))


@pytest.fixture(params=["plain", "with SCIP's rows", "on two threads"])
def threads(request, monkeypatch, without_enumeration):
    if request.param != "plain":
        monkeypatch.setattr(general_solver, "ENTRY_WORK", 2000)
        monkeypatch.setattr(general_solver, "LEAST_GAIN", -1)
        monkeypatch.setattr(deepening, "WORK_BETWEEN_OFFERS", 1)
        monkeypatch.setattr(deepening, "START_COSTS", 0)
    return 1 + (request.param == "on two threads")


@pytest.mark.parametrize("seed", range(2 * len(SMALL)))
def test_exact_proves_the_enumerated_optimum(seed, threads):
    problem = small(seed)
    if regrets := all_regrets(problem):
        check_result(problem, regrets, solve(problem, threads=threads), optimal=True)
    else:
        assert solve(problem, threads=threads).status == "infeasible"


@pytest.mark.parametrize("seed", range(6))
def test_so_it_does_on_mixed_programs(seed, threads):
    problem, regrets = mixed(seed)
    assert is_searchable(problem) and sufficient_bounds(problem.model)[1].max() < 20
    check_result(problem, regrets, solve(problem, threads=threads), optimal=True)


def test_scips_rows_keep_every_solution_and_not_only_the_cheap_ones():
    new = 0
    for seed in range(3 * len(SMALL)):
        structure = detect(small(seed))
        stronger = structure.with_rows(root_rows(structure.model, Deadline()))
        points = feasible_points(structure.program)
        assert all(abs(stronger.model.shortfall(point)).max() < 1e-9 for point in points)
        new += len(stronger.implied)
    assert new > 50


@pytest.mark.parametrize("asked", [{}, {"enough": np.inf, "effort": 10**12}])
def test_scip_finishes_a_scenario_on_which_the_search_gives_up(monkeypatch, asked):
    """Also where any solution would do, as long as the effort that is asked for is not spent."""
    monkeypatch.setattr(compiled_solver.CompiledSolver, "improve", lambda _, request, best: best)
    structure = detect(small(3))
    solver = general_solver.GeneralSolver(structure, MipSolver(structure.program))
    costs = structure.program.uncertainty.lower
    points = feasible_points(structure.program)
    worst = points[(points @ costs).argmax()] > 0
    known = Answer(worst, costs[worst].sum(), -np.inf) if asked else Answer(None, bound=-np.inf)
    answer = solver.improve(Request(costs, Deadline(), **asked), known)
    assert answer.bound == answer.value == (points @ costs).min()


def test_rows_beside_the_budgets_leave_them_their_kernels():
    structure = detect(models.portfolio(np.random.default_rng(0)))
    assert (structure.pattern, structure.dense_rows.tolist()) == (Pattern.GENERAL, [0, 1, 2])
    assert compiled_solver.lists_points(structure)


def test_two_copies_of_a_row_that_contradict_each_other():
    costs = 1e10 + np.arange(40)
    sides = {"row_lower": [20, None], "row_upper": [None, 19]}
    assert (
        solve(from_arrays(np.ones((2, 40)), lower=costs, upper=2 * costs, **sides)).status
        == "infeasible"
    )
