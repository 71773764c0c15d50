"""Runs that an archive or a colleague's results already have, and that are not solved again."""

import json
from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

from minregret import registry
from minregret.errors import InputError
from minregret.result import Status
from minregret.study.analysis.anytime import cut_short
from minregret.study.analysis.dataset import MISSING, Run, best_bound
from minregret.study.analysis.difference import read_results
from minregret.study.design.families import Family
from minregret.study.design.grid import Recipe, algorithms_on
from minregret.study.design.own_algorithms import variant_owners
from minregret.study.design.runs import settings_in
from minregret.study.design.sources import folder_of

GENERATION = ("seed", "interval_rule")

TimeLimit = Callable[[Recipe, str], float]  # of an algorithm on an instance, in this study


class Baselines:
    """The baseline runs by their instance's key.

    Runs are found by their instance's name, and its checksum must confirm the match.
    """

    def __init__(
        self, config: Mapping[str, Any], recipes: Mapping[str, Recipe], time_limit: TimeLimit
    ) -> None:
        self._time_limit, self._ours = time_limit, registry.algorithms()
        self._config, self._name = config, config["baselines"]
        try:
            dataset = read_results(folder_of(self._name))
        except InputError as error:
            raise InputError(f"baselines: {error}") from None
        self._their_config, theirs = dataset.config, defaultdict(list)
        for run in dataset.runs:
            if run.status != MISSING:
                theirs[run.family, run.instance].append(run)
        self.runs: dict[str, list[Run]] = {}
        self.known: dict[str, dict[str, Any]] = {}  # of each instance, as a run's fields
        self.checksums: dict[str, set[str | None]] = {}
        wanted = {family: self._wanted(family) for family in {r.family for r in recipes.values()}}
        for key, recipe in recipes.items():
            if runs := theirs.get((recipe.family.name, recipe.name)):
                self._check_generation(recipe)
                self.runs[key] = self._taken(recipe, runs, wanted[recipe.family])
                certified = (r.regret for r in runs if r.certified and r.regret is not None)
                self.known[key] = {
                    "baseline_regret": min(certified, default=None),
                    "baseline_bound": best_bound(runs),
                    "measure": runs[0].measure,
                }
                self.checksums[key] = {run.checksum for run in runs}
        if not self.runs:
            raise self._mismatch("it has none of the instances")
        self._check_comparisons()

    def _wanted(self, family: Family) -> dict[str, Mapping[str, Any]]:
        """The algorithms whose runs may be reused, with the settings that they must have had."""
        config, ours = self._config, self._ours
        compared = (
            each for each in config["comparisons"].values() if family.name in each["families"]
        )
        foreign = [name for each in compared for name in each["algorithms"] if name not in ours]
        names = [*algorithms_on(config, family), *foreign]
        return {
            name: settings_in(config, name, family) if name in ours else {}
            for name in names
            if name not in config["own_algorithms"]
        }

    def _taken(
        self, recipe: Recipe, runs: list[Run], wanted: Mapping[str, Mapping[str, Any]]
    ) -> list[Run]:
        """The runs that can be reused, each cut to the time limit that it would have here."""
        taken, floor = [], best_bound(runs)
        for run in (run for run in runs if run.algorithm in wanted):
            limit, had = self._time_limit(recipe, run.algorithm), json.loads(run.settings or "{}")
            if any(had.get(name, value) != value for name, value in wanted[run.algorithm].items()):
                continue
            if run.algorithm in self._ours and not self._stands_for_ours(run, limit):
                continue
            if limit < min(run.time_limit, run.seconds or 0):
                run = cut_short(run, limit, floor)
            elif run.status != Status.TIME_LIMIT:
                run = replace(run, time_limit=limit)
            taken.append(replace(run, source=self._name))
        return taken

    def _stands_for_ours(self, run: Run, limit: float) -> bool:
        """Whether the run shows what a run under our limits would find. If not, we solve again."""
        theirs, ours = self._their_config, self._config
        stopped_sooner: dict[str, bool] = {
            Status.TIME_LIMIT: run.time_limit < limit,
            Status.MEMORY_LIMIT: theirs["memory_limit_mb"] < ours["memory_limit_mb"],
            Status.GAP_LIMIT: theirs.get("gap", 0) > ours["gap"],
        }
        if stopped_sooner.get(run.status) or theirs.get("threads", 1) != ours["threads"]:
            return False
        # Early releases kept no trace, and so only say what a run had found at its end.
        is_traced = run.regret is None or bool(run.trace and run.trace[0][0] != run.seconds)
        return is_traced or min(run.time_limit, run.seconds or 0) <= limit

    def _check_generation(self, recipe: Recipe) -> None:
        """Before anything is solved, refuse baselines that generated other instances."""
        for key in GENERATION if recipe.family.is_thesis else ():
            if self._their_config.get(key, "integer") != self._config[key]:
                raise self._mismatch(f"its instances have another {key}, and so other checksums")

    def _check_comparisons(self) -> None:
        known = {*registry.algorithms(), *self._config["own_algorithms"]}
        known |= variant_owners(self._config["own_algorithms"]).keys()
        known |= {run.algorithm for runs in self.runs.values() for run in runs}
        for name, comparison in self._config["comparisons"].items():
            if unknown := [each for each in comparison["algorithms"] if each not in known]:
                raise InputError(
                    f"comparisons.{name}.algorithms: there is no {unknown[0]!r}, "
                    f"here or in {self._name}"
                )

    def check(self, recipe: Recipe, checksum: str) -> None:
        if self.checksums.get(recipe.key, {checksum}) != {checksum}:
            raise self._mismatch(f"its {recipe.key} has another checksum than ours")

    def _mismatch(self, cause: str) -> InputError:
        theirs = {"interval_rule": "integer"} | dict(self._their_config)
        values = ", ".join(f"{key}: {theirs.get(key)}" for key in ("scale", *GENERATION))
        return InputError(f"baselines: {self._name} does not fit, as {cause}. It has {values}")
