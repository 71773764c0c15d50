"""The families and algorithms of the study: their printed names, and their roles in the thesis."""

import re
import zlib
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

# Only these contribute to the best known Z, so that our own methods change no thesis table.
THESIS_ALGORITHMS = frozenset(
    ("bld", "eb", "bc", "milp", "am", "au", "amu", "sba", "lph", "vnd", "fo-sba", "fo-lr")
)
FIX_AND_OPTIMIZE = ("fo-sba", "fo-lr")
RELAXATIONS = ("fo-lr", "fo-lr-full")


@dataclass(frozen=True)
class Family:
    name: str
    label: str
    is_tree: bool
    is_own: bool = False

    @property
    def file_stem(self) -> str:
        """The name where any shell and file system takes it, or else a plain likeness of it."""
        plain = re.sub(r"[^A-Za-z0-9_-]+", "_", self.name)[:60]
        return plain if plain == self.name else f"{plain}_{zlib.crc32(self.name.encode()):08x}"

    @property
    def exact(self) -> tuple[str, ...]:
        """The thesis's exact algorithms for this kind of problem."""
        return ("milp",) if self.is_tree else ("bld", "eb", "bc")

    @property
    def heuristics(self) -> tuple[str, ...]:
        """The heuristics that the thesis compares on this kind of problem."""
        return ("sba", "vnd" if self.is_tree else "lph", *FIX_AND_OPTIMIZE)

    @property
    def added(self) -> tuple[str, ...]:
        """The proving methods that this package adds."""
        return ("exact",) if self.is_tree else ("exact", "ids")


ORLIB = Family("orlib", "OR-Library", is_tree=False)
SHUNJI = Family("shunji", "Shunji", is_tree=False)
RANDOM = Family("random", "Random", is_tree=True)
LAYERED = Family("layered", "Layered", is_tree=True)
THESIS_FAMILIES = (ORLIB, SHUNJI, RANDOM, LAYERED)


def selected_families(config: Mapping[str, Any]) -> list[Family]:
    own = config.get("own_families") or {}
    return [family for family in THESIS_FAMILIES if family.name in config["families"]] + [
        Family(name, name, is_tree=entry["kind"] == "tree", is_own=True)
        for name, entry in own.items()
    ]


def algorithm_label(algorithm: str) -> str:
    """The thesis's algorithms in its capitals, and any other as the config spells it."""
    return algorithm.upper() if algorithm in THESIS_ALGORITHMS else algorithm
