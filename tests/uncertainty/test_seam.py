"""An uncertainty and two criteria that the product does not have, added as a developer would."""

from dataclasses import dataclass, replace

import numpy as np
import pytest
from enumeration import feasible_points, random_program, random_tree

import minregret
from minregret import registry
from minregret.core.scoring import Cut, LinearScorer, Uncertainty, WorstCase


@dataclass(frozen=True, eq=False)
class Listed(Uncertainty):
    """A scenario is the number of a row."""

    name = "listed"
    rows: np.ndarray
    starts = (0,)
    lower = property(lambda self: self.rows.min(axis=0))
    upper = property(lambda self: self.rows.max(axis=0))
    amounts = property(lambda self: self.rows.ravel())

    def costs(self, scenario):
        return self.rows[int(scenario)]

    def with_amounts(self, amounts):
        return Listed(amounts.reshape(self.rows.shape))

    def plain(self):
        return {"scenarios": self.rows.tolist()}


class WorstCost(LinearScorer):
    rival_share = 0

    def __init__(self, problem, oracle):
        self.rows, self.oracle, self.base = problem.uncertainty.rows, oracle, np.zeros(problem.size)

    def worst_case(self, solution, deadline):
        rivals = [self.oracle.minimise(costs, deadline, solution) for costs in self.rows]
        values = self.rows @ solution
        least = self.rival_share * np.array([[each.value, each.bound] for each in rivals]).T
        lows, highs = values - least
        worst = lows.argmax()
        return WorstCase(
            solution, lows[worst], highs.max(), worst, values[worst], rivals[worst].solution
        )

    def cut(self, scenario, adversary, deadline):
        costs = self.rows[int(scenario)]
        return Cut(np.arange(len(costs)), costs, -self.rival_share * float(costs @ adversary))


class WorstRegret(WorstCost):
    rival_share = 1


@pytest.fixture(autouse=True)
def registered(monkeypatch):
    monkeypatch.setattr(registry, "WorstCost", WorstCost, raising=False)
    monkeypatch.setattr(registry, "WorstRegret", WorstRegret, raising=False)
    for criterion, scorer in (("minmax", "WorstCost"), ("regret", "WorstRegret")):
        monkeypatch.setitem(registry.SCORERS, ("listed", criterion), f"minregret.registry:{scorer}")


def listed(problem, seed, criterion):
    rows = np.random.default_rng(seed).integers(0, 30, (4, problem.size)).astype(float)
    return replace(problem, uncertainty=Listed(rows), criterion=criterion, sense="min")


@pytest.mark.parametrize("criterion", ["regret", "minmax"])
@pytest.mark.parametrize("algorithm", ["exact", "bld", "eb", "bc"])
def test_scenario_generation_solves_a_new_question(algorithm, criterion):
    for seed in (0, 4, 5):
        problem = listed(random_program(seed), seed, criterion)
        costs = feasible_points(problem) @ problem.uncertainty.rows.T
        scores = (costs - costs.min(axis=0) * (criterion == "regret")).max(axis=1)
        result = minregret.solve(problem, algorithm)
        assert (result.status, result.regret) == ("optimal", scores.min())
        assert result.evaluation.scenario.tolist() in problem.uncertainty.rows.tolist()


def test_another_kind_needs_no_code_for_it():
    problem = listed(minregret.selection(np.zeros(9), np.ones(9), 4), 1, "regret")
    points = (np.arange(2**9)[:, None] >> np.arange(9)) & 1
    costs = points[points.sum(axis=1) == 4] @ problem.uncertainty.rows.T
    assert minregret.solve(problem).regret == (costs - costs.min(axis=0)).max(axis=1).min()


def test_what_needs_interval_regret_says_so(tmp_path):
    problem = listed(random_program(0), 0, "minmax")
    with pytest.raises(minregret.InputError, match="under intervals: choose from bc, bld, eb, ex"):
        minregret.solve(problem, "lph")
    with pytest.raises(minregret.InputError, match="only the maximum regret under intervals"):
        minregret.solve(problem, proof=tmp_path / "proof")
    with pytest.raises(minregret.InputError, match="is not for shortest path trees"):
        minregret.solve(listed(random_tree(0), 0, "minmax"))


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
