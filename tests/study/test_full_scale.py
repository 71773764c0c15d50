"""The plan of the scale `full`, and what lets its runs move between machines and scales."""

from collections import Counter
from dataclasses import replace
from pathlib import Path

import pytest
from study.made_up import dataset, run

from minregret import InputError
from minregret.study.design.config import load_config
from minregret.study.design.families import LAYERED
from minregret.study.jobs import costs
from minregret.study.store import machine
from minregret.study.store.building import build
from minregret.study.store.holdings import Holdings
from minregret.study.store.plan import Plan
from minregret.study.store.records import Record
from minregret.study.tables.model import NO_VALUE
from minregret.study.tables.worst_case import of_worst_case

RECORDS = Path(__file__).parents[1] / "released/b04b171/smoke/records"
SHUNJI = "shunji/shunji-1000x2000-d0.1-b0.6-r1"


@pytest.fixture(scope="module")
def plan():
    return Plan(load_config({"scale": "full"}))


def own(plan):
    return [recipe for recipe in plan.recipes.values() if not recipe.variation]


def test_it_has_the_thesiss_instances_and_differs_only_in_its_limits(plan):
    thesis = Plan(load_config({"scale": "thesis"}))
    assert own(plan) == list(thesis.recipes.values()) and len(own(plan)) == 480
    for recipe in own(plan)[::7]:
        assert set(thesis.algorithms(recipe)) - set(plan.algorithms(recipe)) <= {"ids"}
        assert plan.certify(recipe).settings == thesis.certify(recipe).settings
        for label in plan.algorithms(recipe):
            assert plan.solve(recipe, label).settings == thesis.solve(recipe, label).settings


def test_the_scale_review_repeats_some_of_its_runs(plan):
    review = Plan(load_config({"scale": "review"}))
    assert len(review.families) == 4
    for recipe, label in review.runs():
        assert recipe == plan.recipes[recipe.key] and not recipe.columns["reduced"]
        assert review.solve(recipe, label).settings == plan.solve(recipe, label).settings


def test_an_algorithm_has_its_own_limit_until_one_is_given_for_all(plan):
    limits = [plan.time_limit(plan.recipes[SHUNJI], name) for name in ("sba", "exact", "bld")]
    assert limits == sorted(set(limits), reverse=True)
    short = Plan(load_config({"scale": "full", "time_limit": 7}))
    assert {short.time_limit(*run) for run in short.runs()} == {7}


def test_it_goes_round_by_round_and_each_round_is_balanced(plan):
    order = sorted(own(plan), key=lambda recipe: -costs.priority(plan, recipe, "sba"))
    assert [recipe.round for recipe in order] == sorted(recipe.round for recipe in order)
    rounds = [Counter(str(r.columns) for r in order if r.round == n) for n in range(1, 6)]
    assert rounds == rounds[:1] * 5 and rounds[0].total() == 96
    assert len({costs.priority(plan, order[0], name) for name in plan.algorithms(order[0])}) == 1


def test_a_variation_keeps_the_seed_and_changes_one_choice(plan):
    base = plan.recipes["layered/layered-n102-w5-b0.3-r1"]
    other, literal = (
        plan.recipes[f"{base.key}.{name}"] for name in ("integer-rule", "literal-milp")
    )
    assert other.task == {**base.task, "rule": "integer"} and literal.task == base.task
    assert plan.algorithms(literal) == ["milp"] and "exact" not in plan.algorithms(other)
    settings = [plan.solve(each, "milp").task["settings"] for each in (base, literal)]
    assert [each["tree_reductions"] for each in settings] == [True, False]
    assert "layered/layered-n202-w5-b0.3-r5.integer-rule" not in plan.recipes


def test_a_variation_may_name_its_instances():
    entry = {"families": ["orlib", "shunji"], "instances": ["scp41-*", "*-d0.1-b0.6-r1"]}
    plan = Plan(load_config({"scales": {"full": {"variations": {"some": entry}}}}))
    found = {recipe.task["name"] for recipe in plan.recipes.values() if recipe.variation == "some"}
    assert found == {"scp41-b0.3", "scp41-b0.6", "scp41-b0.9", SHUNJI.removeprefix("shunji/")}


@pytest.mark.parametrize(
    ("scale", "cause"),
    [
        ({"algorithm_time_limits": {"shunji": {"bdl": 1}}}, "no 'bdl'"),
        ({"without": ["idz"]}, "no 'idz'"),
        ({"variations": {"wide-sba": {"settings": {"sba_alfa": 0}}}}, "did you mean 'sba_alpha'"),
        ({"variations": {"wide-sba": {"settings": {"sba_alpha": 2}}}}, "from 0 to 1"),
        ({"variations": {"../x": {"families": ["orlib"]}}}, "a short word"),
    ],
)
def test_a_wrong_entry_is_named(scale, cause):
    with pytest.raises(InputError, match=cause):
        load_config({"scales": {"full": scale}})


@pytest.fixture
def record():
    return Record.read(next(RECORDS.rglob("sba.json")))


def test_an_unfinished_instance_stays_with_its_processor(plan, record):
    labels = plan.algorithms(plan.recipes[SHUNJI])

    def is_stranded(count, cpu):
        records = {(SHUNJI, label): replace(record, cpu=cpu) for label in labels[:count]}
        return Holdings(plan, records=records).is_stranded(SHUNJI)

    assert is_stranded(2, "Z80")
    assert not is_stranded(2, machine.processor()) and not is_stranded(len(labels), "Z80")


def test_an_optimum_answers_any_longer_limit(record):
    def answers(status, limit):
        tied = replace(record, status=status, needs={"time_limit": None})
        return tied.answers({**record.task, "time_limit": limit}, record.instance_checksum)

    limit = record.task["time_limit"]
    assert answers("optimal", 2 * limit)
    assert not answers("optimal", limit / 2) and not answers("time_limit", 2 * limit)


def test_a_variation_of_the_objective_runs_exact_on_the_true_regret_and_bounds_each_excess():
    variation = {"families": ["shunji", "layered"], "objective": "worst-case", "time_limit": 5}
    config = load_config({"scale": "smoke", "scales": {"smoke": {"variations": {"v": variation}}}})
    plan = Plan(config)
    runs = [(recipe, label) for recipe, label in plan.runs() if recipe.variation]
    assert [(recipe.family.name, label) for recipe, label in runs] == [("layered", "exact")] * 3
    recipe = runs[0][0]
    assert build(recipe.builder, recipe.task).problem.objective == "worst-case"
    tasks = plan.solve(recipe, "exact").settings, plan.certify(recipe).settings
    assert [task["objective"] for task in tasks] == ["worst-case"] * 2
    assert [family.objective for family in plan.families] == [None, None, "induced", "induced"]

    tree = {"family": "layered", "kind": "tree"}
    ours = run("sba", worst_case=132, worst_case_at_least=121, objective="induced", **tree)

    def excesses(bound):
        best = run("exact", "a", 110, lower_bound=bound, objective="worst-case", **tree)
        data = replace(dataset([ours]), varied=(replace(best, variation="v"),))
        return [str(cell) for cell in of_worst_case(data, "name", LAYERED).rows[0].cells[-2:]]

    assert excesses(100) == ["10.0", "32.0"]
    assert excesses(0) == ["10.0", str(NO_VALUE)]
