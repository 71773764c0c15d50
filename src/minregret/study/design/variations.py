"""A variation repeats a part of the grid with another choice, to see what depends on ours."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from fnmatch import fnmatchcase
from typing import Any

from minregret.study.design.families import THESIS_ALGORITHMS
from minregret.study.design.grid import Recipe

Config = Mapping[str, Any]


def varied_recipes(config: Config, recipes: Iterable[Recipe]) -> Iterator[Recipe]:
    """The recipes of the variations, each with the seed of the instance that it repeats.

    A study with `baselines` has no variations.
    """
    variations = {} if config.get("baselines") else config.get("variations", {})
    for recipe in recipes:
        for name, entry in variations.items():
            if _includes(entry, recipe):
                yield _varied(recipe, name, entry)


def _varied(recipe: Recipe, name: str, entry: Config) -> Recipe:
    family = recipe.family
    task = {**recipe.task, "rule": entry.get("interval_rule", recipe.task["rule"])}
    if objective := entry.get("objective"):
        family, task["objective"] = replace(family, objective=objective), objective
    return replace(recipe, family=family, name=f"{recipe.name}.{name}", task=task, variation=name)


def _includes(entry: Config, recipe: Recipe) -> bool:
    """Whether a variation repeats this instance. `replicates` leaves out no OR-Library file."""
    is_early = "file" in recipe.task or recipe.round <= entry.get("replicates", recipe.round)
    nodes = recipe.columns.get("nodes", 0)
    is_small = nodes <= entry.get("most_nodes", nodes)
    is_named = any(fnmatchcase(recipe.name, each) for each in entry.get("instances", ["*"]))
    is_able = recipe.family.is_tree or "objective" not in entry
    return (
        recipe.family.name in entry["families"] and is_able and is_early and is_small and is_named
    )


def changed_keys(entry: Config) -> set[str]:
    """The keys that a variation changes. Empty if it only runs again, perhaps for longer."""
    return {*entry.get("settings", ()), *entry.keys() & {"interval_rule", "objective"}}


def varied_config(config: Config, variation: str) -> Config:
    """The config with a variation's changes. Without a variation it is the config itself."""
    if not variation:
        return config
    entry = config["variations"][variation]
    changes = {key: entry[key] for key in ("interval_rule", "time_limit") if key in entry}
    if "time_limit" in entry:
        changes |= {"family_time_limits": {}, "algorithm_time_limits": {}}
    return {**config, **changes, **entry.get("settings", {})}


def varied_algorithms(config: Config, variation: str, labels: Iterable[str]) -> list[str]:
    """Under another objective only `exact` runs, since the thesis's algorithms do not aim at it."""
    if "objective" in (entry := config["variations"][variation]):
        return [label for label in labels if label == "exact"]
    wanted = entry.get("algorithms", THESIS_ALGORITHMS)
    return [label for label in labels if label in wanted and label in THESIS_ALGORITHMS]
