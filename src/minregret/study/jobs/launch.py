"""What happens around the jobs of one call of Snakemake."""

import atexit
import gc
import json
import os
import sys
import time
import uuid
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import Any

from minregret.core.files import write_atomically
from minregret.errors import InputError
from minregret.registry import ALGORITHMS
from minregret.study.design.config import idle_scale_warnings, load_config
from minregret.study.design.download import fetch
from minregret.study.design.families import file_stem
from minregret.study.design.grid import Recipe
from minregret.study.design.sources import CONFIG_FILE
from minregret.study.jobs import internals
from minregret.study.jobs.compile_kernels import Marks
from minregret.study.jobs.locks import unlock_after_kill
from minregret.study.jobs.outdated import Outdated
from minregret.study.jobs.presenting import write_captions
from minregret.study.jobs.progress import failure_lines, progress_message, stand_in_message
from minregret.study.store.plan import Job, Plan
from minregret.study.store.snapshots import keep_snapshot
from minregret.study.store.survey import Shelf
from minregret.study.store.syntax import MEMO

STATE = Path(".minregret")
# Snakemake names this as its reason where a record is damaged, or does not fit the limits or code.
STAMP = str(STATE / "outdated")  # see `outdated`
START = str(Path(__file__).with_name("start.py"))
# Planning makes millions of objects that last, which Python would search for garbage many times.
COLLECT_AFTER = 200_000
FORCED = "MINREGRET_FORCED"  # tells a cluster's jobs what the user has forced, and when


@contextmanager
def one_message(topic: str = "") -> Iterator[None]:
    try:
        yield
    except InputError as error:
        sys.exit(f"Error{topic}: {error}")


def solve_rule(label: str) -> str:
    """The runs of one entry of `own_algorithms` share a rule."""
    return f"solve_{label.partition('.')[0].replace('-', '_')}"


class Launch:
    def __init__(self, workflow: Any, overrides: Mapping[str, Any]) -> None:
        self._workflow, self._announced = workflow, False
        gc.set_threshold(COLLECT_AFTER)
        # Jobs run in this Python, whether or not its environment was activated.
        os.environ["PATH"] = os.pathsep.join(
            [str(Path(sys.executable).parent), *os.get_exec_path()]
        )
        # Beside the Snakefile of a workflow that uses ours as a module lies that workflow's config.
        own_file = Path(workflow.basedir, "config", "config.yaml")
        with one_message(" in the config"):
            config = load_config(
                overrides, CONFIG_FILE if internals.is_module(workflow) else own_file
            )
            results = internals.take_over_prefix(workflow, config.get("results_dir", "results"))
            self.plan = Plan(config | {"results_dir": results})
        state = STATE / file_stem(results)  # apart from that of another module
        self.marks = Marks(state)
        self.outdated = Outdated(self.plan)
        self.captions: dict[str, str] = {}
        self.is_submitted = not internals.is_main_process(workflow)  # inside a cluster's job
        if not self.is_submitted:
            unlock_after_kill(STATE / "launches")
            MEMO.mkdir(exist_ok=True)
            for line in idle_scale_warnings(overrides, self.plan.config["scale"]):
                print(line, file=sys.stderr)
            self.marks.prepare()
            write_atomically(Path(STAMP), uuid.uuid4().hex)
            self.captions = write_captions(self.plan, state / "captions")
            atexit.register(self._announce)  # for a dry run, or one with nothing to do

    def make(self, recipe: Recipe) -> Job:
        """An instance that is not the baselines' stops its solves before they start."""
        job, baselines = self.plan.make(recipe), self.plan.baselines
        theirs = baselines.checksums.get(recipe.key) if baselines else None
        return replace(job, context={"baselines": sorted(theirs)}) if theirs else job

    def solve(self, recipe: Recipe, label: str) -> Job:
        """A solve that the user has forced may not copy an earlier run from the cache."""
        job = self.plan.solve(recipe, label)
        if self._is_forced(recipe, label):
            return replace(job, context={**job.context, "measure_after": self._forced[0]})
        return job

    def must_solve(self, recipe: Recipe, label: str) -> bool:
        return self._is_forced(recipe, label) | self.outdated.record(recipe, label)

    @cached_property
    def _forced(self) -> tuple[float, list[str] | None]:
        """When the user started Snakemake, and the rules and files that they forced."""
        if not self.is_submitted:
            os.environ[FORCED] = json.dumps([time.time(), internals.forced(self._workflow)])
        return tuple(json.loads(os.environ.get(FORCED, "[0, []]")))

    def _is_forced(self, recipe: Recipe, label: str) -> bool:
        names, path = self._forced[1], self.plan.layout.record(recipe.key, label)
        return names is None or any(
            internals.makes(self._workflow, name, path)
            or os.path.relpath(name) == os.path.relpath(path)
            for name in names
        )

    def on_start(self) -> None:
        if self.outdated.runs and (threads := self.plan.config["threads"]) > internals.cores(
            self._workflow
        ):
            sys.exit(f"Error: each solve needs {threads} threads: give --cores {threads} or more")
        internals.drop_default_rate_limit(self._workflow)
        self._announce()
        self._try_downloads()
        if self.outdated.runs:  # for a replay after the next edit
            keep_snapshot(Path(self.plan.layout.path()))

    def _keep_own_files(self) -> None:
        """For a replay too. Only the records tell which files the own algorithms consist of."""
        shelf, runs = Shelf(self.plan), self.outdated.runs.items()
        own = (shelf.record(it, label) for (_, label), it in runs if label not in ALGORITHMS)
        if records := list(filter(None, own)):
            keep_snapshot(Path(self.plan.layout.path()), records)

    def on_success(self) -> None:
        self._keep_own_files()
        if message := stand_in_message(Shelf(self.plan), self.outdated.instances.values()):
            print(message, file=sys.stderr)
        agreement = Path(self.plan.layout.path("agreement.txt"))
        if agreement.exists() and agreement.stat().st_mtime > Path(STAMP).stat().st_mtime:
            print(agreement.read_text("utf-8"), end="", file=sys.stderr)  # after Snakemake's lists

    def on_error(self) -> None:
        self._keep_own_files()
        for line in failure_lines(self.outdated):
            print(line, file=sys.stderr)
        if self.outdated.runs:  # otherwise the one job has said what is wrong
            print(
                f"The log of each failed job, under {self.plan.layout.path('logs')}, names the "
                "cause. The next run retries those jobs, and the target `partial` reports on the "
                "others.",
                file=sys.stderr,
            )

    def _announce(self) -> None:
        outdated = self.outdated
        if outdated.runs and not self._announced:
            self._announced = True
            waiting = [
                (recipe, label)
                for (_, label), recipe in outdated.runs.items()
                if self._is_forced(recipe, label) or not outdated.shelf.finished(recipe, label)
            ]
            messages = (
                progress_message(outdated, waiting, internals.parallel_jobs(self._workflow)),
                stand_in_message(outdated.shelf, outdated.instances.values()),
            )
            print(*filter(None, messages), sep="\n", file=sys.stderr, flush=True)

    def _try_downloads(self) -> None:
        """Stop now if the files are out of reach, and not after weeks of --keep-going."""
        tasks = [self.plan.download(file).task for file in self.outdated.downloads_needed]
        needed = [task for task in tasks if not task["stand_in_allowed"]]
        remote = {task["url"]: task for task in reversed(needed) if not task["folder"]}
        with one_message():
            for task in (*(task for task in needed if task["folder"]), *remote.values()):
                fetch(task)
