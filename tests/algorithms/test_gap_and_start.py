import numpy as np
import pytest
from enumeration import all_regrets, random_program, random_tree, tolerance

from minregret import InputError, registry, solve
from minregret.study.design.generators import layered_graph, shunji

pytestmark = pytest.mark.usefixtures("without_enumeration")
PROVING = {
    "program": [("exact", {}), ("bld", {}), ("bc", {}), ("bc", {"master": "compiled"})],
    "tree": [("exact", {}), ("milp", {})],
}


def problem_of(seed):
    if seed % 3:
        return random_program(seed, size=12)
    return random_tree(seed, objective="worst-case" if seed % 2 else "induced")


def check_gap(result, gap, optimum, slack=0):
    assert result.lower_bound <= optimum + slack and optimum <= result.regret + slack
    assert result.gap <= gap
    assert result.status == ("optimal" if result.gap == 0 else "gap_limit")


@pytest.mark.parametrize("seed", range(36))
def test_the_bounds_hold_and_are_within_the_gap(seed):
    problem, gap = problem_of(seed), (0.05, 0.2, 0.4, 0.1)[seed % 4]
    optimum = min(all_regrets(problem).values())
    for algorithm, settings in PROVING[problem.kind][
        : 1 if problem.objective == "worst-case" else 9
    ]:
        result = solve(problem, algorithm, gap=gap, **settings)
        check_gap(result, gap, optimum, tolerance(problem))


@pytest.mark.parametrize("seed", range(3))
def test_a_search_that_the_gap_prunes_claims_no_more_than_it_has_shown(seed):
    rng, statuses = np.random.default_rng(seed), set()
    for problem in (shunji(40, 60, 0.1, 0.9, rng), layered_graph(26, 3, 0.9, rng)):
        optimum = solve(problem).regret
        for algorithm, settings in PROVING[problem.kind]:
            result = solve(problem, algorithm, gap=0.15, **settings)
            check_gap(result, 0.15, optimum)
            statuses.add(result.status)
    assert "gap_limit" in statuses


@pytest.mark.parametrize("seed", [0, 1, 2, 4, 5, 9, 10])
def test_no_algorithm_ends_worse_than_its_start_or_is_misled_by_it(seed):
    problem = random_program(seed, size=8) if seed % 2 else random_tree(seed)
    regrets = all_regrets(problem)
    best, worst = min(regrets, key=regrets.get), max(regrets, key=regrets.get)
    optimum = pytest.approx(regrets[best], abs=tolerance(problem))
    for algorithm in registry.algorithms(problem.kind):
        assert solve(problem, algorithm, start=best).regret == optimum
    for algorithm, settings in PROVING[problem.kind]:
        result = solve(problem, algorithm, start=worst, **settings)
        assert (result.status, result.regret) == ("optimal", optimum)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"gap": 5}, "from 0 to 1, such as 0.01 for 1%"),
        ({"gap": float("nan")}, "from 0 to 1"),
        ({"start": [1, 1]}, "a start needs 8 values"),
        ({"start": [0] * 8}, "the start is not feasible"),
    ],
)
def test_a_bad_gap_or_start_is_refused(options, message):
    with pytest.raises(InputError, match=message):
        solve(random_program(0, size=8), **options)
