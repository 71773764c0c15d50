"""A run of a user's own algorithm is current for as long as all that it has read is unchanged."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from enumeration import random_tree
from workflow_driver import PATIENCE, ROOT

import minregret
from minregret.inputs.files.instance import Instance, write_instance
from minregret.study.jobs.launch import START
from minregret.study.own_algorithms.recording import recording
from minregret.study.store import cache
from minregret.study.store.building import facts_of
from minregret.study.store.fingerprint import job_fingerprint
from minregret.study.store.records import Record

INSTANCE = Instance(random_tree(1))
FUNCTION = """
import importlib, json, pathlib, runpy, subprocess, sys, time
sys.path.insert(0, "far away")

def solve(search):
    from minregret.algorithms import amu
    amu.solve(search)
    importlib.import_module("by_" + "name")
    __import__("on_path")
    runpy.run_path("by_path.py")
    json.load(open("data.json"))
    [path.name for path in pathlib.Path("listed").glob("*")]
    subprocess.run([sys.executable, "-c", "open('for_' + 'child')"], check=True)
    subprocess.run(["cp", "argument", "copied"], check=True)
    open("copied").read(), open("log", "a").write("once more"), open("log").read()
    try:
        open("optional")
    except OSError:
        pass
    if pathlib.Path("hang").exists():
        time.sleep(60)
    if pathlib.Path("meddle").exists():
        subprocess.run(["sh", "-c", "sleep 0.05; echo 2 > data.js''on"])
"""
PYTHON_COMMAND = """
import shutil, sys, by_name
open("data.json").read()
shutil.copy("answer", sys.argv[1])
"""
MODULES = ["code/by_name.py", "far away/on_path.py", "by_path.py"]


@pytest.fixture(autouse=True)
def study(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in (*MODULES, "code/unused.py", "data.json", "for_child", "argument", "listed/a"):
        Path(name).parent.mkdir(exist_ok=True)
        Path(name).write_text("X = 1\n" if name.endswith(".py") else "1\n")
    Path("code/mine.py").write_text(FUNCTION)
    Path("answer").write_text(json.dumps({"solution": solution()}))
    write_instance(Path("instance.json"), INSTANCE)
    facts_of(INSTANCE, {}).write(Path("facts.json"))


def solution():
    return minregret.solve(INSTANCE.problem, "am").solution


def solved(source, seconds=60, **environment):
    """As the rule runs it."""
    settings = {"label": "mine.1", "algorithm": "mine", "kind": "tree", "settings": {}, "seed": 1}
    settings["source"] = source
    limits = {"time_limit": seconds, "memory_limit_mb": 2000}
    task = ["solve", json.dumps(settings), job_fingerprint("solve", settings), json.dumps(limits)]
    paths = ["instance.json", "facts.json", "cache/a/b/c", "record.json"]
    options = {"env": os.environ | environment, "timeout": PATIENCE, "text": True}
    done = subprocess.run([sys.executable, START, *task, *paths], capture_output=True, **options)
    if done.returncode:
        raise RuntimeError(done.stderr)
    return Record.read(Path("record.json"))


def is_current(record):
    return record.answers(record.task, INSTANCE.checksum)


def outdated_by(record, names, addition="Y = 2\n"):
    """Those of the files whose edit, or creation, outdates the record."""
    found = []
    for path in map(Path, names):
        assert is_current(record)
        original = path.read_text() if path.exists() else None
        path.write_text((original or "") + addition)
        found += [str(path)] * (not is_current(record))
        path.unlink() if original is None else path.write_text(original)
    return found


@pytest.mark.parametrize("worker", ["fork", "spawn"])
def test_a_function_rests_on_all_that_it_has_read_and_on_nothing_else(worker):
    Path("copied").write_text("from an earlier run")
    record = solved({"python": "code/mine.py:solve"}, MINREGRET_WORKER=worker)
    read = [*MODULES, "code/mine.py", "data.json", "for_child", "argument", "listed/b", "optional"]
    others = ["code/unused.py", "code/new.py", "new", "log", "copied", "instance.json"]
    assert outdated_by(record, [*read, *others]) == read
    assert outdated_by(record, MODULES, "# a comment\n") == []
    assert "minregret:algorithms/amu.py" in record.files_read
    assert str(ROOT) not in json.dumps(record.files_read)


def test_a_run_that_its_limit_ends_has_its_files_too_and_an_undone_edit_costs_no_run():
    Path("hang").touch()
    first = solved({"python": "code/mine.py"}, seconds=1)
    Path("data.json").write_text("2\n")
    second = solved({"python": "code/mine.py"}, seconds=1)
    assert (first.status, is_current(first), is_current(second)) == ("time_limit", False, True)
    Path("data.json").write_text("1\n")
    assert cache.find(Path("cache/a/b/c"), first.task, INSTANCE.checksum) == first


def test_an_edit_during_the_run_fails_it():
    Path("meddle").touch()
    with pytest.raises(RuntimeError, match=r"data.json: it changed while a run was using it"):
        solved({"python": "code/mine.py"})


@pytest.mark.parametrize("path", [os.environ["PATH"], ""], ids=["usual", "without strace"])
def test_a_command_in_python_even_from_its_bytecode(path):
    Path("code/main.py").write_text(PYTHON_COMMAND)
    subprocess.run([sys.executable, "-m", "compileall", "-q", "code"], check=True)
    record = solved({"command": [sys.executable, "code/main.py", "{output}"]}, PATH=path)
    read = ["code/main.py", "code/by_name.py", "data.json", "answer"]
    assert outdated_by(record, [*read, "code/unused.py", "code/new.py", "new"]) == read


def test_a_command_in_any_language():
    with recording() as reads:
        if not reads.tracer():
            pytest.skip("needs strace")
    shutil.copy(shutil.which("cp"), "code/program")
    Path("run.sh").write_text('cd code; . ./options; echo >> ../log; ./program ../answer "$1"\n')
    Path("code/options").write_text("A=1\n")
    record = solved({"command": ["sh", "run.sh", "{output}"]})
    assert record.solution == solution()
    assert sorted(record.files_read) == ["answer", "code/options", "code/program", "run.sh"]
