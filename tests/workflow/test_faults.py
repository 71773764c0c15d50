"""Crashes, kills and damaged files, on trees because their jobs start fastest."""

import json
import os
import signal
import time

import pytest
from workflow_driver import DATASET, PATIENCE, TREE, Checkout, kill_tree

# What it does depends on a file, so that curing it is no edit to its code.
FRAGILE = """
import os
import signal
import time
from pathlib import Path

from minregret.algorithms import am


def solve(search):
    am.solve(search)
    fault = Path("fault").read_text()
    if fault == "crash":
        os.kill(os.getpid(), signal.SIGSEGV)
    if fault == "hang":
        Path("hanging").touch()
        time.sleep(3600)
"""


@pytest.fixture
def fragile(tmp_path):
    checkout = Checkout(tmp_path, families=["random"], algorithms=["fragile", "sba"])
    (checkout.package / "algorithms" / "fragile.py").write_text(FRAGILE)
    return checkout


def set_fault(checkout, fault):
    (checkout.root / "fault").write_text(fault)


def wait_for(path, process):
    end = time.monotonic() + PATIENCE
    while not path.exists():
        assert process.poll() is None and time.monotonic() < end
        time.sleep(0.05)


def test_a_crash_stops_no_other_job_and_partial_shows_the_rest(fragile):
    set_fault(fragile, "crash")
    two_sizes = {"smoke": {"b": [0.6], "random": {"nodes": [12, 60]}}}
    outcome = fragile.attempt(cores=1, scales=two_sizes)
    assert outcome.code == 1
    assert outcome.text.index("Error in rule solve_fragile") < outcome.text.rindex("rule solve_sba")
    assert [path.name for path in fragile.records()] == ["sba.json"] * 2
    assert "SIGSEGV" in (fragile.results / "logs" / TREE / "solve_fragile.log").read_text()

    assert fragile.run("partial").jobs == {"partial": 1}
    runs = fragile.runs()
    assert runs["random", "fragile"]["status"] == "missing"
    assert runs["random", "sba"]["regret"] and runs["random", "sba"]["certified"] == "True"
    summary = fragile.results / "tables" / "summary_random.md"
    assert "incomplete" in summary.read_text(encoding="utf-8")

    set_fault(fragile, "none")
    outcome = fragile.run("tables")
    assert outcome.solves == {"solve_fragile": 1}
    assert "incomplete" not in summary.read_text(encoding="utf-8")
    assert fragile.plan().jobs == dict.fromkeys(["statistics", "figures", "report", "all"], 1)


@pytest.mark.parametrize("ending", ["ctrl-c", "sigkill"])
def test_an_ended_run_loses_nothing_and_goes_on(fragile, ending):
    set_fault(fragile, "hang")
    fragile.config["time_limit"] = 3000
    # One core takes the cheap SBA first.
    with fragile.started(DATASET, cores=1) as process:
        wait_for(fragile.root / "hanging", process)
        if ending == "ctrl-c":
            os.killpg(process.pid, signal.SIGINT)
        else:
            assert "cannot be locked" in fragile.attempt(DATASET).text
            kill_tree(process)
        process.communicate(timeout=PATIENCE)
    finished = fragile.records()
    assert list(finished) == [fragile.record(TREE, "sba")]

    set_fault(fragile, "none")
    assert fragile.run(DATASET).solves == {"solve_fragile": 1}
    assert finished.items() < fragile.records().items()
    assert fragile.runs()["random", "fragile"]["status"] == "feasible"


def test_a_hang_is_a_result_and_a_damaged_record_is_named_and_renewed(fragile):
    set_fault(fragile, "hang")
    fragile.config |= {"time_limit": 1, "algorithms": ["fragile"]}
    fragile.run(DATASET)
    path = fragile.record(TREE, "fragile")
    whole = path.read_bytes()
    assert json.loads(whole)["status"] == "time_limit" and json.loads(whole)["solution"]

    path.write_bytes(whole[:100])
    outcome = fragile.run(DATASET)
    assert f"{path.relative_to(fragile.root)}: damaged" in outcome.text
    assert path.read_bytes() == whole
    assert fragile.plan(DATASET, time_limit=2).solves == {"solve_fragile": 1}
