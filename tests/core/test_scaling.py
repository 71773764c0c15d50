"""Costs and coefficients of very different sizes."""

from dataclasses import replace

import numpy as np
import pytest
from enumeration import all_regrets, check_result, random_program
from scipy import sparse

from minregret import BinaryProgram, InputError, solve
from minregret.uncertainty.intervals import Intervals


def choose_one(lower, upper):
    return BinaryProgram.covering(sparse.csr_array(np.ones((1, len(lower)))), lower, upper)


@pytest.mark.parametrize("fraction", [0.25, 1 / 3])
@pytest.mark.parametrize("penalty", [1e9, 1e10])
def test_penalties_do_not_hide_small_costs(penalty, fraction):
    problem = choose_one([10 + fraction, 11.5, *3 * [penalty]], [30, 20.5, *3 * [penalty]])
    assert solve(problem).regret == pytest.approx(10.5 - fraction)


@pytest.mark.parametrize("fraction", [0.5, 1 / 3])
def test_an_offset_does_not_hide_the_widths(fraction):
    problem = choose_one(2e9 + fraction + np.array([0, 1]), 2e9 + fraction + np.array([5, 3]))
    assert solve(problem).regret == pytest.approx(3)


def test_costs_that_no_tolerance_could_tell_apart_are_refused():
    with pytest.raises(InputError, match="too few digits"):
        solve(choose_one([1 / 3000, 1 / 700, 1e13], [1 / 300, 1 / 400, 1e13]))


@pytest.mark.parametrize("seed", range(5, 54 * 10, 54))
def test_a_general_program_with_huge_costs(seed):
    small = random_program(seed)
    problem = replace(small, uncertainty=Intervals(small.lower + 1e11, small.upper + 1e11))
    check_result(problem, all_regrets(problem), solve(problem, time_limit=30), optimal=True)


@pytest.mark.parametrize("seed", range(10))
def test_a_general_program_with_huge_coefficients(seed):
    rng = np.random.default_rng(seed)
    matrix = rng.integers(-3, 4, (3, 10)) * 1e9 + rng.integers(-2, 3, (3, 10))
    activity = matrix @ (rng.random(10) < 0.5)
    problem = replace(
        random_program(0),
        matrix=sparse.csr_array(matrix),
        row_lower=activity - np.array([1, np.inf, 2e9]),
        row_upper=activity + np.array([np.inf, 0, 1]),
    )
    check_result(problem, all_regrets(problem), solve(problem, time_limit=30), optimal=True)


def test_a_limit_that_solvers_take_for_infinite_is_just_infeasible():
    problem = replace(random_program(5), row_lower=np.full(4, 1e25), row_upper=np.full(4, np.inf))
    assert solve(problem).status == "infeasible"


def test_a_program_without_rows_may_have_huge_costs():
    problem = BinaryProgram.covering(sparse.csr_array((0, 2)), [-3e9, -1], [1e9, 5])
    assert solve(problem).regret == 1e9 + 1
