"""The route for large programs, on programs that are small enough to enumerate."""

import math
from dataclasses import replace

import numpy as np
import pytest
from enumeration import all_regrets, check_result, feasible_points, random_program

import minregret
from minregret.benchmark import sizes
from minregret.core.limits import Deadline
from minregret.core.oracle import Request
from minregret.kinds.program import large
from minregret.registry import oracle_for
from minregret.search import Search
from minregret.uncertainty.intervals import induced_scenario


@pytest.fixture(params=[6, 11])
def few_variables(request, monkeypatch, without_enumeration):
    monkeypatch.setattr("minregret.kinds.program.problem.MOST_VARIABLES", request.param)
    monkeypatch.setattr("minregret.kinds.program.scenario.large_solver.FIRST_CORE", 4)
    monkeypatch.setattr("minregret.kinds.program.large.FIRST_EFFORT", 1000)
    monkeypatch.setattr("minregret.kinds.program.large.ROUNDS", 2)
    monkeypatch.setattr("minregret.kinds.program.scenario.large_solver.PROOF_EFFORT", 1000)
    monkeypatch.setattr("minregret.kinds.program.scenario.large_solver.STEPS", 20)


@pytest.mark.usefixtures("few_variables")
@pytest.mark.parametrize("seed", range(0, 54, 5))
def test_exact_agrees_with_enumeration(seed):
    problem = random_program(seed, size=12)
    result = minregret.solve(problem, threads=1 + seed % 2)
    check_result(problem, all_regrets(problem), result, optimal=True)


@pytest.mark.usefixtures("few_variables")
@pytest.mark.parametrize("seed", range(0, 30, 5))
def test_every_answer_brackets_the_optimum(seed):
    problem, rng = random_program(seed, size=12), np.random.default_rng(seed)
    oracle, points = oracle_for(problem)(), feasible_points(problem)
    for deadline, enough in [(Deadline(), -math.inf), (Deadline(), math.inf), (Deadline(0), 0)] * 3:
        costs = induced_scenario(problem, rng.random(problem.size) < 0.5)
        answer = oracle.answer(Request(costs, deadline, enough, effort=1000))
        assert answer.bound <= (points @ costs).min() <= answer.value
        assert answer.proven or enough > -math.inf
        assert problem.violation(answer.solution) is None


@pytest.mark.parametrize("make", sizes.PROBLEMS.values())
def test_a_solution_needs_no_time(make):
    problem = replace(make(6000, 0.3, np.random.default_rng(0)), sense="min")
    search = Search(problem, oracle_for(problem)(), Deadline(0))
    search.find_stand_in()
    shown = search.progress.shown
    assert problem.violation(shown.solution) is None
    assert 0 <= shown.low <= shown.high < 0.8 * abs(problem.upper[shown.solution].sum())


def test_a_stopped_algorithm_shows_the_stand_in():
    problem = sizes.cover(6000, 0.3, np.random.default_rng(0))
    assert large.on_useful_columns(problem).size < 5000
    result = minregret.solve(problem, "lph", time_limit=1e-3)
    assert (result.status, problem.violation(result.x > 0)) == ("time_limit", None)
    assert result.trace[0][1] >= result.regret > 0


def test_a_poor_start_does_not_hold_up_the_search():
    problem = sizes.multi_knapsack(6000, 0.3, np.random.default_rng(0))
    result = minregret.solve(problem, start=np.zeros(6000), gap=0.7)
    assert result.status == "gap_limit"
