"""The costs that are most worth knowing, against trying each by enumeration."""

import itertools

import numpy as np
import pytest

import minregret
from minregret import api


def least_regret(plans, effects, lower, upper, budget):
    middle, steps = (lower + upper) / 2, itertools.product((-1, 0, 1), repeat=len(lower))
    steps = np.array([each for each in steps if np.abs(each).sum() <= (budget or len(lower))])
    earned = plans @ effects @ (middle + steps * (upper - middle)).T
    return (earned.max(axis=0) - earned).max(axis=1).min()


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("budget", [None, 2])
@pytest.mark.parametrize("drivers", [False, True])
def test_the_list_is_that_of_trying_each(seed, budget, drivers):
    rng = np.random.default_rng(seed)
    weights, effects = rng.integers(2, 9, 6), rng.integers(-1, 4, (6, 5)) if drivers else np.eye(6)
    lower = rng.integers(1, 20, effects.shape[1]).astype(float)
    upper = lower + rng.integers(0, 30, len(lower))
    plans = np.array(list(itertools.product((0, 1), repeat=6)))
    plans, expected = plans[plans @ weights <= 15], []
    for is_known in np.eye(len(lower), dtype=bool):
        ends = (np.where(is_known, (lower + upper) / 2, end) for end in (lower, upper))
        expected.append(least_regret(plans, effects, *ends, budget))
    costs = {
        "lower": lower,
        "upper": upper,
        "budget": budget,
        "drivers": effects if drivers else None,
    }
    problem = minregret.from_arrays(weights, row_upper=15, sense="max", **costs)
    result = minregret.solve(problem, narrowing=2)
    assert result.narrowing_complete
    assert [each.regret for each in result.narrowing] == pytest.approx(sorted(expected)[:2])
    if not drivers:
        assert all(expected[each.variable] == each.regret for each in result.narrowing)


def test_an_arc_of_a_tree_counts_for_each_path_along_it():
    arcs = [
        ("r", "a", 0, 4),
        ("r", "b", 2, 2),
        ("b", "a", 0, 0),
        ("r", "z", 0, 6),
        ("b", "z", 1, 1),
    ]
    arcs += [("a", leaf, 1, 1) for leaf in "cdef"]
    result = minregret.solve(minregret.from_arcs(arcs), narrowing=1)
    assert (result.regret, result.narrowing[0].regret) == (13, 3)
    assert result.narrowing[0].variable == ["r", "a"]


def test_a_bound_spares_the_narrow_intervals(monkeypatch):
    solves, run = [], api.run_algorithm
    monkeypatch.setattr(api, "run_algorithm", lambda *a, **k: solves.append(0) or run(*a, **k))
    problem = minregret.selection([0, *[50] * 9], [100, *[51] * 9], 1)
    assert minregret.solve(problem, narrowing=1).narrowing[0].variable == 0
    assert len(solves) == 2


def test_a_limit_leaves_the_list_marked_as_incomplete():
    problem = minregret.selection(np.zeros(3000), np.full(3000, 9), 5)
    result = minregret.solve(problem, "am", time_limit=0.5, narrowing=3)
    assert result.narrowing_complete is False and "limit came" in str(result)


def test_named_scenarios_have_none():
    problem = minregret.selection(count=1, scenarios=[[1, 5], [3, 3]])
    assert minregret.solve(problem, narrowing=2).narrowing == ()


def test_under_a_budget_a_cost_is_known_at_its_nominal_value():
    problem = minregret.selection([0, 0], [10, 10], 1, nominal=[0, 10], budget=1)
    assert [each.regret for each in minregret.solve(problem, narrowing=2).narrowing] == [0, 0]
