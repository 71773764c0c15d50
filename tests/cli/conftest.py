import json
import os
import shutil
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

import pytest

from minregret.cli import main

ROOT = Path(__file__).resolve().parents[2]


@dataclass
class Ran:
    code: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)

    def refused(self, cause):
        """Exit code 2, no output, and one message that names the cause."""
        return (self.code, self.out, self.err.count("\n")) == (2, "", 1) and cause in self.err


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    """Each test runs in a copy of the examples."""
    shutil.copytree(ROOT / "resources/examples", tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.fixture
def run(capfd):
    def call(line, *more):
        return Ran(main([*line.split(), *more]), *capfd.readouterr())

    return call


@pytest.fixture
def start():
    """Start Python on some arguments, for what only a real process shows."""
    processes = []

    def call(*arguments, env=None, **streams):
        environment = os.environ | {"PYTHONPATH": str(ROOT / "src")} | (env or {})
        streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | streams
        processes.append(subprocess.Popen([sys.executable, *arguments], env=environment, **streams))
        return processes[-1]

    yield call
    for process in processes:
        process.kill()
        process.wait()


@pytest.fixture
def hard(run):
    """The arguments of a solve with a quick first solution and no quick proof."""
    run("generate layered --nodes 62 --width 5 --b 0.9 --output hard.csv")
    return "hard.csv --algorithm milp --set tree_reductions=false"


@pytest.fixture
def impossible(folder):
    (folder / "impossible.bip").write_text("min\n1 2\n1 1\n2 2\n1 1\n-1\n")
    return "impossible.bip"
