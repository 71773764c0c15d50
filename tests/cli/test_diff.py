import runpy
import shutil
from dataclasses import replace
from pathlib import Path

import pytest

from minregret.study.analysis.dataset import read_dataset, write_dataset
from minregret.study.design.families import ORLIB
from minregret.study.store.records import Record

FILES = Path(__file__).resolve().parents[1] / "released" / "b04b171"
OLD = read_dataset(FILES / "smoke" / "dataset.json")
FIRST, *OTHERS = OLD.runs


@pytest.fixture
def diff(run):
    def call(runs, *options, old=OLD):
        write_dataset(Path("old/dataset.json"), old)
        write_dataset(Path("new/dataset.json"), replace(old, runs=tuple(runs)))
        return run("diff old new", *options)

    return call


def test_an_archive_equals_the_folder_that_it_came_from(run):
    ran = run("diff --json", str(FILES / "archive"), str(FILES / "smoke"))
    counts = [ran.json[key] for key in ("same", "only_old", "only_new", "changed")]
    assert (ran.code, counts) == (0, [4, 0, 0, []])
    assert ran.json["time_ratios"] == {name: {"ratio": 1.0, "runs": 2} for name in ("sba", "exact")}


@pytest.mark.parametrize(
    ("change", "code"),
    [
        ({"regret": FIRST.regret + 1}, 1),
        ({"regret": None, "status": "infeasible"}, 1),
        ({"regret": FIRST.regret + 1, "status": "time_limit"}, 0),
        ({"status": "optimal"}, 0),
        ({"checksum": "another"}, 0),
    ],
)
def test_only_another_regret_without_a_limit_fails(diff, change, code):
    new = replace(FIRST, **change)
    ran = diff([new, *OTHERS], "--json")
    (entry,) = ran.json["changed"]
    assert (ran.code, ran.json["same"]) == (code, 3)
    assert [entry[key] for key in ("family", "instance", "algorithm", "old", "new")] == [
        *(FIRST.family, FIRST.instance, FIRST.algorithm, FIRST.regret, new.regret)
    ]
    assert (entry["new_status"], entry["same_instance"]) == (new.status, "checksum" not in change)


def test_a_variations_runs_are_compared_with_their_own_kind(run):
    for name, regret in (("old", FIRST.regret + 5), ("new", FIRST.regret + 6)):
        varied = (replace(FIRST, variation="wide", regret=regret),)
        write_dataset(Path(name, "dataset.json"), replace(OLD, varied=varied))
    ran = run("diff old new --json")
    (entry,) = ran.json["changed"]
    assert (ran.code, ran.json["same"], entry["variation"]) == (1, 4, "wide")
    assert f"{FIRST.instance} (wide)" in run("diff old new").out


def test_unfinished_and_new_runs_are_counted_apart(diff):
    added = [replace(FIRST, algorithm=name) for name in ("a", "b")]
    ran = diff([replace(FIRST, status="missing", regret=None), *OTHERS, *added], "--json")
    assert (ran.code, ran.json["same"], ran.json["only_old"], ran.json["only_new"]) == (0, 3, 1, 2)


def test_times_are_compared_by_their_geometric_mean(diff):
    old = replace(OLD, runs=tuple(replace(run, seconds=1.0) for run in OLD.runs))
    times = {"shunji": 8.0, "random": 0.5}
    ran = diff([replace(run, seconds=times[run.family], cpu="x") for run in old.runs], old=old)
    assert [line.split() for line in ran.out.splitlines() if "2.00" in line] == [
        ["sba", "2", "2.00"],
        ["exact", "2", "2.00"],
    ]
    assert "different processors" in ran.out and "No verdict has changed" in ran.out


def test_a_changed_verdict_is_named(diff):
    made_up = runpy.run_path(str(FILES.parents[1] / "study" / "made_up.py"))
    old = made_up["dataset"](made_up["thesis_runs"]([ORLIB]))
    slow = [replace(r, seconds=100 * r.seconds) if r.algorithm == "bc" else r for r in old.runs]
    ran = diff(slow, old=old)
    assert ran.code == 0 and "Claim 2: confirmed -> contradicted" in ran.out


def test_what_a_single_table_has_collected_since_counts(diff, run):
    diff(OLD.runs)
    for name, year, excess in (("exact", "2999", 1), ("thesis", "1999", 2)):
        newer = replace(FIRST, regret=FIRST.regret + excess, seconds=9.0)
        part = replace(OLD, runs=(newer,), provenance=replace(OLD.provenance, created=year))
        write_dataset(Path(f"new/collected/shunji/{name}.json"), part)
    assert [entry["new"] for entry in run("diff old new --json").json["changed"]] == [
        FIRST.regret + 1
    ]


def test_a_folder_without_results_is_refused(run):
    assert run("diff nowhere .").refused("nowhere: there is no such folder")
    assert run("diff . .").refused("holds no collected runs")
    Path("dataset.json").write_text("{")
    assert run("diff . .").refused("dataset.json: cannot read")


def test_a_record_that_nothing_has_collected_yet_counts(run):
    path = Path(
        shutil.copytree(FILES / "smoke", "new"), "records", FIRST.family, FIRST.instance, "sba.json"
    )
    replace(Record.read(path), regret=FIRST.regret + 1, seconds=9.0).write(path)
    ran = run("diff --json", str(FILES / "smoke"), "new")
    assert (ran.code, [entry["new"] for entry in ran.json["changed"]]) == (1, [FIRST.regret + 1])
