"""The families and algorithms of the study: their printed names, and their roles in the thesis."""

import re
import zlib
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from minregret import registry

# Only these contribute to the best known Z, so that our own methods change no thesis table.
THESIS_ALGORITHMS = frozenset(
    ("bld", "eb", "bc", "milp", "am", "au", "amu", "sba", "lph", "vnd", "fo-sba", "fo-lr")
)
FIX_AND_OPTIMIZE = ("fo-sba", "fo-lr")
PUBLIC = "wu-"  # and then the format
RELAXATIONS = ("fo-lr", "fo-lr-full")


def file_stem(name: str) -> str:
    """The name itself if any shell and file system takes it, or else a plain form with a hash."""
    plain = re.sub(r"[^A-Za-z0-9_-]+", "_", name)[:60]
    return plain if plain == name else f"{plain}_{zlib.crc32(name.encode()):08x}"


@dataclass(frozen=True)
class Family:
    """Instances of one kind, with one kind of uncertainty and one criterion."""

    name: str
    label: str
    kind: str
    is_own: bool = False
    objective: str | None = None  # of its trees
    question: registry.Question = registry.INTERVAL_REGRET

    @property
    def file_stem(self) -> str:
        return file_stem(self.name)

    @property
    def is_public(self) -> bool:
        """Whether this is one of the four families of Wu, Iori, Martello and Yagiura (2022)."""
        return not self.is_own and self.name.startswith(PUBLIC)

    @property
    def is_thesis(self) -> bool:
        return self in THESIS_FAMILIES

    @property
    def is_tree(self) -> bool:
        return self.kind == "tree"

    @property
    def is_like_thesis(self) -> bool:
        """Whether all the thesis's methods apply, and so its tables and the audit's solvers."""
        return self.kind in ("program", "tree") and self.question == registry.INTERVAL_REGRET

    @property
    def stored(self) -> dict[str, Any]:
        """The family's question as an entry of a task. Empty for the regret under intervals."""
        return {} if self.question == registry.INTERVAL_REGRET else {"question": [*self.question]}

    @property
    def is_induced(self) -> bool:
        """Whether its regret Z is the thesis's, which can lie below the true maximum regret."""
        return self.objective == "induced"

    @cached_property
    def exact(self) -> tuple[str, ...]:
        """The thesis's exact algorithms."""
        return self._able("bld", "eb", "bc", "milp")

    @cached_property
    def heuristics(self) -> tuple[str, ...]:
        """The heuristics that the thesis compares."""
        return self._able("sba", "lph", "vnd", *FIX_AND_OPTIMIZE)

    @cached_property
    def added(self) -> tuple[str, ...]:
        """The proving methods that this package adds."""
        return self._able("exact", "ids")

    def _able(self, *names: str) -> tuple[str, ...]:
        return tuple(name for name in names if registry.find(name, self.kind, self.question))


def _family(name: str, label: str, kind: str, own: Mapping[str, Any] | None = None) -> Family:
    """The thesis's trees are `induced`, and so are those of a stored config that names none."""
    objective = (own or {}).get("objective", "induced") if kind == "tree" else None
    return Family(name, label, kind, bool(own), objective, registry.question_in(own or {}))


FAMILIES = {name: _family(name, each.label, each.kind) for name, each in registry.FAMILIES.items()}
ORLIB, SHUNJI, RANDOM, LAYERED = THESIS_FAMILIES = tuple(
    FAMILIES[name] for name in ("orlib", "shunji", "random", "layered")
)


def selected_families(config: Mapping[str, Any]) -> list[Family]:
    own = config.get("own_families") or {}
    return [family for name, family in FAMILIES.items() if name in config["families"]] + [
        _family(name, name, entry["kind"], entry) for name, entry in own.items()
    ]


def algorithm_label(algorithm: str) -> str:
    """The thesis's algorithms in its capitals, and any other as the config spells it."""
    return algorithm.upper() if algorithm in THESIS_ALGORITHMS else algorithm
