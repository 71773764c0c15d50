"""The runs that a config asks for, and the parts of them that a table can need."""

import json
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from enum import StrEnum
from typing import Any

from minregret import registry
from minregret.study.design.families import FIX_AND_OPTIMIZE, THESIS_ALGORITHMS, Family
from minregret.study.design.grid import Recipe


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


def settings_in(config: Mapping[str, Any], algorithm: str, family: Family) -> dict[str, Any]:
    """The values of the settings that the algorithm reads. A user's own keep their defaults."""
    values = {}
    for each in registry.entry_of(algorithm, family.kind).settings:
        if each is registry.SETTINGS.get(each.name):
            values[each.name] = setting_in(config, each.name, family)
        elif each.name in config:
            values[each.name] = config[each.name]
    return values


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
