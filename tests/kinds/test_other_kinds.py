import numpy as np
import pytest
from enumeration import all_regrets, check_result, tree_of
from other_kinds import MAKERS, regrets_of

import minregret
from minregret import registry
from minregret.benchmark import classics
from minregret.inputs.files.instance import Instance, read_instance, write_instance

PROVING = {"bld", "eb", "bc", "exact"}


@pytest.mark.parametrize("seed", range(18))
@pytest.mark.parametrize("kind", MAKERS)
def test_every_algorithm_agrees_with_enumeration(kind, seed):
    """Each but `exact` meets each style of costs once, and both senses."""
    problem = MAKERS[kind](seed)
    regrets = regrets_of(problem)
    for algorithm in sorted({"exact", *registry.algorithms(kind)[seed // 9 :: 2]}):
        result = minregret.solve(problem, algorithm, threads=1 + seed % 2)
        check_result(problem, regrets, result, optimal=algorithm in PROVING)


@pytest.mark.parametrize("kind", MAKERS)
def test_an_instance_file_holds_it_whole(kind, tmp_path):
    problem = MAKERS[kind](5)
    write_instance(tmp_path / "stored.json", Instance(problem))
    stored = read_instance(tmp_path / "stored.json").problem
    assert regrets_of(stored) == regrets_of(problem)
    assert minregret.solve(stored).solution == minregret.solve(problem).solution


@pytest.mark.parametrize("seed", range(3))
def test_labels_agree_with_the_dual_model_on_a_longer_path(seed, monkeypatch):
    problem = classics.layered_path(np.random.default_rng(seed), layers=25, width=3)
    by_labels = minregret.solve(problem)
    monkeypatch.setattr("minregret.kinds.path.labels.MOST_LABELS", 0)
    by_model = minregret.solve(problem)
    assert (by_labels.status, by_labels.regret) == (by_model.status, by_model.regret)


@pytest.mark.parametrize("objective", ["induced", "worst-case"])
@pytest.mark.parametrize("seed", range(4))
def test_trees_with_parallel_arcs(objective, seed):
    graph = MAKERS["path"](seed)
    arcs = np.c_[graph.tails, graph.heads, graph.lower, graph.upper]
    problem = tree_of([(str(t), str(h), *ends) for t, h, *ends in arcs if max(t, h) < 6], objective)
    assert problem.has_parallels
    regrets = all_regrets(problem)
    for algorithm in registry.algorithms("tree") if objective == "induced" else ["exact", "sba"]:
        result = minregret.solve(problem, algorithm)
        check_result(problem, regrets, result, optimal=algorithm in ("exact", "milp"))


def stock(cost, most, integer):
    """One site, and two further variables, which together must reach `most`."""
    kinds = {"bounds": (0, [1, np.inf, np.inf]), "integer": [True, integer, False]}
    ends = {"lower": [1, *cost], "upper": [2, *cost]}
    return minregret.from_arrays([[1, 1, 1]], row_lower=most, **ends, **kinds)


def test_an_unbounded_mixed_program_is_refused():
    with pytest.raises(minregret.InputError, match="unbounded"):
        minregret.solve(stock([1e8, -1], 1, False))


@pytest.mark.parametrize("integer", [True, False])
@pytest.mark.parametrize("rows", [[[1, 1, 0], [0, 0, 0]], [[2, 0, 0], [0, 0, 0]], [[0, 1, 1]] * 2])
def test_an_infeasible_program_is_not_called_unbounded(rows, integer):
    problem = minregret.from_arrays(
        np.c_[rows, [0, 0]],
        lower=[1, 1, 1, -1],
        upper=[2, 2, 1, -1],
        row_lower=[3 - 2 * (rows[0][0] == 2), None],
        row_upper=[3 - 2 * (rows[0][0] == 2), 2],
        bounds=(0, [1, 1, np.inf, np.inf]),
        integer=[True, True, integer, integer],
    )
    assert minregret.solve(problem).status == "infeasible"


def test_an_integer_variable_may_be_large():
    result = minregret.solve(stock([1, 2], 1e9 + 1, True))
    assert (result.status, result.regret, result.x.tolist()) == ("optimal", 0, [0])
    assert result.values == {"1": 10**9 + 1, "2": 0}


def test_a_slow_completion_does_not_end_a_run_without_a_limit(monkeypatch):
    monkeypatch.setattr("minregret.core.limits.GRACE_SECONDS", 1e-9)
    problem = MAKERS["mixed"](0)
    assert minregret.evaluate(problem, np.ones(5)).regret == regrets_of(problem)[(1,) * 5]


def test_the_benchmark_finds_one_optimum_both_ways():
    problem = classics.spanning_tree(np.random.default_rng(0), order=6)
    own, plain = map(minregret.solve, (problem, classics.as_program(problem)))
    assert (own.status, own.regret) == (plain.status, plain.regret)


def test_an_edge_may_be_named_from_either_end():
    problem = minregret.from_arcs([("a", "b", 1, 2), ("b", "c", 1, 2)], problem="spanning-tree")
    assert problem.vector([["b", "a"], ["b", "c"]]).all()


@pytest.mark.parametrize(
    ("matrix", "sides", "least", "most"),
    [
        ([[0.3, 1]], (10000.3, 10000.3), 10000, 1),
        ([[-0.1, 1, 0, 0], [-0.2, -1, 1, 0], [-0.3, 0, 1, 1]], (0, 0), 0, 1),
        ([[0.1, 1]], (None, 1e8 + 0.1), 1e8, np.inf),
    ],
)
def test_rounding_in_a_helper_variable_rules_nothing_out(matrix, sides, least, most):
    x = np.arange(len(matrix[0])) == 0
    bounds = np.where(x, 0, least), np.where(x, most, np.inf)
    rows = {"row_lower": sides[0], "row_upper": sides[1], "bounds": bounds, "integer": x}
    problem = minregret.from_arrays(matrix, lower=-5 * x, upper=-3 * x, **rows)
    assert minregret.solve(problem).x.tolist() == [1]
