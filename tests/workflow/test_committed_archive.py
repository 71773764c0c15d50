"""results/archive opens whole, and its tables follow from its records. `audit` checks the rest."""

import csv
import re
from collections import Counter, defaultdict

import pytest
from workflow_driver import ROOT

from minregret.study.audit.files import compare_exhibits
from minregret.study.audit.findings import Outcome, Topic
from minregret.study.design.config import load_config
from minregret.study.design.families import THESIS_ALGORITHMS
from minregret.study.store.archive import Archive
from minregret.study.store.plan import Plan

FOLDER = ROOT / "results" / "archive"
PAGES = (ROOT, "README.md"), (FOLDER, "report.md")
MOST_BYTES = 30_000_000


@pytest.fixture(scope="module")
def archive():
    return Archive.whole(FOLDER)


def test_it_holds_every_run_of_the_scale_full(archive):
    plan = Plan(load_config({"scale": "full"}))
    planned = {(recipe.key, name): plan.time_limit(recipe, name) for recipe, name in plan.runs()}
    assert {run: record.task["time_limit"] for run, record in archive.records.items()} == planned
    assert archive.is_complete and not any(facts.stand_in for facts in archive.facts.values())


def test_its_runs_of_the_thesiss_algorithms_are_current_or_replayed(archive):
    runs = [(key, label) for key, label in archive.records if label in THESIS_ALGORITHMS]
    outdated = Counter(label for key, label in runs if not archive.is_current(key, label))
    assert runs and not outdated, "run `snakemake replay`: see docs/replay.md"


def test_the_thesiss_algorithms_ran_each_instance_on_one_kind_of_processor(archive):
    kinds = defaultdict(set)
    for (key, label), record in archive.records.items():
        if label in THESIS_ALGORITHMS:
            kinds[key].add(record.cpu)
    assert {len(each) for each in kinds.values()} == {1}


def test_its_tables_and_reports_are_those_of_its_records(archive):
    findings = compare_exhibits(archive)
    assert {finding.topic for finding in findings} == {Topic.TABLES, Topic.FIGURES}
    outcomes = {finding.outcome for finding in findings}
    assert outcomes == {Outcome.AGREES}, (
        "after a change to the tables' code, run `snakemake redraw`"
    )


def test_the_readme_quotes_it():
    readme, report = ((folder / name).read_text(encoding="utf-8") for folder, name in PAGES)
    outcomes = r"\d+ replicated, \d+ not replicated, \d+ not comparable, \d+ inconclusive"
    verdicts = r"\d+ confirmed, \d+ contradicted and \d+ undecided"
    for tally in (outcomes, verdicts):
        assert re.search(tally, readme)[0] in report.replace("*", "")
    with (FOLDER / "runs.csv").open(newline="", encoding="utf-8") as stream:
        statuses = [row["status"] for row in csv.DictReader(stream)]
    stopped = sum(status.endswith("_limit") for status in statuses)
    assert f"stopped {stopped} of {len(statuses):,} runs" in readme


@pytest.mark.parametrize("outcome", ["not replicated", "not comparable", "inconclusive"])
def test_the_findings_explain_each_claim_under_its_outcome(outcome):
    with (FOLDER / "verdicts.csv").open(newline="", encoding="utf-8") as stream:
        claims = {row["claim"] for row in csv.DictReader(stream) if row["outcome"] == outcome}
    findings = (ROOT / "docs" / "findings.md").read_text(encoding="utf-8")
    section = findings.partition(f"## {outcome.capitalize()}")[2].partition("\n## ")[0]
    headings = " ".join(re.findall(r"^\*\*Claims? ([^:]*):", section, re.MULTILINE))
    assert set(re.findall(r"\d+", headings)) == claims


def test_it_is_small():
    assert sum(path.stat().st_size for path in FOLDER.rglob("*") if path.is_file()) < MOST_BYTES
