import pytest
from enumeration import all_regrets
from magnitudes import KINDS, problem_of
from other_kinds import MAKERS, regrets_of

import minregret

SECOND_METHOD = {"induced": "milp", "worst-case": "sba"}


@pytest.mark.usefixtures("without_enumeration")
@pytest.mark.parametrize("kind", KINDS)
def test_numbers_from_a_thousandth_to_a_trillion(kind):
    for seed, exponent in enumerate([-3, 2, 5, 6, 7, 8, 9, 10, 11, 12]):
        check(kind, exponent, seed)


@pytest.mark.usefixtures("without_enumeration")
@pytest.mark.parametrize(
    "case",
    [
        ("assignment", 12, 19),
        ("induced", 12, 10),
        ("induced", 5, 7),
        ("mixed", 2, 4),
        ("mixed", 9, 10),
        ("rows", 7, 9),
    ],
)
def test_numbers_that_scip_or_highs_misjudge_as_they_are(case):
    check(*case)


def check(kind, exponent, seed):
    problem = problem_of(kind, exponent, seed)
    regrets = regrets_of(problem) if kind in MAKERS else all_regrets(problem)
    slack = 0 if problem.integral else problem.magnitude * (1e-10 if kind == "mixed" else 1e-14)
    for algorithm in ("exact", SECOND_METHOD.get(kind, "bc")):
        result = minregret.solve(problem, algorithm)
        assert result.status == "optimal" or algorithm == "sba"
        assert abs(result.regret - regrets[tuple(result.x.ravel())]) <= slack
        assert result.lower_bound <= min(regrets.values()) + slack
