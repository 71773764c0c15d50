"""A solve's proof verifies, and shows what enumeration finds."""

import math
from dataclasses import replace

import numpy as np
import pytest
from enumeration import random_program, random_tree, tree_of
from magnitudes import problem_of
from other_kinds import MAKERS
from proof_steps import ADVERSARY, COUNT, DOMINATED, KNAPSACK, regrets, steps_of

import minregret
from minregret import InputError
from minregret.kinds.program.master import separating, tree
from minregret.proofs.check import integers
from minregret.proofs.write import costs, prover, restating
from minregret.uncertainty.intervals import stated


@pytest.fixture
def path(tmp_path):
    return tmp_path / "a.proof"


def proved(problem, path, *arguments, **options):
    result = minregret.solve(problem, *arguments, proof=path, **options)
    found = minregret.verify(problem, path)
    assert (found.regret, found.solution) == (result.regret, result.solution)
    assert found.lower_bound == (result.lower_bound if found.covers_lower_bound else 0)
    assert [each.name for each in path.parent.iterdir()] == [path.name]
    return result


def check_optimum(problem, path):
    result = proved(problem, path)
    assert result.status == "optimal"
    assert result.regret == pytest.approx(min(regrets(problem).values()), rel=1e-13, abs=1e-6)


def rounded(problem):
    ends = stated(problem.sense, problem.lower.round(3), problem.upper.round(3))
    if problem.kind == "program":
        ends |= {"row_lower": problem.row_lower.round(3), "row_upper": problem.row_upper.round(3)}
    return replace(problem, **ends)


def knapsacks(seed, rows, size):
    rng = np.random.default_rng(seed)
    weights, lower = rng.integers(1, 1000, (rows, size)), rng.integers(0, 100, size)
    lower += weights.sum(axis=0) // rows
    upper, capacities = lower + rng.integers(0, 400, size), weights.sum(axis=1) // 2
    return minregret.from_arrays(
        weights, lower=lower, upper=upper, row_upper=capacities, sense="max"
    )


@pytest.mark.parametrize("seed", [*range(42), *range(48, 54)])
def test_programs(seed, path):
    check_optimum(rounded(random_program(seed, size=12)), path)


@pytest.mark.parametrize("kind", ["program", "rows"])
@pytest.mark.parametrize("exponent", [-3, 6, 9, 12])
def test_any_magnitude(kind, exponent, path):
    exponent = max(exponent, 0) if kind == "rows" else exponent
    for seed in range(3):
        problem = problem_of(kind, exponent, seed)
        check_optimum(replace(problem, row_lower=problem.row_lower.round(3)), path)


@pytest.mark.parametrize("kind", ["path", "selection", "assignment", "spanning_tree", "tree"])
def test_other_kinds(kind, path):
    for seed in range(6):
        check_optimum(rounded(MAKERS.get(kind, random_tree)(seed)), path)


@pytest.mark.parametrize("algorithm", ["am", "sba", "lph", "fo-sba", "bc"])
def test_another_algorithm_keeps_its_answer(algorithm, path):
    for seed in (2, 4):
        problem = random_program(seed, size=12)
        plain, result = minregret.solve(problem, algorithm), proved(problem, path, algorithm)
        assert (result.status, result.regret) == (plain.status, plain.regret)
        assert result.lower_bound >= plain.lower_bound


def test_every_rule_is_written(path):
    kinds, moves = set(), 0
    for seed in (0, 3, 4, 10, 16):
        problem = random_program(seed, size=42)
        assert proved(problem, path).regret == minregret.solve(problem).regret
        kinds |= {step[0] for step in steps_of(path)}
        moves += sum(step[2] for step in steps_of(path) if step[0] == ADVERSARY)
    assert {ADVERSARY, COUNT, DOMINATED, KNAPSACK} <= kinds and moves


def test_the_checker_solves_a_hard_knapsack_itself(path, monkeypatch):
    monkeypatch.setattr(costs, "FIRST_WORK", 0)
    problem = knapsacks(0, 1, 30)
    assert proved(problem, path).regret == minregret.solve(problem).regret
    assert steps_of(path)[1][0] == KNAPSACK


def test_a_regret_proved_in_passes(path, monkeypatch):
    monkeypatch.setattr(costs, "FIRST_WORK", 0)
    problem = knapsacks(1, 3, 30)
    assert proved(problem, path).regret == minregret.solve(problem).regret


def test_cuts_that_leave_a_small_pool(path, monkeypatch):
    monkeypatch.setattr(tree, "POOL_SIZE", 2)
    monkeypatch.setattr(separating, "RIVAL_POOL_SIZE", 2)
    for seed in range(6):
        check_optimum(rounded(random_program(seed, size=12)), path)


@pytest.mark.parametrize(
    ("matrix", "lower", "upper"),
    [
        ([[2, 2, 0]], [1], [1]),
        ([[1, 1, 1]], [4], [math.inf]),
        ([[0, 0, 0]], [1], [2]),
        ([[1, 1, 0], [0, 1, 1], [1, 0, 1]], [1, 1, 1], [1, 1, 1]),
        ([[3, 5, 9]], [6], [7]),
    ],
)
def test_infeasibility(matrix, lower, upper, path):
    problem = minregret.from_arrays(
        matrix, lower=[1, 2, 3], upper=[4, 5, 6], row_lower=lower, row_upper=upper
    )
    assert proved(problem, path).status == minregret.verify(problem, path).status == "infeasible"


def test_rows_that_nothing_breaks(path):
    check_optimum(
        minregret.from_arrays([[1, 1, 1]], lower=[-3, -1, 2], upper=[4, 5, 6], row_upper=[3]), path
    )


def test_a_limit_leaves_the_bounds_that_were_reached(path):
    result = proved(knapsacks(0, 5, 150), path, time_limit=1)
    assert result.status == "time_limit" and result.lower_bound < result.regret


def test_ctrl_c_leaves_them_too(path):
    def interrupt(seconds, regret, lower_bound):
        if lower_bound > 0:
            raise KeyboardInterrupt

    result = proved(knapsacks(0, 1, 300), path, progress=interrupt, time_limit=20)
    assert result.status == "interrupted" and 0 < result.lower_bound < result.regret


def test_a_better_solution_is_written_while_the_search_goes_on(path, monkeypatch):
    monkeypatch.setattr(prover, "LEAST_PAUSE", 0)
    monkeypatch.setattr(prover, "PAUSE_FACTOR", 1)
    problem = knapsacks(2, 2, 30)
    assert proved(problem, path).regret == minregret.solve(problem).regret


def test_gap_start_and_threads(path):
    problem = knapsacks(3, 2, 40)
    best = minregret.solve(problem)
    result = proved(problem, path, gap=0.2, threads=2)
    assert result.status == "gap_limit" and 0 < result.gap <= 0.2
    assert result.lower_bound <= best.regret <= result.regret
    assert proved(problem, path, start=best.x).regret == best.regret


def test_a_program_too_large_to_search_gets_a_relaxations_bounds(path, monkeypatch):
    problem = knapsacks(4, 1, 24)
    best = minregret.solve(problem).regret
    monkeypatch.setattr("minregret.kinds.program.problem.MOST_VARIABLES", 20)
    monkeypatch.setattr("minregret.kinds.program.scenario.large_solver.FIRST_CORE", 4)
    assert proved(problem, path).regret == best
    monkeypatch.setattr(restating, "MOST_VARIABLES", 20)
    result = proved(problem, path)
    assert (result.status, result.proof) == ("feasible", "relaxed")
    assert 0 < result.lower_bound <= best <= result.regret


def test_a_worker_that_is_not_forked(path, monkeypatch):
    monkeypatch.setenv("MINREGRET_WORKER", "spawn")
    check_optimum(random_program(0), path)


def test_decimals_are_exact():
    problem = minregret.from_arrays(
        [[0.1, 0.2, 0.7]], lower=[0.25, 1, 2], upper=[1, 1, 3], row_upper=[0.35]
    )
    (row,) = integers.program_of(problem).inequalities.values()
    assert (row.values.tolist(), row.side) == ([1, 2, 7], 3)
    assert integers.costs_of(problem).upper.tolist() == [4, 4, 12]


@pytest.mark.parametrize(
    ("problem", "cause"),
    [
        (MAKERS["mixed"](0), "continuous"),
        (tree_of([("r", "a", 0, 3)], "worst-case"), "--objective induced"),
        (minregret.selection([1 / 3, 1], [2, 3], 1), "0.3333333333333333"),
        (
            minregret.from_arrays([[1, 2]], lower=[1, 1], upper=[2, 3], row_upper=[3 - 4e-16]),
            "2.99999",
        ),
    ],
)
def test_what_no_proof_covers_is_refused_before_the_solve(problem, cause, path):
    with pytest.raises(InputError, match=cause):
        minregret.solve(problem, proof=path)
    assert not list(path.parent.iterdir())


def test_a_place_that_cannot_be_written(tmp_path):
    for place in (tmp_path, tmp_path / "missing" / "a.proof"):
        with pytest.raises(InputError, match="cannot write the proof"):
            minregret.solve(random_program(0), proof=place)
