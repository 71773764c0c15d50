"""The runs that a config asks for, and the parts of them that a table can need."""

import json
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from enum import StrEnum
from typing import Any

from minregret import registry
from minregret.study.design.families import FIX_AND_OPTIMIZE, THESIS_ALGORITHMS, Family
from minregret.study.design.grid import Recipe
from minregret.study.design.own_algorithms import OwnRun


@dataclass(frozen=True)
class PlannedRun:
    """All that decides a result, besides the code and the limits."""

    instance: Recipe
    label: str  # its name in paths and tables
    algorithm: str
    settings: Mapping[str, Any]
    seed: int = 0  # of `search.rng`
    threads: int = 1
    gap: float = 0
    own: OwnRun | None = None


def settings_in(config: Mapping[str, Any], algorithm: str, family: Family) -> dict[str, Any]:
    """The values of the settings that the algorithm reads. A user's own keep their defaults."""
    values = {}
    for each in registry.entry_of(algorithm, family.kind).settings:
        if each is registry.SETTINGS.get(each.name):
            values[each.name] = setting_in(config, each.name, family)
        elif each.name in config and each.name != "seed":  # that key seeds the instances
            values[each.name] = config[each.name]
    return values


def planned_run(
    config: Mapping[str, Any], recipe: Recipe, label: str, own: OwnRun | None
) -> PlannedRun:
    aims = {"threads": config.get("threads", 1), "gap": config.get("gap", 0)}
    if own is None:
        return PlannedRun(recipe, label, label, settings_in(config, label, recipe.family), **aims)
    if own.source:
        return PlannedRun(recipe, label, own.name, own.settings, own.seed, own=own, **aims)
    algorithm = own.entry["algorithm"]
    read = registry.settings_of(algorithm, recipe.kind)
    settings = settings_in(config, algorithm, recipe.family)
    settings |= {"seed": own.seed} if "seed" in read else {}
    settings |= {name: value for name, value in own.settings.items() if name in read}
    return PlannedRun(recipe, label, algorithm, settings, own.seed, own=own, **aims)


def setting_in(config: Mapping[str, Any], name: str, family: Family) -> Any:
    value = for_family(config.get(name), family.name)
    default = registry.SETTINGS[name].default
    return json.loads(json.dumps(default)) if value is None else value  # as a record holds it


def for_family(value: Any, family: str) -> Any:
    return value.get(family) if isinstance(value, Mapping) else value


class Part(StrEnum):
    """Which of a family's algorithms a table needs."""

    EXACT = "exact"  # the thesis's exact algorithms
    FIXING = "fixing"  # fix-and-optimize, for what it keeps
    THESIS = "thesis"  # all that give the best known regret
    ALL = "all"

    def among(self, labels: Iterable[str], family: Family) -> list[str]:
        if self is Part.ALL:
            return list(labels)
        wanted = {Part.EXACT: family.exact, Part.FIXING: FIX_AND_OPTIMIZE}
        return [label for label in labels if label in wanted.get(self, THESIS_ALGORITHMS)]


# Each contains the one before. The tables of FIXING show no regret, and need no certificate.
CERTIFIED_PARTS = (Part.EXACT, Part.THESIS, Part.ALL)
