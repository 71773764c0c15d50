"""The two objectives of trees: examples worked by hand, and enumeration."""

import numpy as np
import pytest
from enumeration import all_regrets, check_result, random_tree, tolerance, tree_of

from minregret import InputError, evaluate, from_arcs, solve
from minregret.core.limits import Deadline, TimeUp
from minregret.core.scaling import normalise
from minregret.kinds.tree.oracle import TreeOracle
from minregret.kinds.tree.worst_case.scorer import TrueRegret
from minregret.study.design.generators import random_graph
from minregret.uncertainty.intervals import induced_scenario

DIFFERENT_TREES = [("r", "a", 0, 3), ("r", "b", 0, 6), ("a", "b", 0, 1)]
NO_FACTOR_TWO = [("r", "a", 5, 5), ("r", "b", 3, 6), ("b", "a", 0, 0)]
USELESS_ARC = [
    ("r", "a", 4, 13),
    ("r", "b", 4, 5),
    ("a", "c", 1, 1),
    ("b", "a", 3, 3),
    ("b", "c", 6, 6),
]


@pytest.mark.parametrize(
    ("objective", "star", "path", "best"),
    [("induced", 3, 4, [1, 1, 0]), ("worst-case", 6, 4, [1, 0, 1])],
)
def test_the_objectives_choose_different_trees(objective, star, path, best):
    problem = tree_of(DIFFERENT_TREES, objective)
    assert evaluate(problem, [1, 1, 0]).regret == star
    assert evaluate(problem, [1, 0, 1]).regret == path
    assert solve(problem).x.tolist() == best


def test_the_midpoint_tree_has_no_factor_two_for_the_induced_regret():
    problem = tree_of(NO_FACTOR_TWO)
    midpoint = solve(problem, "am")
    assert (midpoint.regret, midpoint.lower_bound, solve(problem).regret) == (1, 0, 0)


@pytest.mark.parametrize("algorithm", ["exact", "milp"])
def test_the_induced_optimum_can_need_an_arc_of_no_shortest_path(algorithm):
    result = solve(tree_of(USELESS_ARC), algorithm)
    assert (result.status, result.regret) == ("optimal", 7)
    assert ["b", "c"] in result.solution
    assert solve(tree_of(USELESS_ARC[:-1]), algorithm).regret == 8


def test_fo_lr_starts_from_a_tree_when_paths_tie():
    arcs = [("r", "p", 1), ("r", "q", 2), ("q", "i", 1), ("p", "i", 2), ("i", "k", 1)]
    assert solve(tree_of([(*arc, arc[2]) for arc in arcs]), "fo-lr").regret == 0


@pytest.mark.parametrize("objective", ["induced", "worst-case"])
@pytest.mark.parametrize("weights", [(2, 4, 6), (1, 1, 5), (3, 7, 8, 12, 20)])
def test_the_gadget_of_theorem_8_costs_half_its_weights(objective, weights):
    """With or without a partition, each item takes its uncertain arc and adds half its weight."""
    arcs = []
    for item, weight in enumerate(weights):
        arcs += [("r", f"p{item}", 0, 0), (f"p{item}", f"u{item}", 0, 1.5 * weight)]
        arcs += [("r", f"q{item}", 0, 0), (f"q{item}", f"u{item}", weight, weight)]
    result = solve(tree_of(arcs, objective))
    assert (result.status, result.regret) == ("optimal", sum(weights) / 2)


@pytest.mark.parametrize("seed", range(32))
def test_the_worst_case_against_enumeration(seed):
    problem = random_tree(seed, order=6 + seed % 2, objective="worst-case")
    regrets = all_regrets(problem)
    for algorithm in ("exact", ("am", "au", "amu", "sba")[seed // 8 % 4]):
        check_result(problem, regrets, solve(problem, algorithm), optimal=algorithm == "exact")


@pytest.mark.parametrize("seed", range(16))
def test_the_worst_case_of_any_tree_and_its_scenario(seed):
    problem, _ = normalise(random_tree(seed, objective="worst-case"))
    scorer, slack = TrueRegret(problem, TreeOracle(problem)), tolerance(problem)
    regrets = list(all_regrets(problem).items())
    for x, expected in regrets[:: 1 + len(regrets) // 10]:
        tree = np.array(x, dtype=bool)
        hurried = scorer.worst_case(tree, Deadline.after(0))
        assert hurried.low - slack <= expected <= hurried.high + slack
        regret = scorer.worst_case(tree, Deadline())
        costs = induced_scenario(problem, regret.scenario)
        attained = costs @ (problem.loads(tree) - problem.loads(regret.adversary))
        assert regret.exact
        assert max(abs(regret.high - expected), abs(attained - expected)) <= slack


def test_the_true_regret_is_the_default():
    result = solve(from_arcs(DIFFERENT_TREES))
    assert (result.objective, result.status, result.regret) == ("worst-case", "optimal", 4)


@pytest.mark.parametrize("seed", range(16))
def test_the_thesiss_algorithms_keep_their_tree_and_get_its_true_regret(seed):
    algorithm = ("milp", "vnd", "fo-sba", "fo-lr")[seed % 4]
    problem = random_tree(seed, objective="worst-case")
    result, induced = solve(problem, algorithm), solve(random_tree(seed), algorithm)
    check_result(problem, all_regrets(problem), result, optimal=False)
    assert (result.solution, result.counters) == (induced.solution, induced.counters)


def test_the_milps_proof_is_only_a_lower_bound_on_the_true_regret():
    result = solve(from_arcs(DIFFERENT_TREES), "milp")
    assert (result.status, result.lower_bound, result.regret) == ("feasible", 3, 6)
    assert solve(from_arcs(DIFFERENT_TREES), "milp", start=[1, 0, 1]).regret == 4


def test_a_model_that_is_too_large_leaves_a_truly_scored_tree():
    problem = random_graph(60, 0.9, 0.9, np.random.default_rng(0)).with_objective("worst-case")
    result = solve(problem, "milp", memory_limit=1000, tree_reductions=False)
    assert (result.status, result.regret) == ("memory_limit", evaluate(problem, result.x).regret)


@pytest.mark.parametrize("seed", range(6))
def test_exact_has_matched_sba_before_its_own_search_begins(seed, monkeypatch):
    def stop(*arguments):
        raise TimeUp

    monkeypatch.setattr("minregret.kinds.tree.worst_case.branch_and_price.Relaxation", stop)
    problem = random_graph(40, 0.5, 0.9, np.random.default_rng(seed)).with_objective("worst-case")
    assert solve(problem).regret <= solve(problem, "sba").regret


def test_paths_whose_sum_would_lose_digits_are_refused():
    with pytest.raises(InputError, match="paths add up"):
        tree_of([("r", "a", 9e13, 9e13), *(("a", f"leaf{leaf}", 0, 1) for leaf in range(200))])
