"""The jobs of a config, each with the few settings that it reads."""

import hashlib
import json
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from importlib import import_module
from pathlib import Path
from typing import Any

from minregret import registry
from minregret.core.files import write_atomically
from minregret.errors import InputError
from minregret.study.design.download import fetch, public_task
from minregret.study.design.families import Family, selected_families
from minregret.study.design.grid import Recipe, algorithms_on, orlib_checksums, recipes
from minregret.study.design.own_algorithms import own_runs
from minregret.study.design.public import ADDRESS, public_files
from minregret.study.design.runs import CERTIFIED_PARTS, Part, run_task
from minregret.study.design.sources import folder_of
from minregret.study.design.variations import varied_algorithms, varied_config, varied_recipes
from minregret.study.store.fingerprint import job_fingerprint
from minregret.study.store.layout import Layout
from minregret.study.store.records import Task
from minregret.study.store.replays import REPLAYS, Replays

BASELINES = "minregret.study.analysis.baselines:Baselines"


@dataclass(frozen=True)
class Job:
    name: str  # a module of minregret.study.jobs
    settings: Task  # a change to these reruns the job
    context: Task = field(default_factory=dict)  # a change to these alone does not

    @cached_property
    def text(self) -> str:
        return json.dumps(self.settings)

    @cached_property
    def code(self) -> str:
        return job_fingerprint(self.name, self.settings)

    @property
    def task(self) -> Task:
        """The task that the job receives, and writes into its output."""
        return {**self.settings, **self.context, "code": self.code}


class Plan:
    def __init__(self, config: Mapping[str, Any]) -> None:
        self.config = config
        self.layout = Layout(config["scale"], config.get("results_dir", "results"))
        own = list(recipes(config))
        self.recipes = {recipe.key: recipe for recipe in (*own, *varied_recipes(config, own))}
        entries = config.get("own_algorithms", {})
        variants = {name: own_runs(name, entry) for name, entry in entries.items()}
        self.own = {run.label: run for runs in variants.values() for run in runs}
        labels = {name: [run.label for run in runs] for name, runs in variants.items()}
        self._algorithms = {
            family.name: [it for n in algorithms_on(config, family) for it in labels.get(n, [n])]
            for family in selected_families(config)
        }
        self._solves: dict[tuple[str, str, str], Job] = {}
        # Loaded by name, which keeps the analysis code out of the fingerprints of jobs that do not
        # show the baselines' runs.
        self.baselines = config.get("baselines") and registry.resolve(BASELINES)(
            config, self.recipes, self.time_limit
        )
        if not self.studied:
            raise InputError("nothing to run: none of `algorithms` is for one of `families`")

    @cached_property
    def replays(self) -> Replays:
        return Replays(Path(self.layout.path(REPLAYS)))

    def algorithms(self, recipe: Recipe, part: Part = Part.ALL) -> list[str]:
        """The labels of the runs that are solved here."""
        borrowed = {run.algorithm for run in self.borrowed(recipe)}
        labels = (each for each in self._algorithms[recipe.family.name] if each not in borrowed)
        if recipe.variation:  # no table but that of the variations needs these
            return varied_algorithms(
                self.config, recipe.variation, labels if part is Part.ALL else ()
            )
        return part.among(labels, recipe.family)

    def borrowed(self, recipe: Recipe, part: Part = Part.ALL) -> list[Any]:
        """The `Run`s that come from `baselines` instead."""
        runs = self.baselines.runs.get(recipe.key, []) if self.baselines else []
        return [run for run in runs if part.among([run.algorithm], recipe.family)]

    @property
    def families(self) -> list[Family]:
        """The families that have a run."""
        return list(dict.fromkeys(recipe.family for recipe in self.studied if not recipe.variation))

    @cached_property
    def studied(self) -> list[Recipe]:
        """The instances that have a run."""
        return [r for r in self.recipes.values() if self.algorithms(r) or self.borrowed(r)]

    def collected(self, family: str, part: Part) -> list[Recipe]:
        """The instances behind a part of the family's runs."""
        members = (recipe for recipe in self.studied if recipe.family.name == family)
        return [recipe for recipe in members if part is Part.ALL or not recipe.variation]

    def runs(self) -> Iterator[tuple[Recipe, str]]:
        return ((recipe, label) for recipe in self.studied for label in self.algorithms(recipe))

    def time_limit(self, recipe: Recipe, label: str = "") -> float:
        """The time limit of a run.

        Without a label, it is the limit of the algorithms that have none of their own.
        """
        config, family = varied_config(self.config, recipe.variation), recipe.family.name
        usual = config.get("family_time_limits", {}).get(family, config["time_limit"])
        name = self.own[label].name if label in self.own else label
        return config.get("algorithm_time_limits", {}).get(family, {}).get(name, usual)

    def certified_parts(self, recipe: Recipe) -> list[Part]:
        """The parts with a certificate of their own, the narrowest first. Equal parts share one."""
        widest = {len(self.algorithms(recipe, part)): part for part in CERTIFIED_PARTS}
        return [part for size, part in widest.items() if size]

    def certifying(self, recipe: Recipe, part: Part) -> Part | None:
        """The part whose certificate covers this one, if it needs any."""
        if part not in CERTIFIED_PARTS or not self.algorithms(recipe, part):
            return None
        wider = CERTIFIED_PARTS[CERTIFIED_PARTS.index(part) :]
        return next(each for each in self.certified_parts(recipe) if each in wider)

    def narrower(self, recipe: Recipe, part: Part) -> Part | None:
        """The part whose certificate this one's builds on."""
        before = CERTIFIED_PARTS[: CERTIFIED_PARTS.index(part)]
        return next((each for each in self.certified_parts(recipe)[::-1] if each in before), None)

    @property
    def replaces_stand_ins(self) -> bool:
        """Whether a stand-in that an earlier run fell back to must now make way."""
        return self.config["orlib"]["stand_ins"] == "never" or bool(self.config["orlib_dir"])

    def download(self, file: str) -> Job:
        """The job that fetches a file.

        The checksum fixes the content, so another source reruns nothing.
        """
        config, public = self.config, public_files().get(file) if "/" in file else None
        source = {"timeout": config["download_timeout"], "attempts": config["download_attempts"]}
        if public:
            folder = folder_of(config["wu_dir"]) if config.get("wu_dir") else None
            source |= public_task(public, config.get("wu_url", ADDRESS), folder)
        else:
            source["folder"] = config["orlib_dir"] and str(folder_of(config["orlib_dir"]))
            source["url"] = config["orlib_url"]
        source["stand_in_allowed"] = not (public or self.replaces_stand_ins)
        checksum = public.sha256 if public else orlib_checksums()[file]
        return Job("download", {"file": file, "sha256": checksum}, source)

    def fetched(self, file: str, scratch: Path) -> Path:
        """The download among the results if that is whole, or else a new one in `scratch`."""
        task, kept = self.download(file).task, Path(self.layout.download(file))
        if kept.exists() and hashlib.sha256(kept.read_bytes()).hexdigest() == task["sha256"]:
            return kept
        if not (scratch / file).exists():
            write_atomically(scratch / file, fetch(task))
        return scratch / file

    def make(self, recipe: Recipe) -> Job:
        return Job("generate", {**recipe.task, "entry": recipe.builder})

    def solve(self, recipe: Recipe, algorithm: str) -> Job:
        """The job of one run.

        Its limits are only `context`, since its record says under which limits the run is the same.
        """
        if (place := (recipe.family.name, recipe.variation, algorithm)) not in self._solves:
            config = varied_config(self.config, recipe.variation)
            settings = run_task(config, recipe.family, algorithm, self.own.get(algorithm))
            limits = {
                "time_limit": self.time_limit(recipe, algorithm),
                "memory_limit_mb": self.config["memory_limit_mb"],
            }
            self._solves[place] = Job("solve", settings, limits)
        job = self._solves[place]
        if algorithm == "exact" and recipe.key in self._starts:
            return replace(job, settings={**job.settings, "start": self._starts[recipe.key]})
        return job

    @cached_property
    def _starts(self) -> dict[str, list[Any]]:
        """The solutions that `exact` begins from. The thesis's algorithms keep their own starts."""
        if not (folder := self.config.get("start")):
            return {}
        # Imported by name to keep the reader out of the fingerprints. The task holds the solution
        # itself, so no job need rerun when the reader changes.
        read_labels = import_module("minregret.inputs.files.solutions").read_labels
        files = {key: Path(folder).expanduser() / f"{key}.json" for key in self.recipes}
        found = {key: read_labels(file)[0] for key, file in files.items() if file.is_file()}
        if not found:
            example = next(iter(files.values()))
            raise InputError(f"`start` holds no solution of any instance, such as {example}")
        return found

    def certify(self, recipe: Recipe) -> Job:
        task = {"kind": recipe.kind, "time_limit": self.config["certify_time_limit"]}
        task |= recipe.family.stored
        if objective := recipe.task.get("options", recipe.task).get("objective"):
            task["objective"] = objective
        if recipe.family.is_induced and not recipe.variation:
            task["worst_case_time_limit"] = self.config["worst_case_time_limit"]
        return Job("certify", task)
