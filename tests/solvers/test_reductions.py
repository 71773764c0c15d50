"""What is derived from a model's rows, against all its points."""

import itertools
import math

import numpy as np
import pytest
from scipy import sparse

from minregret.core.limits import Deadline
from minregret.solvers import trust
from minregret.solvers.exact_search import ExactSearch
from minregret.solvers.highs_mip import regret_bounds
from minregret.solvers.mending import mended_point
from minregret.solvers.model import LinearModel
from minregret.solvers.tightening import implied_bounds, with_small_switches

LOWER, UPPER = np.array([0, 0, 0, -2, 0]), np.array([1, 1, 1, 3, 4])
POINTS = np.array(list(itertools.product(*map(range, LOWER, UPPER + 1))))


def model_of(seed, exponent=7):
    """Small and large coefficients, and sides at or next to the sums of one point."""
    rng = np.random.default_rng(seed)
    large = rng.integers(-3, 4, (3, 5)) * 10**exponent
    large[seed % 3, 3:] = 0
    matrix = large + rng.integers(-2, 3, (3, 5))
    sides, senses = matrix @ rng.choice(POINTS) + rng.integers(-1, 2, 3), rng.integers(-2, 3, 3)
    return LinearModel(
        cost=rng.integers(-9, 10, 5).astype(float),
        matrix=sparse.csr_array(matrix.astype(float)),
        row_lower=np.where(senses < 0, -np.inf, sides),
        row_upper=np.where(senses > 0, np.inf, sides),
        lower=LOWER.astype(float),
        upper=UPPER.astype(float),
        integer=np.ones(5, dtype=bool),
    )


def is_solution(model, points=POINTS):
    sums = points @ model.matrix.toarray().T
    return ((model.row_lower <= sums) & (sums <= model.row_upper)).all(axis=-1)


def optimum(model):
    return (POINTS[is_solution(model)] @ model.cost).min(initial=math.inf)


MODELS = [model_of(seed) for seed in range(150)]


def test_implied_bounds_keep_every_solution():
    narrowed = 0
    for model in MODELS:
        (lower, upper), solutions = implied_bounds(model), POINTS[is_solution(model)]
        assert ((lower <= solutions) & (solutions <= upper)).all()
        narrowed += (upper - lower < UPPER - LOWER).any()
    assert narrowed > 20


def test_smaller_switches_leave_the_same_solutions():
    changed = 0
    for model in MODELS:
        smaller = with_small_switches(model, trust.LARGEST_WEIGHT)
        assert (is_solution(smaller) == is_solution(model)).all()
        changed += abs(smaller.matrix).sum() < abs(model.matrix).sum()
    assert changed > 20


def test_a_coarsened_model_is_a_moderate_relaxation():
    for model in MODELS:
        coarse = trust.coarsened(model)
        assert is_solution(coarse)[is_solution(model)].all()
        assert trust.is_moderate(coarse)
        assert not trust.is_moderate(model)


def test_the_exact_search_finds_the_optimum_or_that_there_is_none():
    optima = [optimum(model) for model in MODELS]
    assert [ExactSearch(model, Deadline()).run().bound for model in MODELS] == optima
    assert 10 < optima.count(math.inf) < 140


def test_a_mended_point_is_a_solution():
    found = [(model, mended_point(model)) for model in MODELS]
    checks = [is_solution(model, point) for model, point in found if point is not None]
    assert len(checks) > 20
    assert all(checks)


def test_the_second_opinion_finds_the_optimum_of_a_moderate_model():
    models = (model_of(seed, exponent=1) for seed in range(20))
    feasible = [model for model in models if optimum(model) < math.inf]
    assert len(feasible) > 5
    for model in feasible:
        assert regret_bounds(model, Deadline()) == pytest.approx((-optimum(model),) * 2)
