import pytest
from enumeration import check_result
from other_kinds import MAKERS, regrets_of

import minregret
from minregret import registry
from minregret.formats.instance import Instance, read_instance, write_instance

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
