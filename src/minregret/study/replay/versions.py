"""Run the jobs of one version of the code, in a child process.

The two scripts below are all that a replay knows of a version. Every later release must keep the
functions that they import, and the paths that its jobs take.
"""

import json
import os
import subprocess
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryFile
from typing import IO, Any

from minregret.errors import SolverError
from minregret.study.store.fingerprint import SOURCES
from minregret.study.store.records import Record, Task
from minregret.study.store.replays import Group
from minregret.study.store.snapshots import OWN, unpacked

RunJob = Callable[..., None]  # takes the job's name, its task and its paths

FINGERPRINTS = """
import json, sys
from minregret.study.store.fingerprint import job_fingerprint
for number, (task, files_read) in enumerate(json.load(sys.stdin)):
    try:
        if files_read:
            from minregret.study.store.own_code import digest_of
            if files_read != {name: digest_of(name) for name in files_read}:
                continue
        if job_fingerprint("solve", task) == task["code"]:
            print("has", number)
    except Exception:  # that version lacks the algorithm, for example
        pass
"""
# One process serves many jobs, since the imports take longer than most solves in a sample.
JOBS = """
import json, os, sys
replies = os.fdopen(os.dup(1), "w")
os.dup2(2, 1)
from minregret.study.jobs.__main__ import main
for line in sys.stdin:
    main(*json.loads(line))
    print(file=replies, flush=True)
"""


@dataclass(frozen=True)
class Version:
    name: str = "today's code"
    sources: Path = SOURCES
    folder: Path = Path()  # the working folder, in which it finds the user's own algorithms

    def _start(self, script: str, log: IO[Any] | int) -> subprocess.Popen[str]:
        path = os.pathsep.join(filter(None, [str(self.sources), os.environ.get("PYTHONPATH")]))
        return subprocess.Popen(
            [sys.executable, "-P", "-c", script],
            cwd=self.folder,
            env=os.environ | {"PYTHONPATH": path},
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=log,
            text=True,
        )

    def made(self, runs: Mapping[Group, Record]) -> list[Group]:
        """The solves whose fingerprint this version has, with the libraries that are installed."""
        child = self._start(FINGERPRINTS, subprocess.DEVNULL)
        request = [(run.task, run.files_read) for run in runs.values()]
        lines = child.communicate(json.dumps(request))[0].splitlines()
        return [group for number, group in enumerate(runs) if f"has {number}" in lines]

    @contextmanager
    def jobs(self) -> Iterator[RunJob]:
        with TemporaryFile("w+", errors="replace") as log, self._start(JOBS, log) as child:

            def run(job: str, task: Task, *paths: Path) -> None:
                assert child.stdin and child.stdout
                settings = json.dumps({key: task[key] for key in task if key != "code"})
                request = [job, settings, task["code"], "{}", *(str(p.resolve()) for p in paths)]
                with suppress(BrokenPipeError):
                    print(json.dumps(request), file=child.stdin, flush=True)
                if not child.stdout.readline():
                    log.seek(0)
                    cause = log.read().strip().rpartition("\n")[2]
                    raise SolverError(f"{self.name} failed in `{job}`: {cause}")

            yield run


def old_versions(
    runs: Mapping[Group, Record], sources: Iterable[Path | str]
) -> dict[Group, Version]:
    """Only its fingerprint proves that a snapshot or a commit is the code that made a run."""
    found: dict[Group, Version] = {}
    for source in dict.fromkeys(sources):
        if len(found) < len(runs) and (package := unpacked(source)):
            for folder in filter(Path.is_dir, (Path(), package / OWN)):
                version = Version(Path(source).name, package, folder)
                found = dict.fromkeys(version.made(runs), version) | found
    return found
