"""Covers that are guessed from a core are covers, and claim no proof."""

import math

import numpy as np
import pytest
from enumeration import feasible_points, random_program
from scipy import optimize

from minregret import BinaryProgram
from minregret.core.limits import Deadline
from minregret.core.oracle import Answer, Request
from minregret.kinds.program.scenario import compiled_solver
from minregret.kinds.program.scenario.covering import Core
from minregret.kinds.program.structure import detect
from minregret.study.design.generators import covering_matrix


def draw_costs(rng, size, style):
    costs = rng.integers(1, 20, size).astype(float)
    special = {"positive": costs, "zeros": 0, "negative": -costs, "real": costs / 7 - 1}[style]
    return np.where(rng.random(size) < 0.2, special, costs)


@pytest.mark.parametrize("style", ["positive", "zeros", "negative", "real"])
def test_a_core_gives_the_best_cover_of_its_columns_and_the_negative_ones(style):
    for seed in range(0, 54, 6):
        problem, rng = random_program(seed), np.random.default_rng(seed)
        costs, columns = draw_costs(rng, problem.size, style), rng.random(problem.size) < 0.9
        points, core = feasible_points(problem) > 0, Core(problem.matrix, columns)
        cover = core.cover(costs, math.inf, work=1e7)
        if problem.violation(columns):
            assert cover is None
            continue
        best = (points[~points[:, ~columns].any(axis=1)] @ costs).min()
        assert problem.violation(cover) is None and (columns | (costs < 0))[cover].all()
        assert costs[cover].sum() <= best + 1e-9
        assert core.cover(costs, (points @ costs).min() - 1e-6, work=1e6) is None


@pytest.mark.parametrize("cost", [0.0, -1.0])
def test_a_core_without_a_positive_cost(cost):
    problem = random_program(0)
    costs = np.full(problem.size, cost)
    cover = Core(problem.matrix, costs < 1).cover(costs, math.inf, work=1e6)
    assert problem.violation(cover) is None and costs[cover].sum() == costs.sum()


@pytest.mark.parametrize("style", ["positive", "zeros", "negative", "real"])
def test_a_guess_is_enough_and_its_bound_is_valid(style, monkeypatch):
    monkeypatch.setattr(compiled_solver, "PLUNGE_WORK", -math.inf)
    monkeypatch.setattr(compiled_solver, "GUESS_SHARE", 20)
    rng = np.random.default_rng(0)
    first = rng.integers(10, 20, 40).astype(float)
    problem = BinaryProgram.covering(covering_matrix(40, 40, 0.12, rng), first, first)
    solver = compiled_solver.CompiledSolver(detect(problem))
    guess, guesses = solver._guess, []
    solver._guess = lambda *each: guesses.append(guess(*each)) or guesses[-1]
    solver.improve(Request(first, Deadline()), Answer(None))
    rows = optimize.LinearConstraint(problem.matrix, lb=1)
    for _ in range(2):
        costs = draw_costs(rng, problem.size, style)
        optimum = optimize.milp(costs, constraints=rows, integrality=1, bounds=(0, 1)).fun
        for enough in (math.inf, optimum + 5, optimum - 1, -math.inf):
            answer = solver.improve(Request(costs, Deadline(), enough), Answer(None))
            assert problem.violation(answer.solution) is None
            assert answer.bound - 1e-6 <= optimum and answer.value == costs[answer.solution].sum()
            assert answer.proven or answer.value <= enough
    assert any(guesses)
