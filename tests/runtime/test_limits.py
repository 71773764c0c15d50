"""On Linux a solve is forked, so a solver patched here is the one that it calls."""

import os
import signal
import time

import numpy as np
import pytest
from enumeration import all_regrets, random_program

from minregret import SolverError, evaluate, solve
from minregret.solvers.scip import Scip
from minregret.study.design.generators import generator_for, random_graph, shunji

PROBLEM = random_program(2, size=12)  # a knapsack that takes BLD several rounds


def hang(*_, **__):
    time.sleep(3600)


def assert_keeps_a_solution_and_bounds(result):
    regrets = all_regrets(PROBLEM)
    assert result.regret == regrets[tuple(result.x)]
    assert 0 < result.lower_bound <= min(regrets.values())


@pytest.fixture
def third_master_solve(monkeypatch):
    """Lets BLD's first two rounds pass, and then calls the given function in SCIP's place."""

    def replace_with(fault):
        real, calls = Scip.solve, []

        def solve_twice(*arguments, **options):
            calls.append(None)
            return real(*arguments, **options) if len(calls) <= 2 else fault()

        monkeypatch.setattr(Scip, "solve", solve_twice)

    return replace_with


def test_a_solver_that_hangs_is_ended_at_the_limit(third_master_solve):
    third_master_solve(hang)
    result = solve(PROBLEM, "bld", time_limit=2)
    assert result.status == "time_limit"
    assert 2 <= result.seconds <= 2 * 1.1 + 2
    assert_keeps_a_solution_and_bounds(result)


def test_model_building_is_within_the_limit(monkeypatch):
    monkeypatch.setattr(Scip, "__init__", hang)
    result = solve(PROBLEM, "bc", time_limit=1)
    assert (result.status, result.regret_exact) == ("time_limit", True)


def test_a_solver_that_swells_is_ended_at_the_memory_limit(third_master_solve):
    third_master_solve(lambda: hang(np.ones(2**26)))
    limit = solve(PROBLEM, "am").peak_memory_mb + 300
    result = solve(PROBLEM, "bld", time_limit=60, memory_limit=limit)
    assert result.status == "memory_limit"
    assert_keeps_a_solution_and_bounds(result)


def test_ctrl_c_returns_the_best_solution_so_far(third_master_solve):
    third_master_solve(lambda: hang(time.sleep(0.3), os.kill(os.getppid(), signal.SIGINT)))
    result = solve(PROBLEM, "bld", time_limit=60)
    assert result.status == "interrupted"
    assert_keeps_a_solution_and_bounds(result)


@pytest.mark.parametrize(
    ("fault", "cause"),
    [(lambda: 1 / 0, "ZeroDivisionError"), (lambda: os.kill(os.getpid(), 9), "SIGKILL")],
)
def test_a_crash_is_an_error_and_no_result(third_master_solve, fault, cause):
    third_master_solve(fault)
    with pytest.raises(SolverError, match=cause):
        solve(PROBLEM, "bld")


def test_a_model_that_cannot_fit_is_refused_before_it_is_built():
    graph = random_graph(300, 1.0, 0.9, np.random.default_rng(0))
    result = solve(graph, "milp", memory_limit=4000, tree_reductions=False)
    assert result.status == "memory_limit"
    assert "26,820,300 flow variables" in result.note
    assert result.peak_memory_mb < 2000


@pytest.mark.parametrize("algorithm", ["exact", "bc", "bld", "sba", "fo-sba", "fo-lr", "ids"])
@pytest.mark.parametrize("seed", [0, 3, 5])
def test_without_any_time_the_bounds_are_still_valid(algorithm, seed):
    problem = random_program(seed, size=12)
    regrets, result = all_regrets(problem), solve(problem, algorithm, time_limit=1e-9)
    assert result.lower_bound <= min(regrets.values())
    if result.x is not None:
        assert result.evaluation.regret_at_least <= regrets[tuple(result.x)] <= result.regret


def test_evaluate_gives_a_proven_interval_when_time_runs_out():
    problem = shunji(100, 100, 0.08, 0.9, np.random.default_rng(1))
    x = solve(problem, "am").x
    exact, hurried = evaluate(problem, x), evaluate(problem, x, time_limit=1e-9)
    assert hurried.regret_at_least <= exact.regret <= hurried.regret


@pytest.mark.parametrize("seconds", [1.5, 3])
def test_scips_bound_is_valid_when_its_limit_falls_inside_a_node(seconds):
    graph = random_graph(40, 0.25, 0.9, generator_for("random-n40-d0.25-b0.9-r1", 2020))
    stopped = solve(graph, "milp", seconds, tree_reductions=False)
    assert stopped.lower_bound <= solve(graph, "exact", 10).regret
