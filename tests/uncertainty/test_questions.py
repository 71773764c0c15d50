"""Every kind, uncertainty and criterion together, against enumeration."""

from dataclasses import replace

import numpy as np
import pytest
from questions import CRITERIA, KINDS, UNCERTAINTIES, case_of

import minregret
from minregret import InputError, evaluate, solve
from minregret.engine import deepening
from minregret.inputs.files.instance import Instance, write_instance
from minregret.uncertainty import adversary


def signed(case, criterion, score):
    return -score if (criterion, case.problem.sense) == ("minmax", "max") else score


def check(case, criterion, **options):
    if (scores := case.scores(criterion)) is None:
        with pytest.raises(InputError, match="can be 0 or change its sign"):
            solve(case.problem, criterion=criterion, **options)
        return
    result = solve(case.problem, criterion=criterion, **options)
    assert (result.status, result.criterion, result.gap) == ("optimal", criterion, 0)
    assert signed(case, criterion, result.score) == pytest.approx(scores.min(), abs=1e-6)
    assert case.score_of(result, criterion) == pytest.approx(scores.min(), abs=1e-6)
    assert result.regret == pytest.approx(case.score_of(result, "regret"), abs=1e-6)


@pytest.mark.parametrize("uncertainty", UNCERTAINTIES)
@pytest.mark.parametrize("kind", KINDS)
def test_exact_reaches_the_enumerated_optimum(kind, uncertainty):
    for turn, criterion in enumerate(CRITERIA):
        seed = turn + KINDS.index(kind) + UNCERTAINTIES.index(uncertainty)
        check(case_of(kind, uncertainty, seed), criterion)


@pytest.mark.usefixtures("without_enumeration")
@pytest.mark.parametrize("uncertainty", UNCERTAINTIES)
@pytest.mark.parametrize(
    ("kind", "threads"), [("program", 1), ("program", 2), ("assignment", 1), ("path", 1)]
)
def test_so_it_does_in_the_compiled_search(kind, threads, uncertainty, monkeypatch):
    monkeypatch.setattr(deepening, "WORK_BETWEEN_OFFERS", 1)
    monkeypatch.setattr(deepening, "START_COSTS", 0)
    monkeypatch.setattr("minregret.kinds.generic.compiled.DIVE_WORK", 0)
    for turn, criterion in enumerate(CRITERIA):
        check(case_of(kind, uncertainty, 20 + turn + threads), criterion, threads=threads)


@pytest.mark.parametrize("algorithm", ["bld", "eb", "bc"])
def test_so_do_the_thesiss_decompositions(algorithm):
    for turn, (kind, uncertainty) in enumerate(zip(KINDS, UNCERTAINTIES[::-1], strict=False)):
        check(
            case_of(kind, uncertainty, turn),
            CRITERIA[(turn + len(algorithm)) % 3],
            algorithm=algorithm,
        )


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("uncertainty", UNCERTAINTIES)
def test_any_plan_gets_its_score_and_a_scenario_that_shows_it(uncertainty, seed, monkeypatch):
    """Poor plans too, and by the joint model also where there are few corners."""
    monkeypatch.setattr(adversary, "MOST_CORNERS", 0)
    case = case_of("selection", uncertainty, seed)
    for criterion in CRITERIA:
        if (scores := case.scores(criterion)) is not None:
            found = evaluate(
                case.problem, usage := case.usages[scores.argmax()], criterion=criterion
            )
            assert found.score_exact and found.value == pytest.approx(found.scenario @ usage)
            assert signed(case, criterion, found.score) == pytest.approx(scores.max(), abs=1e-6)


def test_a_loss_has_its_worst_ratio_at_no_corner():
    """Where a driver moves the best profit from one item to another, it is least in between."""
    stated = {"drivers": [[0], [1], [-1]], "costs": [-2, 2, 10], "lower": 0, "upper": 8}
    problem = minregret.selection(count=1, sense="max", **stated)
    found = evaluate(problem, [1, 0, 0], criterion="relative-regret")
    assert (found.score, found.details["drivers"]) == (
        pytest.approx(8 / 6),
        {"0": pytest.approx(4)},
    )


@pytest.mark.parametrize("kind", [kind for kind in KINDS if kind not in ("mixed", "amounts")])
def test_the_best_plans_and_the_frontier(kind):
    seed = KINDS.index(kind)
    case = case_of(kind, UNCERTAINTIES[seed % 3], seed)
    regrets, nominal = case.scores("regret"), case.usages @ case.problem.uncertainty.nominal
    plans = solve(case.problem, best=4).plans
    assert [plan.regret for plan in plans] == pytest.approx(sorted(regrets)[:4])
    assert len({repr(plan.solution) for plan in plans}) == len(plans)
    pairs = set(zip(regrets.round(6), nominal.round(6), strict=True))
    best = sorted(
        p for p in pairs if not any(q != p and q[0] <= p[0] and q[1] <= p[1] for q in pairs)
    )
    result, sign = minregret.frontier(case.problem), 1 if case.problem.sense == "min" else -1
    found = [(plan.regret, sign * plan.nominal) for plan in result.plans]
    assert result.status == "optimal" and np.array(found) == pytest.approx(np.array(best), abs=1e-5)


def test_a_continuous_optimum_is_no_vertex():
    shares = {"bounds": (0, None), "integer": False, "names": ["a", "b"]}
    problem = minregret.from_arrays(
        [[1, 1]], row_lower=1, row_upper=1, lower=[1, 2], upper=[5, 3], **shares
    )
    result = solve(problem)
    assert (result.status, result.regret) == ("optimal", pytest.approx(1.2))
    assert result.values == pytest.approx({"a": 0.4, "b": 0.6})
    assert evaluate(problem, [], values={"a": 1}).regret == pytest.approx(3)
    assert evaluate(problem, result).regret == pytest.approx(1.2)


def test_a_variable_without_a_bound_is_named():
    with pytest.raises(InputError, match="'b' has an uncertain cost and no upper bound"):
        minregret.from_arrays(
            [[1, 1]], row_lower=1, lower=[1, 2], upper=[1, 3], bounds=(0, None), names=["a", "b"]
        )


def test_what_needs_interval_regret_says_so(tmp_path):
    problem = case_of("program", "scenarios", 0).problem
    with pytest.raises(
        InputError, match=r"under intervals .*: choose from am, bc, bld, eb, exact$"
    ):
        solve(problem, "lph")
    with pytest.raises(InputError, match="only the maximum regret under intervals"):
        solve(problem, proof=tmp_path / "proof")


@pytest.mark.parametrize("uncertainty", UNCERTAINTIES)
@pytest.mark.parametrize("kind", KINDS)
def test_an_instance_file_holds_the_whole_question(kind, uncertainty, tmp_path):
    case = case_of(kind, uncertainty, 1)
    write_instance(tmp_path / "case.json", Instance(replace(case.problem, criterion="minmax")))
    result = solve(minregret.read(tmp_path / "case.json"))
    assert signed(case, "minmax", result.score) == pytest.approx(case.scores("minmax").min())


@pytest.mark.parametrize("demand", [0.1, 1, 10, np.pi])
def test_a_trees_frontier_follows_the_unit_of_its_demands(demand):
    arcs = [(0, 1, 0, 10, 1), (0, 2, 1, 1, 1), (2, 1, 2, 3, 2)]
    rows = [dict(zip(("tail", "head", "lower", "upper", "nominal"), a, strict=True)) for a in arcs]
    plans = minregret.frontier(minregret.from_arcs(rows, demand={1: demand, 2: demand}), 20).plans
    pairs = np.array([(plan.regret, plan.nominal) for plan in plans])
    assert pairs == pytest.approx(demand * np.array([(4, 4), (7, 2)]))


@pytest.mark.parametrize("unit", [1e-6, 1, 1e8, 1e13])
def test_the_unit_of_a_driver_changes_nothing(unit):
    effects = np.array([[4, 0], [0, 5], [3, 3], [2.5, 2.4]]) / unit
    problem = minregret.selection(0, unit, 1, drivers=effects, nominal=0, budget=1)
    assert solve(problem).score == pytest.approx(2.5)


def test_the_mean_of_the_scenarios_need_not_have_their_sign():
    problem = minregret.selection(count=1, sense="max", scenarios=[[2, -5], [-5, 1]])
    assert solve(problem, criterion="relative-regret").score == pytest.approx(3.5)
