"""The cuts of a knapsack row with a small capacity keep every packing."""

import itertools
import math
import multiprocessing

import numpy as np
import pytest
from enumeration import check_result
from scipy import sparse

from minregret import BinaryProgram, solve
from minregret.engine import deepening
from minregret.engine.allocation import new_packing
from minregret.engine.branch_and_bound import BranchAndBound
from minregret.engine.kernels import packings
from minregret.engine.kernels.packings import MOST_CAPACITY, MOST_FRACTIONS
from minregret.kinds.program.scenario import kernels
from minregret.uncertainty.intervals import Intervals

SIZE = 10
POINTS = (np.arange(2**SIZE)[:, None] >> np.arange(SIZE)) & 1


@pytest.fixture
def separate(monkeypatch):
    """The kernel as plain Python, which needs no compiling and checks its indices."""
    for name in ("_find_duals", "_price", "_sort_others", "_include"):
        monkeypatch.setattr(packings, name, getattr(packings, name).py_func)
    packing = new_packing(2 * MOST_FRACTIONS)

    def run(weights, capacity, x, reduced):
        packing.weights[: len(x)], cut = weights, np.zeros(len(x))
        side = packings.strongest_cut.py_func(packing, np.arange(len(x)), capacity, x, reduced, cut)
        assert not packing.best[0].any()
        return cut, side

    return run


def pool(tree):
    count = tree._state["cut_count"]
    return tree._matrix.cuts[:count], tree._box.upper[-len(tree._matrix.cuts) :][:count]


def tight_assignment(seed, agents=3, jobs=7):
    """And the regrets of its solutions. Light items cost more, so the capacities bind."""
    rng, size = np.random.default_rng(seed), agents * jobs
    choices = list(itertools.product(range(agents), repeat=jobs))
    points = np.eye(agents, dtype=int)[choices].reshape(-1, size)
    weights = rng.integers(5, 25, size)
    uses, lower = np.tile(np.eye(agents), jobs) * weights, 30 - weights + rng.integers(0, 5, size)
    limits = uses.sum(axis=1) // agents
    problem = BinaryProgram(
        uncertainty=Intervals(lower, lower + rng.integers(0, 15, size)),
        matrix=sparse.csr_array(np.vstack([np.kron(np.eye(jobs), np.ones(agents)), uses])),
        row_lower=np.append(np.ones(jobs), np.full(agents, -np.inf)),
        row_upper=np.append(np.ones(jobs), limits),
    )
    points = points[(points @ uses.T <= limits).all(axis=1)]
    optima = (np.where(points, problem.upper, problem.lower) @ points.T).min(axis=1)
    return problem, dict(zip(map(tuple, points), points @ problem.upper - optima, strict=True))


def test_the_side_of_a_cut_is_its_greatest_value_over_the_packings(separate):
    rng, cuts = np.random.default_rng(0), 0
    for _ in range(300):
        weights = rng.integers(1, rng.choice([4, 15]), SIZE)
        x = rng.choice([0, 0, -1e-7, 1, 1 + 1e-7, 0.2, 0.5, 0.9], SIZE)
        capacity = max(round(weights @ x) + rng.integers(-2, 2), 0) * (rng.random() < 0.9)
        weights[rng.integers(SIZE)] += rng.choice([0, 0, capacity, 10**14])
        cut, side = separate(weights, capacity, x, rng.normal(size=SIZE))
        if side >= 0:
            cuts += 1
            assert cut @ x > side == (POINTS @ cut)[POINTS @ weights <= capacity].max()
    assert cuts > 100


def test_a_mean_of_packings_is_not_cut_off(separate):
    rng = np.random.default_rng(0)
    for _ in range(20):
        weights = rng.integers(1, 12, SIZE)
        x = rng.choice(POINTS[POINTS @ weights <= 25][-50:], 3).mean(axis=0)
        assert separate(weights, 25, x, np.zeros(SIZE))[1] == -1


def test_fractional_items_beyond_the_limit_are_lifted(separate):
    """No three items fit, so pairs are all the packings that count."""
    rng, size = np.random.default_rng(0), MOST_FRACTIONS + 6
    weights, x = rng.integers(4, 10, size), rng.uniform(0.08, 0.12, size)
    cut, side = separate(weights, 11, x, np.zeros(size))
    pairs = np.triu(np.add.outer(cut, cut) * (np.add.outer(weights, weights) <= 11), 1)
    assert cut[MOST_FRACTIONS:].any() and cut @ x > side == max(pairs.max(), cut.max())


@pytest.mark.parametrize("capacity", [7, 60, MOST_CAPACITY, MOST_CAPACITY + 1])
def test_a_tree_cuts_its_scaled_rows_and_keeps_every_solution(capacity):
    kernels.load_kernels()
    rng, none, cuts = np.random.default_rng(capacity), np.zeros(SIZE, dtype=bool), 0
    for _ in range(10):
        weights = rng.integers(1, capacity * 2 // 3, (2, SIZE))
        weights[0, 0] = rng.choice([capacity, capacity + 1, 50 * capacity])
        costs, limits = -rng.integers(10, 30, SIZE), np.full(2, capacity)
        problem = BinaryProgram(
            uncertainty=Intervals(costs, costs),
            matrix=sparse.csr_array(weights),
            row_lower=np.full(2, -np.inf),
            row_upper=limits,
        )
        tree = BranchAndBound(problem.model, problem.row_tolerance, np.arange(2), 50)
        tree.set_costs(problem.lower, resolution=1)
        tree.start(math.inf, none, none)
        tree.advance(10**6)
        rows, sides = pool(tree)
        cuts += len(rows)
        loads = POINTS @ weights.T
        solutions = POINTS[(loads <= limits).all(axis=1)]
        assert (solutions @ rows.T <= sides).all()
    assert cuts > 10


@pytest.mark.usefixtures("without_enumeration")
@pytest.mark.parametrize("threads", [1, 2])
def test_exact_proves_the_enumerated_optimum_with_them(threads, monkeypatch):
    cuts, advance = multiprocessing.RawValue("i"), BranchAndBound.advance  # the solver is forked

    def counting(tree, work):
        event = advance(tree, work)
        if tree._state["is_master"]:
            cuts.value += int((pool(tree)[0][:, -1] == 0).sum())  # all other rows bound θ
        return event

    monkeypatch.setattr(BranchAndBound, "advance", counting)
    monkeypatch.setattr(deepening, "WORK_BETWEEN_OFFERS", 1)
    monkeypatch.setattr(deepening, "START_COSTS", 0)
    for seed in range(3):
        problem, regrets = tight_assignment(seed)
        cuts.value = 0
        check_result(problem, regrets, solve(problem, threads=threads), optimal=True)
        assert cuts.value > 0
