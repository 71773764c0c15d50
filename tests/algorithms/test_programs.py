"""The decisions that the thesis leaves open or gets wrong, on 0-1 programs."""

import time
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest
from enumeration import all_regrets, feasible_points, random_program
from scipy import optimize, sparse

from minregret import BinaryProgram, registry, solve
from minregret.algorithms import fo_sba
from minregret.algorithms.sba import positions
from minregret.core.limits import Deadline
from minregret.kinds.program.models import dual_substitution
from minregret.kinds.program.oracle import ProgramOracle
from minregret.kinds.program.structure import detect
from minregret.search import Search
from minregret.solvers.scip import Scip
from minregret.uncertainty.intervals import Intervals

SEEDS = range(0, 36, 3)


def program(rows, row_lower, row_upper, lower, upper):
    matrix = sparse.csr_array(np.array(rows, dtype=float))
    return BinaryProgram(
        matrix=matrix, row_lower=row_lower, row_upper=row_upper, uncertainty=Intervals(lower, upper)
    )


def real_program(seed):
    """Real costs have no ties, so each scenario has one optimum."""
    return random_program(36 + (0, 2, 3, 4)[seed % 4] + 54 * seed)


def optimum_at(problem, position):
    points = feasible_points(problem)
    return points[(points @ problem.scenario(position)).argmin()]


def test_sba_has_eleven_scenarios_and_keeps_the_last():
    assert positions(0.5, 1.0, 0.05) == [Fraction(10 + step, 20) for step in range(11)]


@pytest.mark.parametrize("seed", range(8))
def test_scenario_heuristics_return_the_least_regret_among_their_optima(seed):
    problem = real_program(seed)
    regrets = all_regrets(problem)
    grids = {"am": [10], "au": [20], "amu": [10, 20], "sba": range(10, 21)}
    for algorithm, grid in grids.items():
        least = min(regrets[tuple(optimum_at(problem, Fraction(step, 20)))] for step in grid)
        assert solve(problem, algorithm).regret == pytest.approx(least)


@pytest.mark.parametrize("seed", range(8))
def test_fo_sba_restricts_the_solution_and_never_the_adversary(seed):
    problem = real_program(seed)
    kept = np.any([optimum_at(problem, Fraction(step, 20)) for step in range(10, 21)], axis=0)
    least = min(z for x, z in all_regrets(problem).items() if not (x & ~kept).any())
    result = solve(problem, "fo-sba")
    assert result.regret == pytest.approx(least)
    assert result.counters["kept"] == kept.sum()


@pytest.mark.parametrize("seed", SEEDS)
def test_the_full_relaxation_reaches_the_lp_with_every_row(seed):
    problem = replace(real_program(seed), sense="min")
    y, matrix = feasible_points(problem), problem.matrix.toarray()
    cuts = np.column_stack([-y * (problem.upper - problem.lower), np.ones(len(y))])
    rows = [
        optimize.LinearConstraint(cuts, ub=y @ problem.lower),
        optimize.LinearConstraint(
            np.pad(matrix, ((0, 0), (0, 1))), problem.row_lower, problem.row_upper
        ),
    ]
    bounds = np.append(np.zeros(problem.size), -np.inf), np.append(np.ones(problem.size), np.inf)
    relaxed = optimize.milp(np.append(problem.upper, -1), constraints=rows, bounds=bounds)
    assert solve(problem, "fo-lr").lower_bound == pytest.approx(max(relaxed.fun, 0), abs=1e-6)


@pytest.mark.parametrize("seed", SEEDS)
def test_dual_substitution_is_the_regret_against_a_fractional_adversary(seed):
    problem = replace(random_program(seed + seed // 3 % 6, size=6), sense="min")
    rows = optimize.LinearConstraint(problem.matrix, problem.row_lower, problem.row_upper)
    values = []
    for x in feasible_points(problem):
        costs = np.where(x, problem.upper, problem.lower)
        values.append(costs @ x - optimize.milp(costs, constraints=rows, bounds=(0, 1)).fun)
    model, _ = dual_substitution(problem, detect(problem).useful)
    assert Scip(model, Deadline()).solve(Deadline()).bound == pytest.approx(min(values), abs=1e-6)


@pytest.mark.parametrize("relaxation", ["initial", "full"])
def test_fo_lr_frees_variables_when_nothing_feasible_is_left(relaxation):
    problem = program([[2, 2, 3]], [3], [3], lower=[1, 1, 9], upper=[2, 2, 10])
    result = solve(problem, "fo-lr", fo_lr_relaxation=relaxation)
    assert (result.solution, result.regret, result.counters["freed"]) == ([2], 0, 1)


@pytest.mark.parametrize("algorithm", ["bld", "eb", "bc"])
def test_the_two_starting_cuts_count(algorithm):
    problem = program([[1, 1]], [1], [np.inf], lower=[1, 5], upper=[2, 6])
    assert solve(problem, algorithm).counters["cuts"] == 2


INFEASIBLE = {
    "parity": ([[2, 2]], [1], [1]),
    "empty row": ([[0, 0]], [1], [np.inf]),
    "knapsack": ([[1, 2]], [4], [np.inf]),
    "several knapsacks": ([[2, 3], [4, 4]], [1, -np.inf], [np.inf, 3]),
}


@pytest.mark.parametrize("rows", INFEASIBLE.values(), ids=INFEASIBLE)
def test_every_algorithm_says_infeasible(rows):
    problem = program(*rows, lower=[1, 2], upper=[3, 4])
    for algorithm in registry.algorithms("program"):
        result = solve(problem, algorithm)
        assert (result.status, result.solution, result.lower_bound) == ("infeasible", None, 0)


def test_fo_sbas_first_step_is_all_of_sba():
    problem = replace(random_program(14, size=12), sense="min")
    events = []
    search = Search(problem, ProgramOracle.prepare(problem)(), Deadline(), report=events.append)
    fo_sba.solve_program(search)
    first_step = next(progress for progress in events if "preprocess" in progress.phases)
    assert first_step.best.exact and first_step.best.high == solve(problem, "sba").regret


@pytest.mark.parametrize("algorithm", ["bld", "lph"])
def test_building_a_model_is_timed_apart_from_solving_it(algorithm, monkeypatch):
    def slowed(function, seconds):
        return lambda *arguments: (time.sleep(seconds), function(*arguments))[1]

    monkeypatch.setattr(Scip, "_add_columns", slowed(Scip._add_columns, 0.2))
    monkeypatch.setattr(Scip, "_optimize", slowed(Scip._optimize, 0.1))
    result = solve(random_program(2, size=12), algorithm)
    assert 0.2 <= result.build_seconds <= result.seconds - 0.1


def test_each_step_of_fix_and_optimize_has_its_own_building_time():
    result = solve(random_program(2, size=12), "fo-sba")
    first, second = (result.phases[name] for name in ("preprocess", "solve"))
    assert first.build_seconds == 0 < second.build_seconds <= second.seconds


@pytest.mark.parametrize("algorithm", ["bld", "bc", "lph"])
def test_scip_can_be_left_at_its_defaults(algorithm, monkeypatch):
    def refuse(self):
        raise AssertionError("SCIP was tuned")

    problem = program(
        [[1, 1, 0, 0], [0, 1, 1, 1]], [1, 1], [np.inf] * 2, [3, 1, 2, 2], [4, 6, 5, 3]
    )
    tuned = solve(problem, algorithm)
    monkeypatch.setattr(Scip, "for_covering", refuse)
    assert solve(problem, algorithm, master="scip-defaults").regret == tuned.regret
    with pytest.raises(Exception, match="SCIP was tuned"):
        solve(problem, algorithm)
