"""Solve, certify and collect on one small tree, called as the rules call them."""

import json
import time
from dataclasses import replace
from pathlib import Path

import pytest
from workflow_driver import ROOT

from minregret import InputError, evaluate, read
from minregret.inputs.files.instance import read_instance
from minregret.runtime.solving import run_evaluation
from minregret.study.analysis.collection import dataset_of
from minregret.study.analysis.dataset import read_dataset
from minregret.study.analysis.marks import Mark
from minregret.study.analysis.outcomes import stop_marks
from minregret.study.audit.findings import Topic, agrees, mismatches
from minregret.study.audit.inspection import inspect
from minregret.study.audit.sampling import dossiers
from minregret.study.design import own_instances
from minregret.study.design.config import load_config
from minregret.study.design.runs import Part
from minregret.study.jobs import certify, collect_family, generate, partial, presenting, solve
from minregret.study.store.archive import Archive, Manifest, write_documents
from minregret.study.store.building import build
from minregret.study.store.plan import Plan
from minregret.study.store.provenance import provenance_now
from minregret.study.store.records import Certificate, Damaged, Record
from minregret.study.store.survey import Survey

ALGORITHMS = ["am", "amu"]
NETWORK = ROOT / "resources" / "examples" / "network.csv"


def plan_of(**changes):
    small = {"scale": "smoke", "families": ["random"], "scales": {"smoke": {"b": [0.9]}}}
    return Plan(load_config(small | {"algorithms": ALGORITHMS} | changes))


class Study:
    def __init__(self, **changes):
        self.plan = plan = plan_of(**changes)
        (self.recipe,) = plan.recipes.values()
        key, layout = self.recipe.key, plan.layout
        self.instance, self.certificate = Path(layout.instance(key)), Path(layout.certificate(key))
        self.records = [Path(layout.record(key, name)) for name in ALGORITHMS]
        self.facts = Path(layout.facts(key))
        generate.run(plan.make(self.recipe).task, self.instance, self.facts)
        self.record, _ = map(self.solve, ALGORITHMS)

    def solve(self, label, **changes):
        key, layout = self.recipe.key, self.plan.layout
        cache, path = Path(layout.cache(key, f"solve_{label}")), Path(layout.record(key, label))
        task = self.plan.solve(self.recipe, label).task | changes
        solve.run(task, self.instance, self.facts, cache, path)
        return Record.read(path)

    def certify(self, **changes):
        task = self.plan.certify(self.recipe).task | changes
        certify.run(task, self.instance, Path("cache"), self.certificate, *self.records)
        return Certificate.read(self.certificate)

    def collect(self):
        step = presenting.collect_family(self.plan, self.recipe.family, Part.ALL)
        collect_family.run(step.job.task, Path("dataset.json"))
        return read_dataset(Path("dataset.json")).runs


@pytest.fixture
def study(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return Study()


def spy_on_evaluate(monkeypatch, change=lambda evaluation: evaluation, objective="induced"):
    calls = []

    def spy(problem, *arguments):
        if problem.objective != objective:
            return run_evaluation(problem, *arguments)
        calls.append(arguments)
        evaluation, seconds = run_evaluation(problem, *arguments)
        return change(evaluation), seconds

    monkeypatch.setattr(certify, "run_evaluation", spy)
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
        return replace(exact, score_shown=0, score=exact.score + 9, score_exact=False)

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
        lambda text: json.dumps(json.loads(text) | {"version": 3}),
    ],
)
def test_a_damaged_record_is_named(study, damage):
    study.certify()
    path = study.records[0]
    path.write_text(damage(path.read_text()), errors="surrogateescape")
    for step in (study.certify, study.collect):
        with pytest.raises(Damaged, match=f"{path}: damaged"):
            step()


@pytest.mark.parametrize("change", [{"time_limit": 1e-6}, {"seed": 1}])
def test_a_stale_record_is_never_shown_as_current(study, change):
    study.certify()
    study.plan = plan_of(**change)
    assert [run.status for run in dataset_of(Survey(study.plan)).runs] == ["missing"] * 2
    with pytest.raises(InputError, match="made by other code or settings"):
        study.collect()


def test_a_file_of_the_wrong_kind_is_refused(study):
    task = {"kind": "program", "path": str(study.instance), "options": {"format": "instance"}}
    with pytest.raises(InputError, match=r"this is a tree, .* has kind: program"):
        own_instances.build(task)


def own_study(file, **entry):
    mine = {"kind": "tree", "files": [str(file)]} | entry
    return Study(families=[], own_families={"mine": mine})


@pytest.mark.parametrize(
    ("entry", "objective"), [({}, "worst-case"), ({"objective": "induced"}, "induced")]
)
def test_own_trees_get_their_true_regret_unless_the_entry_says_otherwise(study, entry, objective):
    own = own_study(NETWORK, root="Depot", **entry)
    own.certify()
    problems = {it: read(NETWORK, root="Depot", objective=it) for it in ("worst-case", "induced")}
    regrets = {it: evaluate(p, p.vector(own.record.solution)).regret for it, p in problems.items()}
    assert regrets["worst-case"] > regrets["induced"]
    run = own.collect()[0]
    assert (run.objective, run.regret, run.certified) == (objective, regrets[objective], True)

    holdings, folder = Survey(own.plan), Path("archive")
    Manifest(own.plan.config, provenance_now(), complete=False, figures={}).write(folder)
    write_documents(folder, holdings)
    (dossier,) = dossiers(Archive(folder), own.plan.config)
    findings = inspect({}, 60, dossier)
    assert not mismatches(findings) and agrees(Topic.WORST_CASES) in findings


def test_a_stored_instance_and_a_stored_config_keep_their_objective(study):
    assert own_study(study.instance).record.objective == "induced"
    own = own_study(NETWORK, root="Depot")
    del own.plan.config["own_families"]["mine"]["objective"]  # as an earlier release stored it
    (recipe,) = Plan(own.plan.config).studied
    assert (
        recipe.family.is_induced
        and build(recipe.builder, recipe.task).problem.objective == "induced"
    )


def test_an_own_family_takes_the_options_of_the_readers(study):
    Path("roads.gr").write_text("p sp 3 2\na 1 2 10\na 2 3 20\n")
    roads = read_instance(own_study("roads.gr", format="dimacs", root=1, spread=0.5).instance)
    assert roads.problem.upper.tolist() == [15, 30]
    Path("links.csv").write_text("from,to,lower,upper\nb,a,1,2\nb,c,3,4\n")
    links = read_instance(own_study("links.csv", root="a", undirected=True).instance)
    assert len(links.problem.nodes) == 3


@pytest.mark.parametrize("limits", [{"time_limit": 7}, {"time_limit": 99, "memory_limit_mb": 9999}])
def test_a_limit_that_a_run_does_not_meet_gives_the_same_run(study, limits):
    assert study.solve("am", **limits) == study.record
    study.certify()
    study.plan = plan_of(**limits)
    run = study.collect()[0]
    assert (run.seconds, run.time_limit) == (study.record.seconds, limits["time_limit"])


@pytest.mark.parametrize("limit", ["time_limit", "memory_limit_mb"])
def test_a_run_answers_no_limit_below_its_needs(study, limit):
    record, task, checksum = study.record, study.record.task, study.record.instance_checksum
    least = record.needs[limit]
    assert least >= {"time_limit": record.seconds, "memory_limit_mb": record.peak_memory_mb}[limit]
    assert record.answers(task | {limit: least}, checksum)
    assert not record.answers(task | {limit: 0.99 * least}, checksum)
    tied = replace(record, needs={**record.needs, limit: None})
    assert tied.answers(task, checksum)
    assert not tied.answers(task | {limit: task[limit] + 1}, checksum)


def test_a_forced_solve_measures_again_and_a_deleted_record_is_still_finished(study):
    again = study.solve("am", measure_after=time.time())
    assert again != study.record and again.task == study.record.task
    study.records[0].unlink()
    assert Survey(study.plan).records[study.recipe.key, "am"] == again


def test_a_certificate_takes_over_the_proofs_of_a_narrower_one(study, monkeypatch):
    narrower, task = Path("narrower.json"), study.plan.certify(study.recipe).task
    certify.run(task, study.instance, Path("cache"), narrower, study.records[0])
    calls = spy_on_evaluate(monkeypatch)
    proofs = study.certify().solutions
    assert Certificate.read(narrower).solutions.items() <= proofs.items()
    assert len(calls) == len(proofs) - 1


def test_partial_keeps_a_report_when_no_run_is_current(study):
    report = Path(study.plan.layout.report)
    report.write_text("finished")
    with pytest.raises(InputError, match="no run is current"):
        partial.run({"config": plan_of(seed=1).config})
    assert report.read_text() == "finished"


def test_the_configs_gap_reaches_the_solver_and_marks_the_run(study):
    study.plan = plan_of(algorithms=["exact"], gap=1, threads=2)
    record = study.solve("exact")
    assert (record.status, record.task["threads"]) == ("gap_limit", 2)
    assert stop_marks(dataset_of(Survey(study.plan)).runs) == {Mark.GAP}


def test_exact_begins_from_the_solution_in_the_start_folder(study):
    key, best = study.recipe.key, study.solve("amu")
    with pytest.raises(InputError, match=f"no solution of any instance, such as starts/{key}.json"):
        plan_of(start="starts").solve(study.recipe, "exact")
    file = Path(f"starts/{key}.json")
    file.parent.mkdir(parents=True)
    file.write_text(json.dumps({"solution": best.solution}))
    study.plan = plan_of(algorithms=["am", "exact"], gap=1, start="starts")
    first = study.solve("exact")
    assert (first.solution, first.status) == (best.solution, "gap_limit")
    assert "start" not in study.solve("am").task
    file.write_text(json.dumps({"solution": best.solution[1:]}))
    study.plan = plan_of(algorithms=["exact"], gap=1, start="starts")
    with pytest.raises(InputError, match="not feasible"):
        study.solve("exact")
