"""Solve, certify and collect on one small tree, called as the rules call them."""

import json
from dataclasses import replace
from pathlib import Path

import pytest

from minregret import InputError, evaluate
from minregret.formats.instance import read_instance
from minregret.study.collection import dataset_of
from minregret.study.config import load_config
from minregret.study.dataset import read_dataset
from minregret.study.jobs import certify, collect, convert, generate, solve
from minregret.study.planning.plan import Plan
from minregret.study.planning.survey import Survey
from minregret.study.records import Certificate, Damaged, Record

ALGORITHMS = ["am", "amu"]


def plan_of(**changes):
    small = {"scale": "smoke", "families": ["random"], "scales": {"smoke": {"b": [0.9]}}}
    return Plan(load_config(small | {"algorithms": ALGORITHMS} | changes))


class Study:
    def __init__(self):
        self.plan = plan = plan_of()
        (self.recipe,) = plan.recipes.values()
        key, layout = self.recipe.key, plan.layout
        self.instance, self.certificate = Path(layout.instance(key)), Path(layout.certificate(key))
        self.records = [Path(layout.record(key, name)) for name in ALGORITHMS]
        generate.run(plan.make(self.recipe).task, self.instance, Path(layout.facts(key)))
        for name, path in zip(ALGORITHMS, self.records, strict=True):
            solve.run(plan.solve(self.recipe, name).task, self.instance, Path("cache"), path)
        self.record = Record.read(self.records[0])

    def certify(self, **changes):
        task = self.plan.certify(self.recipe).task | changes
        certify.run(task, self.instance, Path("cache"), self.certificate, *self.records)
        return Certificate.read(self.certificate)

    def collect(self):
        collect.run(self.plan.gather("collect").task, Path("dataset.json"), Path("runs.csv"))
        return read_dataset(Path("dataset.json")).runs


@pytest.fixture
def study(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return Study()


def spy_on_evaluate(monkeypatch, change=lambda evaluation: evaluation, objective="induced"):
    calls = []

    def spy(problem, *arguments):
        if problem.objective != objective:
            return evaluate(problem, *arguments)
        calls.append(arguments)
        return change(evaluate(problem, *arguments))

    monkeypatch.setattr(certify, "evaluate", spy)
    return calls


def test_collect_joins_record_facts_and_certificate(study):
    study.certify()
    run, instance = study.collect()[0], read_instance(study.instance)
    regret = evaluate(instance.problem, instance.problem.vector(study.record.solution)).regret
    assert (run.algorithm, run.regret, run.regret_at_least) == ("am", regret, regret)
    assert (run.certified, run.reduced, run.objective) == (True, True, "induced")
    assert (run.nodes, run.variables, run.checksum) == (
        12,
        instance.problem.size,
        instance.checksum,
    )


def test_certify_finds_the_true_regret_of_a_tree_once_unless_told_not_to(study, monkeypatch):
    problem = replace(read_instance(study.instance).problem, objective="worst-case")
    expected = evaluate(problem, problem.vector(study.record.solution)).regret
    calls = spy_on_evaluate(monkeypatch, objective="worst-case")
    solutions = len(study.certify().solutions)
    run = study.collect()[0]
    assert (run.worst_case, run.worst_case_at_least) == (expected, expected)
    assert run.worst_case_certified
    study.certify(worst_case_time_limit=99)
    proofs = study.certify(worst_case_time_limit=0).solutions.values()
    assert len(calls) == solutions and not any("worst_case" in proof for proof in proofs)


def test_equal_solutions_are_certified_once_and_for_good(study, monkeypatch):
    replace(study.record, task={}).write(study.records[1])
    calls = spy_on_evaluate(monkeypatch)
    assert study.certify().solutions == study.certify(time_limit=999).solutions
    assert len(calls) == 1


def test_a_certificate_that_ran_out_of_time_keeps_its_interval(study, monkeypatch):
    def loosened(exact):
        return replace(exact, regret_at_least=0, regret=exact.regret + 9, regret_exact=False)

    regret = study.record.regret
    replace(study.record, regret_at_least=0, regret=regret + 99).write(study.records[0])
    calls = spy_on_evaluate(monkeypatch, loosened)
    solutions = len(study.certify().solutions)
    run = study.collect()[0]
    assert (run.certified, run.regret_at_least, run.regret) == (False, 0, regret + 9)
    study.certify(time_limit=1)
    assert len(calls) == solutions
    study.certify(time_limit=999)
    assert len(calls) == 2 * solutions


@pytest.mark.parametrize(
    ("lie", "message"),
    [
        (lambda r: {"regret": r.regret - 1}, "puts its solution's regret in"),
        (lambda r: {"regret": r.regret + 1, "regret_at_least": r.regret + 1}, "but that lies in"),
        (lambda r: {"lower_bound": r.regret + 1}, "its lower bound is"),
        (lambda r: {"solution": r.solution[1:]}, "not feasible"),
        (lambda r: {"status": "infeasible", "solution": None}, "calls the instance infeasible"),
        (lambda r: {"instance_checksum": "0"}, "another instance"),
    ],
)
def test_certify_believes_no_run(study, lie, message):
    replace(study.record, **lie(study.record)).write(study.records[0])
    with pytest.raises(InputError, match=f"/am.json: .*{message}"):
        study.certify()
    assert not study.certificate.exists()


@pytest.mark.parametrize(
    "damage",
    [
        lambda text: text[:40],
        lambda text: "",
        lambda text: "[]",
        lambda text: "\udcff",
        lambda text: json.dumps(json.loads(text) | {"regret": -1}),
        lambda text: json.dumps(json.loads(text) | {"version": 2}),
    ],
)
def test_a_damaged_record_is_named(study, damage):
    study.certify()
    path = study.records[0]
    path.write_text(damage(path.read_text()), errors="surrogateescape")
    for step in (study.certify, study.collect):
        with pytest.raises(Damaged, match=f"{path}: damaged"):
            step()


@pytest.mark.parametrize("change", [{"time_limit": 7}, {"seed": 1}])
def test_a_stale_record_is_never_shown_as_current(study, change):
    study.certify()
    study.plan = plan_of(**change)
    assert [run.status for run in dataset_of(Survey(study.plan)).runs] == ["missing"] * 2
    with pytest.raises(InputError, match="made by other code or settings"):
        study.collect()


def test_a_file_of_the_wrong_kind_is_refused(study):
    task = {"kind": "program", "path": str(study.instance), "options": {"format": "instance"}}
    with pytest.raises(InputError, match=r"this is a tree, .* has kind: program"):
        convert.run(task, Path("instance.json"), Path("facts.json"))
