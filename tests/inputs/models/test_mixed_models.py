import itertools

import cvxpy as cp
import numpy as np
import pytest

import minregret
from minregret import InputError

WEIGHTS, LOWER, UPPER = np.array([3, 4, 5]), [2, 3, 4], [6, 5, 9]


def least_regret(certain, lower, upper):
    """`certain` maps each feasible point to the rest of its cost."""
    points, rest = np.array(list(certain)), np.array(list(certain.values()))
    costs = np.where(points, upper, lower) @ points.T + rest
    return (costs.diagonal() - costs.min(axis=1)).min()


@pytest.mark.parametrize("seed", range(3))
def test_facility_location(seed):
    rng = np.random.default_rng(seed)
    distance, lower = rng.integers(1, 20, (4, 6)), rng.integers(1, 10, 4)
    upper = lower + rng.integers(5, 25, 4)
    opened, served = cp.Variable(4, boolean=True), cp.Variable((4, 6), nonneg=True, name="served")
    rows = [cp.sum(served, axis=0) == 1, served <= opened[:, None]]
    transport = cp.sum(cp.multiply(distance, served))
    result = minregret.solve(minregret.from_cvxpy(opened, rows, lower, upper, certain=transport))
    points = filter(any, itertools.product([False, True], repeat=4))
    nearest = {point: distance[list(point)].min(axis=0).sum() for point in points}
    assert result.regret == pytest.approx(least_regret(nearest, lower, upper))
    assert (distance * result.values["served"]).sum() == pytest.approx(nearest[tuple(result.x)])


@pytest.mark.parametrize(
    "load",
    [
        lambda x: cp.cumsum(cp.multiply(WEIGHTS, x)),
        lambda x: cp.norm1(cp.multiply(WEIGHTS, x)),
        lambda x: cp.trace(cp.diag(cp.multiply(WEIGHTS, x))),
        lambda x: cp.max(cp.hstack([WEIGHTS @ x, 1])),
    ],
)
def test_linear_atoms_on_bounded_integers(load):
    x = cp.Variable(3, integer=True)
    problem = minregret.from_cvxpy(x, [x >= 0, x <= 1, load(x) <= 8], LOWER, UPPER, "max")
    result = minregret.solve(problem)
    assert (result.regret, result.solution) == (1, [0, 2])


def test_a_list_of_variables():
    x, y = cp.Variable((1, 2), boolean=True), cp.Variable(boolean=True)
    rows = [x @ [3, 4] + 5 * y <= 8]
    result = minregret.solve(minregret.from_cvxpy([x, y], rows, [[2, 3], 4], [[6, 5], 9], "max"))
    assert (result.regret, [part.tolist() for part in result.x]) == (1, [[[1, 0]], 1])


def test_a_cvxpy_problem_is_shown_the_right_call():
    for call in (minregret.solve, minregret.from_cvxpy):
        with pytest.raises(InputError, match=r"from_cvxpy\(x, problem.constraints"):
            call(cp.Problem(cp.Minimize(0)))


def overtime(lower, bounds):
    row, ends = [*WEIGHTS, -2], {"lower": [-6, -5, -9, lower], "upper": [-2, -3, -4, 3]}
    return minregret.from_arrays([row], **ends, row_upper=6, bounds=bounds)


def test_arrays_with_a_general_integer():
    points = itertools.product([0, 1], repeat=3)
    bought = {point: 3 * max(0, np.ceil((WEIGHTS @ point - 6) / 2)) for point in points}
    result = minregret.solve(overtime(3, (0, [1, 1, 1, None])))
    assert result.regret == least_regret(bought, [-6, -5, -9], [-2, -3, -4])
    assert 3 * result.values["3"] == bought[tuple(result.x)]
    with pytest.raises(InputError, match="variable 3 has an uncertain cost and no upper bound"):
        overtime(1, (0, [1, 1, 1, None]))
    with pytest.raises(InputError, match="one pair"):
        overtime(3, [(0, 1), (0, 5)])
