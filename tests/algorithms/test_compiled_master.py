"""With `master=compiled` the thesis's algorithms solve the same models."""

from dataclasses import replace

import numpy as np
import pytest
from enumeration import all_regrets, check_result, feasible_points, random_program
from scipy.optimize import LinearConstraint, milp

from minregret import from_arrays, solve
from minregret.engine import deepening
from minregret.kinds.program.master import compiled, tree
from minregret.study.design.generators import shunji
from minregret.uncertainty.intervals import Intervals


def model_value(problem, solution):
    """The regret against a fractional adversary, which LPH minimises (section 4.2.3)."""
    costs = np.where(solution, problem.upper, problem.lower)
    rows = LinearConstraint(problem.matrix, problem.row_lower, problem.row_upper)
    return costs[solution].sum() - milp(costs, constraints=rows, bounds=(0, 1)).fun


@pytest.fixture(params=["dive", "passes"])
def either_path(request, monkeypatch):
    if request.param == "passes":
        monkeypatch.setattr(compiled, "DIVE_WORK", 1)
        monkeypatch.setattr(tree, "POOL_SIZE", 4)
        monkeypatch.setattr(deepening, "FIRST_STEP", 0.01)


@pytest.mark.parametrize("seed", range(54))
def test_the_exact_algorithms_prove_the_enumerated_optimum(seed, either_path):
    problem = random_program(seed)
    regrets = all_regrets(problem)
    for algorithm in ("bc", ("bld", "eb")[(seed + seed // 6) % 2]):
        check_result(problem, regrets, solve(problem, algorithm, master="compiled"), optimal=True)


@pytest.mark.parametrize("seed", range(0, 54, 5))
def test_lph_finds_the_least_value_of_its_model_with_either_solver(seed, either_path):
    problem = replace(random_program(seed, size=6), sense="min")
    scale = abs(problem.upper).max()
    unit = replace(problem, uncertainty=Intervals(problem.lower / scale, problem.upper / scale))
    least = scale * min(model_value(unit, point > 0) for point in feasible_points(problem))
    for master in ("scip", "compiled"):
        result = solve(problem, "lph", master=master)
        assert result.model_value == pytest.approx(least, abs=1e-5 * scale)
        assert result.regret <= result.model_value + 1e-5 * scale


@pytest.mark.parametrize("seed", range(3))
def test_both_solvers_agree_on_a_cover_that_needs_a_search(seed, either_path):
    problem = shunji(30, 50, 0.12, 0.9, np.random.default_rng(seed))
    for algorithm in ("bld", "eb", "bc", "fo-sba", "fo-lr"):
        ours, scips = (solve(problem, algorithm, master=each) for each in ("compiled", "scip"))
        assert (ours.status, ours.regret) == (scips.status, scips.regret)
    ours, scips = (solve(problem, "lph", master=each) for each in ("compiled", "scip"))
    assert ours.model_value == pytest.approx(scips.model_value, abs=1e-4)


@pytest.mark.parametrize("algorithm", ["bld", "eb", "bc", "lph", "fo-lr"])
@pytest.mark.parametrize("side", [3, 9])
def test_an_infeasible_program_is_called_so(algorithm, side):
    problem = from_arrays([[2, 2, 2]], row_lower=side, row_upper=side, lower=1, upper=2)
    assert solve(problem, algorithm, master="compiled").status == "infeasible"


def test_fix_and_optimize_frees_variables_when_nothing_feasible_is_left():
    problem = from_arrays([[2, 2, 3]], row_lower=3, row_upper=3, lower=[1, 1, 9], upper=[2, 2, 10])
    assert solve(problem, "fo-lr", master="compiled").solution == [2]
