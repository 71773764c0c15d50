import itertools

import cvxpy as cp
import numpy as np
import pytest
from enumeration import feasible_points
from scipy import sparse

import minregret
from minregret import InputError


def points_of(problem):
    return {tuple(point) for point in feasible_points(problem).tolist()}


def test_the_knapsack_by_hand():
    # {0, 2} earns at worst 2 + 4, and then {0, 1} earns 2 + 5.
    x = cp.Variable(3, boolean=True)
    problem = minregret.from_cvxpy(x, [[3, 4, 5] @ x <= 8], [2, 3, 4], [6, 5, 9], sense="max")
    result = minregret.solve(problem)
    assert (result.status, result.regret, result.x.tolist()) == ("optimal", 1, [1, 0, 1])


@pytest.mark.parametrize("seed", range(6))
def test_the_feasible_points_are_those_that_cvxpy_accepts(seed):
    rng = np.random.default_rng(seed)
    x = cp.Variable((2, 3), boolean=True)
    weights = rng.integers(-3, 6, (2, 3))
    constraints = [
        cp.sum(cp.multiply(weights, x)) + 1 <= cp.Parameter(value=5),
        cp.sum(x, axis=1)[seed % 2] == 1,
        x[0, seed % 3] >= x[1, 2] / 2,
    ]
    problem = minregret.from_cvxpy(x, constraints, weights, weights + 1)
    accepted = set()
    for point in itertools.product((0, 1), repeat=6):
        x.value = np.reshape(point, (2, 3))
        if all(constraint.value() for constraint in constraints):
            accepted.add(point)
    assert points_of(problem) == accepted != set()
    assert problem.lower.tolist() == weights.ravel().tolist()


def test_x_keeps_its_shape_and_names_go_row_by_row():
    x = cp.Variable((2, 2), boolean=True)
    problem = minregret.from_cvxpy(x, [x[0, 1] == 1], 1, 2, names=["aa", "ab", "ba", "bb"])
    result = minregret.solve(problem)
    assert (result.x.tolist(), result.solution) == ([[0, 1], [0, 0]], ["ab"])


def test_bounds_on_the_variable_bind():
    x = cp.Variable(2, boolean=True, bounds=[np.array([1, 0]), 1])
    assert points_of(minregret.from_cvxpy(x, [], 1, 2)) == {(1, 0), (1, 1)}


@pytest.mark.parametrize("impossible", [lambda x: False, lambda x: 0 * x[0] >= 1])
def test_a_row_without_variables_still_counts(impossible):
    x = cp.Variable(2, boolean=True)
    assert minregret.solve(minregret.from_cvxpy(x, [impossible(x)], 1, 2)).status == "infeasible"


@pytest.mark.parametrize(
    ("attributes", "constraint", "cause"),
    [
        ({}, lambda x: x >= 0, "no upper bound"),
        ({"integer": True}, lambda x: x >= 0, "no upper bound"),
        ({"boolean": True}, lambda x: cp.abs(x[0] - x[1]) >= 1, "not linear"),
        ({"boolean": True}, lambda x: x[0] * x[1] == 0, "not linear"),
        ({"boolean": True}, lambda x: cp.square(x[0]) <= 1, "not linear"),
        ({"boolean": True}, lambda x: x <= cp.Parameter(name="p"), "p, which has no value"),
        ({"boolean": True}, lambda x: cp.sum(x) <= np.nan, "NaN"),
        ({"boolean": True}, lambda x: "x <= 1", "is a str"),
    ],
)
def test_faulty_models(attributes, constraint, cause):
    x = cp.Variable(2, **attributes)
    with pytest.raises(InputError, match=cause):
        minregret.from_cvxpy(x, [constraint(x)], 1, 2)


@pytest.mark.parametrize("kind", [list, np.array, sparse.csr_array, sparse.coo_matrix])
def test_arrays(kind):
    matrix = kind([[1, 1, 0], [0, 1, 1]])
    problem = minregret.from_arrays(matrix, lower=0, upper=1, row_lower=1, row_upper=[1, np.inf])
    assert points_of(problem) == {(0, 1, 0), (0, 1, 1), (1, 0, 1)}


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"row_upper": None}, "give row_lower, row_upper or both"),
        ({"lower": [1, 2, 3]}, r"lower has the shape \(3,\)"),
        ({"lower": [1, 3]}, "variable 1 has its lower cost above"),
        ({"upper": [2, np.inf]}, "infinite"),
        ({"upper": ["a", "b"]}, "real numbers"),
        ({"matrix": [[1, 2], [3]]}, "even rows"),
        ({"sense": "most"}, "sense must be"),
        ({"names": ["a", "a"]}, "different names"),
        ({"names": "ab"}, "names must be a list"),
    ],
)
def test_faulty_arrays(change, cause):
    with pytest.raises(InputError, match=cause):
        minregret.from_arrays(**{"matrix": [1, 1], "lower": 1, "upper": 2, "row_upper": 1} | change)


def test_arcs_from_an_array_keep_whole_node_names():
    tree = minregret.from_arcs(np.array([[1, 0, 0.5, 1], [2, 1, 1, 2]]), root=2)
    assert minregret.solve(tree).solution == [["1", "0"], ["2", "1"]]


@pytest.mark.parametrize(
    ("arcs", "cause"),
    [
        (None, "must be a list"),
        ([], "no arcs"),
        ([("a", "b", 1)], "arc 0 must be"),
        ([("a", "b", -1, 2)], "negative"),
        ([("a", "a", 1, 2), ("c", "b", 1, 2)], "'c' cannot be reached"),
    ],
)
def test_faulty_arcs(arcs, cause):
    with pytest.raises(InputError, match=cause):
        minregret.from_arcs(arcs)


def test_every_public_name_loads():
    assert [getattr(minregret, name).__name__ for name in minregret.__all__] == minregret.__all__
