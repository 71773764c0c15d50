"""The compiled dual simplex method against HiGHS. In a search, a broken one would only be slow."""

import math

import numpy as np
import pytest
from scipy import optimize, sparse

from minregret.engine.branch_and_bound import BranchAndBound, Event
from minregret.solvers.model import LinearModel

SHAPES = ["covering", "degenerate", "packing", "equalities", "ranges", "badly scaled"]


def random_model(seed):
    rng, shape = np.random.default_rng(seed), SHAPES[seed % len(SHAPES)]
    rows, size = rng.integers(5, 60), rng.integers(30, 90)
    cost, inside = rng.integers(1, 100, size).astype(float), rng.random(size)
    if shape in ("covering", "degenerate"):
        matrix = (rng.random((rows, size)) < 0.12) | np.eye(rows, size, dtype=bool)
        matrix[:, rng.integers(size)] |= ~matrix.any(axis=1)
        lower, upper = np.ones(rows), np.full(rows, np.inf)
        cost = np.ones(size) if shape == "degenerate" else cost
    elif shape == "packing":
        matrix, cost = rng.integers(0, 50, (rows, size)), -cost
        lower, upper = np.full(rows, -np.inf), matrix.sum(axis=1) / 3
    else:
        matrix = rng.normal(size=(min(rows, 20), size)) * (rng.random((min(rows, 20), size)) < 0.5)
        if shape == "badly scaled":
            matrix *= 10.0 ** rng.integers(-3, 6, (len(matrix), 1))
        room = 0 if shape == "equalities" else 0.05 * abs(matrix).max(axis=1)
        lower, upper, cost = matrix @ inside - room, matrix @ inside + room, cost - 50
    return LinearModel(
        cost=cost,
        matrix=sparse.csr_array(matrix.astype(float)),
        row_lower=lower,
        row_upper=upper,
        lower=np.zeros(size),
        upper=np.ones(size),
        integer=np.ones(size, dtype=bool),
    )


def highs(model, zero, one, cuts=()):
    rows = [optimize.LinearConstraint(model.matrix, model.row_lower, model.row_upper)]
    rows += [optimize.LinearConstraint(row, ub=side) for row, side in cuts]
    found = optimize.milp(model.cost, constraints=rows, bounds=optimize.Bounds(one, ~zero))
    return math.inf if found.x is None else found.fun


def root_of(model, zero, one):
    tree = BranchAndBound(model, np.full(len(model.row_lower), 1e-9), np.zeros(0, np.int64), 8)
    tree.set_costs(model.cost, resolution=1e-3)
    tree.start(math.inf, zero, one, cut_depth=0)
    return tree, tree.advance(10**12)


def check(tree, event, model, expected):
    """The proven bound is the optimum, and the point attains it, within few pivots."""
    if expected == math.inf:
        assert event is Event.FINISHED
        return
    x, (rows, size) = tree.values, model.matrix.shape
    assert event in (Event.FRACTIONAL_POINT, Event.INTEGER_POINT)
    assert expected - 1e-4 <= tree.root.bound <= expected + 1e-6
    assert model.cost @ x == pytest.approx(expected, abs=1e-4)
    activity, slack = model.matrix @ x, 2e-6 * abs(model.matrix).max(axis=1).toarray()
    assert ((model.row_lower - slack <= activity) & (activity <= model.row_upper + slack)).all()
    assert x.min() >= -1e-6 and x.max() <= 1 + 1e-6
    pivot = (rows + 16) * size + 400  # at most, in the kernel's units of work
    assert tree.work <= 5 * (rows + 8) * pivot


@pytest.mark.parametrize("seed", range(60))
def test_the_relaxation_with_some_variables_fixed(seed):
    model = random_model(seed)
    draw = np.random.default_rng(seed).random(len(model.cost))
    for share in (0, 0.1, 0.4):
        zero, one = draw < share, draw > 1 - share / 2
        check(*root_of(model, zero, one), model, highs(model, zero, one))


@pytest.mark.parametrize("seed", range(30))
def test_it_goes_on_from_its_basis_after_each_cut(seed):
    model, rng, cuts = random_model(seed), np.random.default_rng(seed), []
    none = np.zeros(len(model.cost), dtype=bool)
    tree, event = root_of(model, none, none)
    while event is not Event.FINISHED and len(cuts) < 6:
        row = rng.random(len(none)) * (tree.values > 0.01)
        cuts.append((row, 0.9 * row @ tree.values))
        tree.add_cut(*cuts[-1])
        event = tree.advance(10**12)
        check(tree, event, model, highs(model, none, none, cuts))


@pytest.mark.parametrize("seed", range(12))
def test_a_reduced_cost_never_overstates_what_a_move_costs(seed):
    model = random_model(seed)
    none = np.zeros(len(model.cost), dtype=bool)
    root = root_of(model, none, none)[0].root
    assert abs(root.reduced).max() > 0.1
    for variable in np.argsort(-abs(root.reduced))[:20:4]:
        moved = np.arange(len(none)) == variable
        zero, one = (none, moved) if root.reduced[variable] > 0 else (moved, none)
        assert root.bound + abs(root.reduced[variable]) <= highs(model, zero, one) + 1e-6
