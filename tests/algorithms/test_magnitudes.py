import pytest
from enumeration import all_regrets
from magnitudes import KINDS, padded, problem_of
from other_kinds import MAKERS, regrets_of

import minregret
from minregret.kinds.mixed.solver import MixedSolver
from minregret.kinds.program.enumeration import EnumeratingSolver
from minregret.kinds.program.scenario.compiled_solver import CompiledSolver
from minregret.kinds.program.scenario.general_solver import GeneralSolver
from minregret.kinds.program.scenario.large_solver import LargeSolver
from minregret.kinds.program.scenario.mip_solver import MipSolver
from minregret.kinds.tree.worst_case.adversary import Adversary
from minregret.solvers.exact_search import ExactSearch
from minregret.solvers.scip import Scip

SECOND_METHOD = {"induced": "milp", "worst-case": "sba"}
EXPONENTS = [-3, 2, 5, 6, 7, 8, 9, 10, 11, 12]
ROUTES = {
    "enumeration": (EnumeratingSolver, "improve"),
    "compiled": (CompiledSolver, "improve"),
    "general": (GeneralSolver, "improve"),
    "large": (LargeSolver, "improve"),
    "mixed": (MixedSolver, "improve"),
    "mip": (MipSolver, "improve"),
    "tolls": (Adversary, "search"),
    "scip": (Scip, "solve"),
    "exact": (ExactSearch, "run"),
}
FURTHER_ROUTES = {
    "program": {"scip", "compiled", "exact"},
    "rows": {"scip", "compiled", "general"},
    "mixed": {"scip", "mixed", "exact"},
    "worst-case": {"tolls"},
}


@pytest.fixture
def reached(monkeypatch, tmp_path):
    """The routes that were taken so far. Each leaves a file, as it runs in a worker process."""

    def noting(route, method):
        def noted(*arguments, **options):
            (tmp_path / route).touch()
            return method(*arguments, **options)

        return noted

    for route, (owner, name) in ROUTES.items():
        monkeypatch.setattr(owner, name, noting(route, getattr(owner, name)))
    return lambda: {path.name for path in tmp_path.iterdir()}


@pytest.mark.usefixtures("without_enumeration")
@pytest.mark.parametrize("kind", KINDS)
def test_numbers_from_a_thousandth_to_a_trillion(kind, reached):
    for seed, exponent in enumerate(EXPONENTS):
        check(kind, exponent, seed)
    assert reached() >= FURTHER_ROUTES.get(kind, {"scip", "exact"})


def test_tiny_programs_of_every_magnitude(reached):
    for seed, exponent in enumerate(EXPONENTS):
        check("program", exponent, seed, algorithms=["exact"])
    assert reached() == {"enumeration"}


@pytest.mark.parametrize("exponent", [-3, 9, 11])
def test_large_programs_of_every_magnitude(exponent, reached):
    problem = problem_of("program", exponent, seed=exponent + 3)
    regrets, result = all_regrets(problem), minregret.solve(padded(problem))
    x, padding = result.x[: problem.size], result.x[problem.size :]
    assert (result.status, padding.sum()) == ("optimal", 0)
    assert result.regret == pytest.approx(regrets[tuple(x)], rel=1e-14, abs=1e-9)
    assert result.regret == pytest.approx(min(regrets.values()), rel=1e-14, abs=1e-9)
    assert reached() >= {"large", "mip", "exact" if exponent > 8 else "scip"}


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


def check(kind, exponent, seed, algorithms=None):
    problem = problem_of(kind, exponent, seed)
    regrets = regrets_of(problem) if kind in MAKERS else all_regrets(problem)
    slack = 0 if problem.integral else problem.magnitude * (1e-10 if kind == "mixed" else 1e-14)
    for algorithm in algorithms or ("exact", SECOND_METHOD.get(kind, "bc")):
        result = minregret.solve(problem, algorithm)
        assert result.status == "optimal" or algorithm == "sba"
        assert abs(result.regret - regrets[tuple(result.x.ravel())]) <= slack
        assert result.lower_bound <= min(regrets.values()) + slack
