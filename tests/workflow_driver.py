"""A copy of the checkout that a test may edit, and the real Snakemake run in it."""

import csv
import json
import os
import re
import shutil
import socket
import subprocess
import sys
from collections import Counter
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

import psutil

from minregret.study.store.records import digest

ROOT = Path(__file__).resolve().parents[1]
PARTS = ("Snakefile", "environment.yml", "config", "profiles", "resources", "src", "workflow")
PATIENCE = 600  # seconds: only so that a hang ends

# One 0-1 program and one tree.
TINY = {
    "scale": "smoke",
    "families": ["shunji", "random"],
    "algorithms": ["sba"],
    "scales": {"smoke": {"b": [0.6]}},
}
PROGRAM = "shunji/shunji-30x60-d0.1-b0.6-r1"
TREE = "random/random-n12-d0.5-b0.6-r1"
DATASET = "results/smoke/dataset.json"


def closed_address():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return f"http://127.0.0.1:{probe.getsockname()[1]}"


@dataclass(frozen=True)
class Outcome:
    code: int
    text: str

    @property
    def jobs(self):
        """The counts of Snakemake's table of planned jobs."""
        table = re.search(r"Job stats:\n.*\n.*\n((?:.*\n)*?)total", self.text)
        rows = (line.split() for line in table[1].splitlines()) if table else ()
        return Counter({name: int(count) for name, count in rows})

    @property
    def solves(self):
        return {name: count for name, count in self.jobs.items() if name.startswith("solve_")}


class Checkout:
    def __init__(self, folder, name="a check out", **config):
        self.root = folder / name
        self.root.mkdir()
        for part in PARTS:
            if (ROOT / part).is_dir():
                skipped = shutil.ignore_patterns("*.nbi", "*.nbc", "*.egg-info")
                shutil.copytree(ROOT / part, self.root / part, ignore=skipped)
            else:
                shutil.copy2(ROOT / part, self.root)
        self.package = self.root / "src" / "minregret"
        # Numba's cache goes by path, even through a link. So load the kernels where they are.
        if (kernels := ROOT / "src" / "minregret" / "engine" / "kernels").is_dir():
            with (self.package / "engine" / "kernels" / "__init__.py").open("a") as stream:
                stream.write(f"\n__path__ = [{str(kernels)!r}]\n")
        self.results = self.root / "results" / "smoke"
        self.config = TINY | {"orlib_url": closed_address()} | config
        self.environment = {k: v for k, v in os.environ.items() if k != "MINREGRET_ORLIB_DIR"}
        self.environment["no_proxy"] = "127.0.0.1"

    @contextmanager
    def started(self, *arguments, cores=2, **config):
        """Snakemake in a process group of its own, as a terminal would start it."""
        overrides = self.root / "overrides.json"
        overrides.write_text(json.dumps(self.config | config))
        option = ["--cores", str(cores)] if cores else ["--jobs", "9"]
        command = ["snakemake", "--configfile", overrides, *option, *arguments]
        with subprocess.Popen(
            [sys.executable, "-m", *command],
            cwd=self.root,
            env=self.environment,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            start_new_session=True,
        ) as process:
            try:
                yield process
            finally:
                if process.poll() is None:
                    kill_tree(process)

    def attempt(self, *arguments, **options):
        with self.started(*arguments, **options) as process:
            text, _ = process.communicate(timeout=PATIENCE)
        return Outcome(process.returncode, text)

    def run(self, *arguments, **options):
        outcome = self.attempt(*arguments, **options)
        assert outcome.code == 0, outcome.text
        return outcome

    def plan(self, *arguments, **options):
        return self.run("--dry-run", *arguments, **options)

    @contextmanager
    def edited(self, module, addition="\nEDITED = True\n"):
        path = self.package / module
        original = path.read_bytes()
        path.write_bytes(original + addition.encode())
        try:
            yield
        finally:
            path.write_bytes(original)

    @contextmanager
    def replaced(self, module, old, new):
        path = self.package / module
        original = path.read_text(encoding="utf-8")
        assert old in original
        path.write_text(original.replace(old, new), encoding="utf-8")
        try:
            yield
        finally:
            path.write_text(original, encoding="utf-8")

    def record(self, instance, algorithm):
        return self.results / "records" / instance / f"{algorithm}.json"

    def records(self):
        return {path: path.read_bytes() for path in self.results.glob("records/*/*/*.json")}

    def runs(self):
        with (self.results / "runs.csv").open(newline="", encoding="utf-8") as stream:
            return {(row["family"], row["algorithm"]): row for row in csv.DictReader(stream)}


def forge(path, instance, change, algorithm=None):
    """Change one document, and give it the checksum that goes with its new content."""
    lines = [json.loads(line) for line in path.read_text().splitlines()]
    (document,) = (
        line["document"]
        for line in lines
        if line["instance"] == instance and line["document"]["task"].get("algorithm") == algorithm
    )
    change(document)
    del document["checksum"]
    document["checksum"] = digest(document)
    path.write_text("".join(json.dumps(line) + "\n" for line in lines))


def kill_tree(process):
    parent = psutil.Process(process.pid)
    for member in [parent, *parent.children(recursive=True)]:
        with suppress(psutil.NoSuchProcess):
            member.kill()
