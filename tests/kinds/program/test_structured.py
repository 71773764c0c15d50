"""The compiled solvers against SciPy's MILP solver, on programs too large to enumerate."""

import math

import numpy as np
import pytest
from enumeration import random_program
from scipy import optimize, sparse

from minregret import BinaryProgram
from minregret.core.limits import Deadline
from minregret.core.oracle import Answer, Request
from minregret.core.scaling import normalise
from minregret.engine import branch_and_bound
from minregret.kinds.program.oracle import ProgramOracle
from minregret.kinds.program.scenario import compiled_solver, knapsack
from minregret.kinds.program.scenario.covering import cheap_cover
from minregret.kinds.program.structure import Pattern
from minregret.study.design.generators import covering_matrix
from minregret.uncertainty.intervals import Intervals, induced_scenario, stated

pytestmark = pytest.mark.usefixtures("without_enumeration")
STRUCTURED_SEEDS = [seed for seed in range(54) if seed % 6 != 5]


def optimum(problem, costs):
    rows = optimize.LinearConstraint(problem.matrix, problem.row_lower, problem.row_upper)
    options = {"mip_rel_gap": 0}
    found = optimize.milp(costs, constraints=rows, integrality=1, bounds=(0, 1), options=options)
    return None if found.x is None else costs[found.x > 0.5].sum()


def check_scenarios(problem, rng, count=3):
    oracle = ProgramOracle.prepare(problem)()
    assert oracle.structure.pattern is not Pattern.GENERAL
    for _ in range(count):
        costs = induced_scenario(problem, rng.random(problem.size) < 0.5)
        answer, expected = oracle.minimise(costs, Deadline()), optimum(problem, costs)
        assert answer.proven
        if expected is None:
            assert answer.solution is None
        else:
            assert problem.violation(answer.solution) is None
            assert costs[answer.solution].sum() == pytest.approx(expected, abs=1e-5, rel=0)


def hard_cover(rng):
    costs = rng.integers(10, 20, 70)
    return BinaryProgram.covering(covering_matrix(70, 70, 0.1, rng), costs, costs + 5)


def tight_assignment(rng, slack):
    agents, jobs = 4, 14
    uses = rng.integers(5, 26, agents * jobs)
    loads = np.kron(np.eye(agents), np.ones(jobs)) * uses
    return BinaryProgram(
        uncertainty=Intervals(30.0 - uses, 30.0 - uses + rng.integers(0, 9, uses.size)),
        matrix=sparse.csr_array(np.vstack([np.tile(np.eye(jobs), agents), loads])),
        row_lower=np.append(np.ones(jobs), np.full(agents, -np.inf)),
        row_upper=np.append(np.ones(jobs), np.floor(slack * loads.sum(axis=1) / agents)),
    )


@pytest.fixture(params=["plunge", "passes"])
def either_path(request, monkeypatch):
    if request.param == "passes":
        monkeypatch.setattr(compiled_solver, "PLUNGE_WORK", -math.inf)


@pytest.mark.parametrize("seed", STRUCTURED_SEEDS)
def test_every_structure_and_style_of_costs(seed, either_path):
    check_scenarios(normalise(random_program(seed, size=24))[0], np.random.default_rng(seed), 2)


@pytest.mark.parametrize("seed", range(4))
def test_covering_with_a_wide_gap(seed):
    rng = np.random.default_rng(seed)
    check_scenarios(hard_cover(rng), rng, 1)


@pytest.mark.parametrize("seed", range(12))
def test_assignment_with_tight_or_impossible_capacities(seed):
    rng = np.random.default_rng(seed)
    check_scenarios(tight_assignment(rng, slack=0.5 + 0.04 * seed), rng, 2)


@pytest.mark.parametrize("seed", range(4))
def test_memory_for_one_tableau_and_a_pool_of_three_cuts_suffice(seed, monkeypatch):
    monkeypatch.setattr(branch_and_bound, "CELLS", 0)
    monkeypatch.setattr(compiled_solver, "COVER_CUTS", 3)
    rng = np.random.default_rng(seed)
    check_scenarios(tight_assignment(rng, slack=0.8), rng, 1)


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("states", [4, 2**17])
def test_correlated_knapsacks_with_either_limit(seed, states, monkeypatch):
    monkeypatch.setattr(compiled_solver, "PLUNGE_WORK", -math.inf)
    monkeypatch.setattr(knapsack, "FIRST_STATES", states)
    monkeypatch.setattr(knapsack, "MOST_STATES", states)
    rng = np.random.default_rng(seed)
    weights = 2.0 * rng.integers(0, 40, 18)
    half, at_most = weights.sum() // 2 + 0.5, seed % 2
    problem = BinaryProgram(
        **stated("max" if at_most else "min", weights + 10, weights + 11),
        matrix=sparse.csr_array(weights[None]),
        row_lower=[-np.inf if at_most else half],
        row_upper=[half if at_most else np.inf],
    )
    check_scenarios(problem, rng, 2)


@pytest.mark.parametrize("seed", range(30))
def test_the_dynamic_program_against_enumeration(seed):
    rng = np.random.default_rng(seed)
    weights = rng.integers(0, 12, 11).astype(float)
    profits = rng.integers(-3, 12, 11) + (rng.random(11) if seed % 2 else 0.0)
    capacity = int(rng.integers(weights.sum() + 2))
    points = (np.arange(2**11)[:, None] >> np.arange(11)) & 1
    packed = knapsack.pack(weights, profits, capacity, known=np.zeros(11, dtype=bool))
    assert weights[packed].sum() <= capacity
    best = (points @ profits)[points @ weights <= capacity].max()
    assert profits[packed].sum() == pytest.approx(best)


@pytest.mark.parametrize("seed", range(4))
def test_the_local_search_finds_the_optimum_of_a_small_cover(seed):
    problem = hard_cover(np.random.default_rng(seed))
    costs = np.where(np.arange(problem.size) == 0, -1, problem.lower)
    cover = cheap_cover(problem.matrix, costs, costs < math.inf, math.inf, work=1e8)
    assert problem.violation(cover) is None
    assert costs[cover].sum() == optimum(problem, costs)


def test_after_the_deadline_the_bounds_enclose_the_optimum():
    problem = hard_cover(np.random.default_rng(5))
    answer = ProgramOracle.prepare(problem)().minimise(problem.lower, Deadline.after(0))
    assert problem.violation(answer.solution) is None
    assert 0 < answer.bound < optimum(problem, problem.lower) <= answer.value


def test_a_good_enough_solution_ends_the_search_without_a_proof():
    problem = hard_cover(np.random.default_rng(5))
    solver = compiled_solver.CompiledSolver(ProgramOracle.prepare(problem)().structure)
    answer = solver.improve(Request(problem.lower, Deadline(), enough=1000), Answer(None))
    assert answer.bound < answer.value <= 1000
