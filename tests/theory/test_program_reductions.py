"""The reductions to 0-1 programs in docs/theory.md, by enumeration and without the package."""

import itertools

import numpy as np
import pytest

SEEDS = range(40)


def points(matrix, limits):
    """Every 0-1 vector x with matrix · x ≤ limits."""
    matrix = np.atleast_2d(matrix)
    every = np.array(list(itertools.product((0, 1), repeat=matrix.shape[1])))
    return every[(every @ matrix.T <= limits).all(axis=1)]


def regrets(solutions, lower, upper, sense="min"):
    """Definitions 6 and 12. Regret is convex in the scenario, so the box's corners suffice."""
    corners = np.array(list(itertools.product(*zip(lower, upper, strict=True))))
    values = solutions @ corners.T
    losses = values - values.min(axis=0) if sense == "min" else values.max(axis=0) - values
    return dict(zip(map(tuple, solutions), losses.max(axis=1), strict=True))


def regrets_by_formula(solutions, lower, upper):
    """The objective of (1.4), which can be computed even if `lower` is above `upper`."""
    return {
        tuple(x): upper @ x - (solutions @ (lower + (upper - lower) * x)).min() for x in solutions
    }


def random_knapsack(seed):
    """Weights, capacity and the ends of the profits. Zeros and certain profits occur."""
    rng = np.random.default_rng(seed)
    weights, lower, widths = rng.integers(0, 10, (3, 3 + seed % 5))
    return weights, rng.integers(weights.sum() + 1), lower, lower + widths


@pytest.mark.parametrize("seed", SEEDS)
def test_one_scenario_gives_the_maximum_regret(seed):
    rng = np.random.default_rng(seed)
    matrix, lower = rng.integers(-5, 6, (2, 6)), rng.integers(-5, 10, 6)
    upper = lower + rng.integers(0, 10, 6)
    solutions = points(matrix, matrix @ rng.integers(0, 2, 6))
    assert regrets_by_formula(solutions, lower, upper) == regrets(solutions, lower, upper)


def test_the_printed_reduction_fails_on_two_items():
    solutions, lower, upper = points([1, 1], 1), np.array([1, 1]), np.array([3, 3])
    assert regrets(solutions, lower, upper, "max") == {(0, 0): 3, (0, 1): 2, (1, 0): 2}
    assert regrets_by_formula(solutions, upper, lower) == {(0, 0): 0, (0, 1): 1, (1, 0): 1}
    assert regrets(solutions, lower, upper) == {(0, 0): 0, (0, 1): 3, (1, 0): 3}


@pytest.mark.parametrize("seed", SEEDS)
def test_the_printed_reduction_always_has_the_optimum_zero(seed):
    """That holds with the ends exchanged as printed, and with the ends put back in order."""
    weights, capacity, lower, upper = random_knapsack(seed)
    solutions = points(weights, capacity)
    assert min(regrets_by_formula(solutions, upper, lower).values()) == 0
    assert min(regrets(solutions, lower, upper).values()) == 0


@pytest.mark.parametrize("seed", SEEDS)
def test_complementing_keeps_every_regret(seed):
    weights, capacity, lower, upper = random_knapsack(seed)
    knapsack = regrets(points(weights, capacity), lower, upper, "max")
    program = regrets(points(-weights, capacity - weights.sum()), lower, upper)
    assert program == {tuple(1 - np.array(z)): regret for z, regret in knapsack.items()}


@pytest.mark.parametrize("seed", SEEDS)
def test_negating_keeps_every_regret(seed):
    weights, capacity, lower, upper = random_knapsack(seed)
    solutions = points(weights, capacity)
    assert regrets(solutions, -upper, -lower) == regrets(solutions, lower, upper, "max")


@pytest.mark.parametrize("seed", SEEDS)
def test_zero_regret_means_that_no_small_cover_exists(seed):
    rng, objects, sets = np.random.default_rng(seed), 6, 5
    covers = (rng.random((objects, sets)) < 0.25).astype(int)
    covers[np.arange(objects), rng.integers(sets, size=objects)] = 1
    fewest = points(-covers, -1).sum(axis=1).min()
    solutions = points(-np.column_stack([covers, np.ones(objects)]), -1)
    for k in range(1, sets + 2):
        least = min(regrets(solutions, [1] * sets + [0], [1] * sets + [k]).values())
        assert (least == 0) == (fewest >= k)
