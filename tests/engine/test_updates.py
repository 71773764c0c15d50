"""Deferred pivots and the primal simplex method, against HiGHS."""

import math

import numpy as np
import pytest
from scipy import optimize, sparse

from minregret.engine import allocation, branch_and_bound
from minregret.engine.branch_and_bound import BranchAndBound, Event
from minregret.solvers.model import LinearModel

GUARD, MARK = 4096, 12345.678


@pytest.fixture(autouse=True)
def guarded(monkeypatch):
    """Kernels check no index, so each array of lanes lies between two that must not change."""
    blocks = []

    def aligned(*shape):
        blocks.append(block := np.full(math.prod(shape) + 2 * GUARD, MARK))
        block[GUARD:-GUARD] = 0.0
        return block[GUARD:-GUARD].reshape(shape)

    monkeypatch.setattr(allocation, "aligned", aligned)
    monkeypatch.setattr(branch_and_bound, "aligned", aligned)
    yield
    assert all((b[:GUARD] == MARK).all() and (b[-GUARD:] == MARK).all() for b in blocks)


def dense_cover(rng, rows, size):
    return LinearModel(
        cost=rng.integers(50, 100, size).astype(float),
        matrix=sparse.csr_array((rng.random((rows, size)) < 0.12).astype(float)),
        row_lower=np.ones(rows),
        row_upper=np.full(rows, np.inf),
        lower=np.zeros(size),
        upper=np.ones(size),
        integer=np.ones(size, dtype=bool),
    )


def tree_of(model):
    return BranchAndBound(model, np.full(len(model.row_lower), 1e-9), np.zeros(0, np.int64), 0)


def highs(model, costs, lower=0, upper=1):
    rows = optimize.LinearConstraint(model.matrix, model.row_lower, model.row_upper)
    return optimize.milp(costs, constraints=rows, bounds=optimize.Bounds(lower, upper)).fun


@pytest.mark.parametrize("size", [121, 128])
def test_the_relaxed_optimum_follows_a_series_of_costs(size):
    rng = np.random.default_rng(size)
    model = dense_cover(rng, 140, size)
    tree, pending, warm, cold = tree_of(model), 0, 0, 0
    for step, spread in enumerate([0, 3, 3, 0, 40, 200, 3]):  # at 200 some costs are negative
        costs, before = model.cost + spread * rng.uniform(-0.4, 1, size), tree.work
        x = tree.relaxed_optimum(costs)
        assert costs @ x == pytest.approx(highs(model, costs), abs=1e-4)
        assert (model.matrix @ x).min() > 1 - 1e-5 and -1e-6 < x.min() <= x.max() < 1 + 1e-6
        pending += tree._stack.levels[0]["pending"]
        if 1 <= step <= 3:
            fresh = tree_of(model)
            fresh.relaxed_optimum(costs)
            warm, cold = warm + tree.work - before, cold + fresh.work
    assert pending and warm < cold / 2  # a faulty tableau is built again, which only work shows


@pytest.mark.parametrize("tableaux", [0, 1.1, 100])
def test_each_node_of_a_dive_has_its_relaxed_optimum_however_short_memory_is(tableaux, monkeypatch):
    model = dense_cover(np.random.default_rng(0), 140, 125)
    monkeypatch.setattr(branch_and_bound, "SPARE_ROWS", 10)
    monkeypatch.setattr(branch_and_bound, "CELLS", int(tableaux * 144 * 128))
    tree, none, pending = tree_of(model), np.zeros(125, dtype=bool), 0
    tree.set_costs(model.cost, resolution=1e-3)
    tree.start(math.inf, none, none, cut_depth=100)
    for _ in range(5):
        assert tree.advance(10**12) is Event.FRACTIONAL_POINT
        expected = highs(model, model.cost, tree._box.lower[:125], tree._box.upper[:125])
        assert model.cost @ tree.values == pytest.approx(expected, abs=1e-4)
        pending += tree._stack.levels[tree._state["level"]]["pending"]
        tree.branch()
    assert pending
