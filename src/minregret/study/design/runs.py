"""The runs that a config asks for, and the parts of them that a table can need."""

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


def settings_in(config: Mapping[str, Any], algorithm: str, kind: str) -> dict[str, Any]:
    """The config's values of the settings that the algorithm reads."""
    return {name: config[name] for name in registry.settings_of(algorithm, kind) if name in config}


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
