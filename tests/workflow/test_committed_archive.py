"""results/archive opens whole, and its tables follow from its records. `audit` checks the rest."""

import re

from workflow_driver import ROOT

from minregret.study.audit.files import compare_exhibits
from minregret.study.audit.findings import Outcome, Topic
from minregret.study.design.config import load_config
from minregret.study.store.archive import Archive
from minregret.study.store.plan import Plan

FOLDER = ROOT / "results" / "archive"
PAGES = (ROOT, "README.md"), (FOLDER, "report.md")
MOST_BYTES = 10_000_000


def test_it_holds_every_run_of_the_reference_scale():
    archive, plan = Archive.whole(FOLDER), Plan(load_config({"scale": "reference"}))
    planned = {(recipe.key, name): plan.time_limit(recipe) for recipe, name in plan.runs()}
    assert {run: record.task["time_limit"] for run, record in archive.records.items()} == planned
    assert archive.is_complete and not any(facts.stand_in for facts in archive.facts.values())


def test_its_tables_and_reports_are_those_of_its_records():
    findings = compare_exhibits(Archive.whole(FOLDER))
    assert {finding.topic for finding in findings} == {Topic.TABLES, Topic.FIGURES}
    outcomes = {finding.outcome for finding in findings}
    assert outcomes == {Outcome.AGREES}, (
        "after a change to the tables' code, run `snakemake redraw`"
    )


def test_the_readme_quotes_it():
    readme, report = ((folder / name).read_text(encoding="utf-8") for folder, name in PAGES)
    tally = re.search(r"\d+ confirmed, \d+ contradicted, \d+ undecided", readme)[0]
    assert tally in report.replace("*", "")
    statuses = [record.status for record in Archive.whole(FOLDER).records.values()]
    assert f"stopped {statuses.count('time_limit')} of {len(statuses):,} runs" in readme


def test_it_is_small():
    assert sum(path.stat().st_size for path in FOLDER.rglob("*") if path.is_file()) < MOST_BYTES
