"""The runs that a config asks for, and the parts of them that a table can need."""

import json
from collections.abc import Iterable, Mapping
from enum import StrEnum
from typing import Any

from minregret import registry
from minregret.study.design.families import FIX_AND_OPTIMIZE, THESIS_ALGORITHMS, Family
from minregret.study.design.own_algorithms import OwnRun


def settings_in(config: Mapping[str, Any], algorithm: str, family: Family) -> dict[str, Any]:
    """The values of the settings that the algorithm reads. A user's own keep their defaults."""
    values = {}
    for each in registry.entry_of(algorithm, family.kind, family.question).settings:
        if each is registry.SETTINGS.get(each.name):
            values[each.name] = setting_in(config, each.name, family)
        elif each.name in config and each.name != "seed":  # that key seeds the instances
            values[each.name] = config[each.name]
    return values


def run_task(
    config: Mapping[str, Any], family: Family, label: str, own: OwnRun | None
) -> dict[str, Any]:
    """All that decides a run's result, besides the instance, the code and the limits."""
    algorithm = own.entry.get("algorithm", own.name) if own else label
    settings = dict(own.settings) if own and own.source else settings_in(config, algorithm, family)
    if own and not own.source:
        read = registry.settings_of(algorithm, family.kind, family.question)
        settings |= {n: v for n, v in {"seed": own.seed, **own.settings}.items() if n in read}
    return {
        "label": label,  # its name in paths and tables
        "algorithm": algorithm,
        "kind": family.kind,
        **family.stored,
        "settings": settings,
        "seed": own.seed if own else 0,  # of `search.rng`
        "threads": config.get("threads", 1),
        "gap": config.get("gap", 0),
        **({"source": own.source} if own and own.source else {}),
        **({"objective": family.objective} if family.objective and not family.is_induced else {}),
    }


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


# Each part here contains the one before. FIXING needs no certificate: its tables show no regret.
CERTIFIED_PARTS = (Part.EXACT, Part.THESIS, Part.ALL)
