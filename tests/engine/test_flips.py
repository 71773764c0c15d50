"""A node that lists its points shows its best one, against enumeration."""

import math
from dataclasses import replace

import numpy as np
import pytest
from scipy import sparse

from minregret import BinaryProgram
from minregret.engine.branch_and_bound import BranchAndBound, Event
from minregret.engine.kernels.flips import MOST_ROWS
from minregret.uncertainty.intervals import Intervals

SIZE = 13
POINTS = (np.arange(2**SIZE)[:, None] >> np.arange(SIZE) & 1).astype(float)
NONE = np.zeros(SIZE, dtype=bool)
WEIGHTS = ["plain", "ties", "decimal", "huge", "tiny"]
COSTS = ["plain", "ties", "real", "huge"]


def with_side_rows(problem, planted, rng, count):
    """Each has two or three variables, and the planted point meets it. Some are equations."""
    rows = rng.permuted(np.arange(SIZE) < rng.integers(2, 4, (count, 1)), axis=1)
    rows = rows * rng.choice([-1, 1, 2], rows.shape)
    least, most = rows @ planted - rng.choice([0, 9, 9, 9], count), rows @ planted + 1
    return replace(
        problem,
        matrix=sparse.vstack([problem.matrix, rows]),
        row_lower=np.append(problem.row_lower, least),
        row_upper=np.append(problem.row_upper, most - (rng.random(count) < 0.3)),
    )


class Case:
    """Rows with either limit, of which some hold with equality at a planted point."""

    def __init__(self, seed):
        rng = np.random.default_rng(seed)
        rows, weights, costs = 1 + seed // 4 % MOST_ROWS, WEIGHTS[seed % 5], COSTS[seed % 4]
        matrix = rng.integers(0, 3 if weights == "ties" else 40, (rows, SIZE)).astype(float)
        if weights == "huge":
            matrix = matrix * 1e11 + rng.integers(0, 3, matrix.shape)
        matrix *= {"decimal": 0.1, "tiny": 1e-13}.get(weights, 1)
        planted, at_most = rng.random(SIZE) < 0.5, rng.random(rows) < 0.6
        activity, room = matrix @ planted, matrix[:, :4].sum(axis=1) * (rng.random(rows) < 0.8)
        self.costs = rng.integers(-2, 2, SIZE) if costs == "ties" else rng.integers(-50, 30, SIZE)
        self.costs = self.costs * {"real": 1 + rng.random(SIZE), "huge": 1e11}.get(costs, 1.0)
        self.costs += rng.integers(0, 3, SIZE) * (costs == "huge")
        self.step = 1e-6 if costs == "real" else 0.5  # less than two costs differ by
        self.problem = problem = BinaryProgram(
            uncertainty=Intervals(self.costs, self.costs),
            matrix=sparse.csr_array(matrix),
            row_lower=np.where(at_most, -np.inf, activity - room),
            row_upper=np.where(at_most, activity + room, np.inf),
        )
        self.dense_rows = rows
        if seed % 3 == 1:
            self.problem = problem = with_side_rows(problem, planted, rng, count=(4, 40)[seed % 2])
            matrix = problem.matrix.toarray()
        sums = np.einsum("pj,rj->pr", POINTS, matrix)
        excess = np.maximum(problem.row_lower - sums, sums - problem.row_upper)
        self.points = POINTS[(excess <= problem.row_tolerance).all(axis=1)]
        self.optimum = (self.points @ self.costs).min()

    def tree(self, listed):
        problem = self.problem
        tree = BranchAndBound(problem.model, problem.row_tolerance, np.zeros(0, np.int64), 0, True)
        tree.list_points(listed, np.arange(self.dense_rows))
        tree.set_costs(self.costs, resolution=20 * self.step)
        return tree

    def shown(self, tree, cutoff, ceiling=math.inf, zero=NONE, one=NONE):
        """The cost of each point that is shown. The cutoff stays where it is."""
        tree.start(cutoff, zero, one)
        tree.lower_cutoff(ceiling)
        values = []
        while tree.advance(10**12) is not Event.FINISHED:
            assert self.problem.violation(tree.solution) is None
            values.append(self.costs[tree.solution].sum())
        return values


@pytest.mark.parametrize("seed", range(60))
def test_the_optimum_is_shown_however_many_points_a_node_may_list(seed):
    case = Case(seed)
    for listed in (40, 600, 2**SIZE):
        tree = case.tree(listed)
        for cutoff in (math.inf, case.optimum + case.step):
            assert min(case.shown(tree, cutoff, cutoff)) < case.optimum + case.step
    if (
        WEIGHTS[seed % 5] != "huge" and seed % 3 != 1
    ):  # there a point that misses a row by 1 makes the node branch
        assert len(case.shown(tree, math.inf)) <= 2  # the relaxation's point, and the list's


@pytest.mark.parametrize("seed", range(0, 60, 7))
def test_a_list_keeps_to_the_fixed_variables(seed):
    case, rng = Case(seed), np.random.default_rng(seed)
    tree = case.tree(2**SIZE)
    for share in (0.2, 0.5, 0.9, 1):
        point, fixed = rng.choice(case.points) > 0, rng.random(SIZE) < share
        inside = case.points[(case.points == point)[:, fixed].all(axis=1)]
        values = case.shown(tree, math.inf, zero=fixed & ~point, one=fixed & point)
        assert abs(min(values) - (inside @ case.costs).min()) < case.step


def test_a_point_above_the_cutoff_is_shown_only_up_to_the_ceiling():
    above = 0
    for seed in range(0, 60, 5):
        case = Case(seed)
        tree, below = case.tree(2**SIZE), case.optimum - case.step
        above += len(case.shown(tree, below))
        if COSTS[seed % 4] != "huge":  # the ceiling has a margin for rounding
            assert case.shown(tree, below, ceiling=below) == []
    assert above
