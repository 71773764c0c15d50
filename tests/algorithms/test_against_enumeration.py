import pytest
from enumeration import all_regrets, check_result, random_program, random_tree

from minregret import registry, solve

PROVING = {"bld", "eb", "bc", "milp", "exact"}


@pytest.mark.parametrize("seed", range(108))
def test_a_tiny_program_is_enumerated(seed):
    problem = random_program(seed)
    check_result(problem, all_regrets(problem), solve(problem), optimal=True)


@pytest.mark.usefixtures("without_enumeration")
@pytest.mark.parametrize("seed", range(54))
def test_every_algorithm_on_programs(seed):
    """Each but `exact` meets every structure and every style of costs, in half of their pairs."""
    problem = random_program(seed)
    regrets = all_regrets(problem)
    for algorithm in sorted(
        {"exact", *registry.algorithms("program")[(seed + seed // 6) % 2 :: 2]}
    ):
        settings = {"ids_iterations": 3} if algorithm == "ids" else {}
        result = solve(problem, algorithm, **settings)
        check_result(problem, regrets, result, optimal=algorithm in PROVING)


@pytest.mark.parametrize("seed", range(32))
def test_every_algorithm_on_trees(seed):
    problem = random_tree(seed)
    regrets = all_regrets(problem)
    for algorithm in registry.algorithms("tree"):
        check_result(problem, regrets, solve(problem, algorithm), optimal=algorithm in PROVING)


@pytest.mark.parametrize("seed", range(16))
def test_the_literal_milp(seed):
    problem = random_tree(seed)
    result = solve(problem, "milp", tree_reductions=False)
    check_result(problem, all_regrets(problem), result, optimal=True)


@pytest.mark.parametrize("seed", range(0, 54, 5))
def test_ids_without_a_cap_ends_with_a_proof(seed):
    problem = random_program(seed, size=8)
    result = solve(problem, "ids", ids_iterations=0)
    check_result(problem, all_regrets(problem), result, optimal=True)
