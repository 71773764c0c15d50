import csv
import hashlib
import re
import tomllib
from itertools import pairwise

import numpy as np
import pytest
import yaml
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name
from workflow_driver import ROOT

from minregret.study.design import generators
from minregret.study.design.config import load_config
from minregret.study.jobs.estimate import estimate
from minregret.study.store.plan import Plan


def test_the_default_is_the_archived_run_and_is_estimated_from_its_times(checkout):
    (checkout.root / "results").mkdir()
    (checkout.root / "results" / "archive").symlink_to(ROOT / "results" / "archive")
    # Snakemake takes 20 s to plan all.
    checkout.config = {"algorithms": ["bld"], "scales": {"thesis": {"replicates": 1}}}
    outcome = checkout.plan("--quiet", "rules", cores=2)
    assert (outcome.jobs["download"], outcome.jobs["compile_kernels"]) == (25, 1)
    assert outcome.text.count("Scale full: 322 of 322 solves left") == 1
    assert "scale=quick" in outcome.text and "add `scale: thesis`" in outcome.text
    assert re.search(r"322 solves take about [\d.]+ hours on 2 cores", outcome.text)


def test_the_estimate_adds_up_the_archives_times():
    def of_scale(scale):
        plan = Plan(load_config({"scale": scale}))
        return estimate(plan, list(plan.runs()))

    tables = (ROOT / "results" / "archive" / name for name in ("runs.csv", "variations.csv"))
    rows = [row for table in tables for row in csv.DictReader(table.read_text().splitlines())]
    seconds = sum(float(r["seconds"]) + float(r["certify_cpu_seconds"] or 0) for r in rows)
    full, thesis = of_scale("full"), of_scale("thesis")
    assert (full.measured, full.unmeasured) == (len(rows), 0)
    assert full.seconds == pytest.approx(seconds, rel=0.02)
    assert thesis.most_seconds >= 3600 * thesis.unmeasured > 3600 * 120  # `ids`, and stopped runs


def test_a_table_needs_only_the_solves_that_it_shows(checkout):
    checkout.config = {}
    outcome = checkout.plan("table_6_01")
    assert outcome.solves == dict.fromkeys(["solve_bld", "solve_eb", "solve_bc"], 75)
    assert set(re.findall(r"output: results/full/records/(\w+)/", outcome.text)) == {"orlib"}
    assert "225 of 225 solves left" in outcome.text


def test_the_docs_draw_the_rule_graph(checkout):
    checkout.config = {"scale": "quick"}
    text = checkout.run("--rulegraph").text
    names = dict(re.findall(r'(\d+)\[label = "(\w+)"', text))
    edges = {f"{names[a]}->{names[b]}" for a, b in re.findall(r"(\d+) -> (\d+)", text)}
    chain = [
        "download",
        "generate",
        "solve_bld",
        "certify",
        "collect_family",
        "statistics",
        "figures",
        "report",
    ]
    assert {f"{a}->{b}" for a, b in pairwise(chain)} | {"table_6_14->report"} <= edges
    picture = (ROOT / "docs" / "rulegraph.svg").read_text(encoding="utf-8")
    names = dict(re.findall(r"<title>(\d+)</title>.*?<text.*?>(\w+)</text>", picture, re.DOTALL))
    drawn = re.findall(r"<title>(\d+)&#45;&gt;(\d+)</title>", picture)
    assert {f"{names[a]}->{names[b]}" for a, b in drawn} == edges, "run `make rulegraph`"


def test_a_bad_config_gets_one_line(checkout):
    outcome = checkout.attempt("--config", "time_limt=5")
    assert outcome.code == 1
    assert "Traceback" not in outcome.text
    assert outcome.text.endswith("unknown key 'time_limt': did you mean 'time_limit'?\n")


def test_a_larger_scale_stops_without_the_files(checkout):
    outcome = checkout.attempt(scale="reference", families=["orlib", "random"], download_attempts=1)
    assert outcome.code == 1
    assert f"from {checkout.config['orlib_url']}/scp41.txt" in outcome.text
    assert "orlib_dir" in outcome.text and "Traceback" not in outcome.text
    assert not (checkout.root / "results" / "reference" / "instances").exists()


def test_quick_falls_back_to_stand_ins_until_it_gets_the_files(checkout, tmp_path):
    small = {"b": [0.3], "orlib": {"files": ["scp41"]}, "random": {"densities": [1]}}
    checkout.config |= {
        "scale": "quick",
        "families": ["orlib", "random"],
        "algorithms": ["am"],
        "download_attempts": 1,
        "scales": {"quick": small},
    }
    folder = tmp_path / "my files"
    matrix = generators.covering_matrix(5, 10, 0.5, generators.generator_for("made up", 0))
    rows = [[row.sum(), *np.flatnonzero(row) + 1] for row in matrix.toarray() != 0]
    lines = [" ".join(map(str, line)) + "\n" for line in ([5, 10], range(1, 11), *rows)]
    folder.mkdir()
    (folder / "scp41.txt").write_text("".join(lines))
    checksum = hashlib.sha256((folder / "scp41.txt").read_bytes()).hexdigest()
    (checkout.root / "resources" / "orlib.sha256").write_text(f"{checksum}  scp41.txt\n")
    checkout.results, dataset = checkout.root / "results" / "quick", "results/quick/dataset.json"

    assert "WARNING: using a generated stand-in. scp41.txt" in checkout.run(dataset).text
    row = checkout.runs()["orlib", "am"]
    assert (row["stand_in"], row["rows"], row["variables"]) == ("True", "200", "1000")

    checkout.environment["MINREGRET_ORLIB_DIR"] = str(folder)
    outcome = checkout.run(dataset)
    assert outcome.jobs == dict.fromkeys(
        ["download", "generate", "solve_am", "certify", "collect_family", "collect"], 1
    )
    assert "WARNING" not in outcome.text
    row = checkout.runs()["orlib", "am"]
    assert (row["stand_in"], row["variables"]) == ("False", "10")

    del checkout.environment["MINREGRET_ORLIB_DIR"]
    assert checkout.plan(dataset).jobs == {"collect": 1}  # only the config that it records


def test_pip_and_conda_pin_the_same_versions_of_every_dependency():
    pins = [line for line in (ROOT / "requirements.txt").read_text().splitlines() if line[0] != "#"]
    assert yaml.safe_load((ROOT / "environment.yml").read_text())["dependencies"][-1] == {
        "pip": pins
    }
    pins += (ROOT / "requirements-test.txt").read_text().splitlines()[1:]
    versions = dict(re.fullmatch(r"([a-z0-9-]+)==([\w.]+)", pin).groups() for pin in pins)
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    extras = project["optional-dependencies"]
    for needed in map(Requirement, project["dependencies"] + extras["workflow"] + extras["dev"]):
        assert versions[canonicalize_name(needed.name)] in needed.specifier
