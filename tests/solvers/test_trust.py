"""Models on which SCIP or HiGHS alone would give a false optimum or a false infeasibility."""

import itertools

import numpy as np
import pytest
from near_ties import STYLES, check

import minregret

WEIGHTS, CAPACITIES = np.array([[3, 3, 9, 2, 3], [6, 8, 6, 8, 1]]), [10, 14]
LEAST, MOST = np.array([39, 57, 44, 39, 37]), np.array([41, 63, 76, 67, 94])


def five_items(base, padding):
    """4,996 more items have the profit -1. They are free, share a row, or one is continuous."""
    matrix = np.pad(WEIGHTS, ((0, 1), (0, 4996)))
    matrix[2, 5:] = padding == "in a row"
    return minregret.from_arrays(
        matrix,
        lower=np.append(base + LEAST, np.full(4996, -1)),
        upper=np.append(base + MOST, np.full(4996, -1)),
        row_upper=[*CAPACITIES, 100],
        sense="max",
        integer=np.arange(5001) < (5000 if padding == "continuous" else 5001),
    )


def regrets_of_five_items(base):
    points = np.array(list(itertools.product((0, 1), repeat=5)))
    points = points[(points @ WEIGHTS.T <= CAPACITIES).all(axis=1)]
    profits = (base + np.where(points, LEAST, MOST)) @ points.T
    return dict(zip(map(tuple, points), profits.max(axis=1) - profits.diagonal(), strict=True))


@pytest.mark.parametrize(
    ("base", "padding", "algorithm"),
    [
        (10**11, "free", "exact"),
        (10**11, "free", "bld"),
        (10**11, "in a row", "exact"),
        (10**11, "continuous", "exact"),
        (10**8, "in a row", "bc"),
        (10**13, "continuous", "eb"),
    ],
)
def test_small_differences_between_huge_profits_in_a_large_program(base, padding, algorithm):
    result = minregret.solve(five_items(base, padding), algorithm)
    assert (result.status, result.regret, result.lower_bound) == ("optimal", 14, 14)
    regrets = regrets_of_five_items(base)
    assert regrets[tuple(result.x[:5])] == min(regrets.values()) == 14


@pytest.mark.parametrize("padding", ["free", "in a row", "continuous"])
def test_the_best_plans_are_evaluated_truly(padding):
    problem, regrets = five_items(10**11, padding), regrets_of_five_items(10**11)
    for x in sorted(regrets, key=regrets.get)[:3]:
        assert minregret.evaluate(problem, np.pad(x, (0, problem.size - 5))).regret == regrets[x]


@pytest.mark.parametrize("style", [style for style in STYLES if style != "binary"])
def test_large_coefficients_that_differ_by_one(style):
    for seed, exponent in enumerate([6, 6, 6, 4, 7, 9]):
        check(style, exponent, seed, "bld" if seed == 2 else "exact")


@pytest.mark.parametrize("algorithm", ["exact", "bc", "lph", "fo-lr"])
def test_near_ties_between_zero_one_variables(algorithm):
    check("binary", 6, 2, algorithm)


def test_near_ties_in_a_large_program():
    check("integers", 7, 1, idle=5000)


@pytest.mark.parametrize(("whole", "algorithm"), [(False, "exact"), (False, "bld"), (True, "bc")])
def test_a_demand_just_above_the_capacity_needs_a_larger_site(whole, algorithm):
    """The solvers let the first site ship 1.00000005, with any of 2³⁰ choices of useless extras."""
    shipping = [[1, 0, 0, -1, 0, 0], [0, 2, 2, 0, -1, 0], [0, 0, 0, 1, 1, -1]]
    problem = minregret.from_arrays(
        np.pad(shipping, ((0, 0), (0, 30))),
        lower=[1, 100, 90, 0, 0, 0] + [1] * 30,
        upper=[2, 120, 135, 0, 0, 0] + [1] * 30,
        row_lower=[0, 0, 1.00000005],
        bounds=(0, [1, 1, 1, np.inf, np.inf, 3] + [1] * 30),
        integer=[True, True, True, False, False, whole] + [True] * 30,
    )
    result = minregret.solve(problem, algorithm)
    assert (result.status, result.solution, result.regret) == ("optimal", ["1"], 120 - 90)


def with_an_endless_column(matrix, row_lower, row_upper, whole):
    return minregret.from_arrays(
        matrix,
        lower=[1, 2, -1],
        upper=[3, 4, -1],
        row_lower=row_lower,
        row_upper=row_upper,
        bounds=(0, [1, 1, np.inf]),
        integer=[True, True, whole],
    )


@pytest.mark.parametrize("whole", [False, True])
@pytest.mark.parametrize(
    "rows",
    [
        ([[1, 1, 0]], 3, np.inf),
        ([[2, 2, 0]], 1, 1),  # the relaxation has a solution
        ([[2, 2, 0], [1, 0, 1]], 1, [1, np.inf]),
    ],
)
def test_a_model_without_a_solution_is_not_unbounded(rows, whole):
    assert minregret.solve(with_an_endless_column(*rows, whole)).status == "infeasible"


@pytest.mark.parametrize("whole", [False, True])
def test_a_model_with_a_solution_is_refused_as_unbounded(whole):
    with pytest.raises(minregret.InputError, match="unbounded"):
        minregret.solve(with_an_endless_column([[1, 1, 1]], 1, np.inf, whole))
