"""Profits are shown as the user stated them, and solved as costs."""

import numpy as np
import pytest

import minregret


@pytest.mark.parametrize("build", [minregret.selection, minregret.assignment])
def test_a_maximisation_shows_its_profits(build):
    lower, upper = np.array([[1, 2], [3, 4]]), np.array([[5, 6], [7, 9]])
    is_flat = build is minregret.selection
    arguments = (lower.ravel(), upper.ravel(), 2) if is_flat else (lower, upper)
    problem = build(*arguments, sense="max")
    assert (problem.lower.tolist(), problem.upper.tolist()) == ([1, 2, 3, 4], [5, 6, 7, 9])


def test_an_algorithm_gets_a_maximisation_as_costs(in_a_folder_of_its_own, tmp_path):
    (tmp_path / "mine.py").write_text("def solve(search): return search.problem.upper < -2")
    problem = minregret.from_arrays([[1, 1]], row_upper=1, lower=[1, 3], upper=[4, 5], sense="max")
    assert (problem.lower.tolist(), problem.upper.tolist()) == ([1, 3], [4, 5])
    assert minregret.solve(problem, "mine.py:solve").x.tolist() == [0, 1]
