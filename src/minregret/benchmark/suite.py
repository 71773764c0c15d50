"""A folder of benchmark instances: one subfolder for each format, and perhaps published bounds."""

import csv
import math
import random
from collections.abc import Sequence
from dataclasses import dataclass, replace
from fnmatch import fnmatchcase
from itertools import groupby
from pathlib import Path
from typing import cast

from minregret.errors import InputError
from minregret.formats.reading import read
from minregret.problems.program import BinaryProgram

FORMATS = ("scp", "kp", "mkp", "gap", "bip")
PUBLISHED = "published.csv"


@dataclass(frozen=True)
class Instance:
    path: Path
    lower_bound: float = 0.0  # as published
    upper_bound: float = math.inf
    race: bool = False

    @property
    def format(self) -> str:
        return self.path.parent.name

    @property
    def name(self) -> str:
        return f"{self.format}/{self.path.name}"

    @property
    def open(self) -> bool:
        return self.lower_bound < self.upper_bound < math.inf

    @property
    def closed(self) -> bool:
        return self.lower_bound == self.upper_bound

    def read(self) -> BinaryProgram:
        return cast(BinaryProgram, read(self.path, self.format))


def instances(folder: Path, only: str | None, patterns: Sequence[str]) -> list[Instance]:
    """Those that are `only` "race", "open" or "closed", and that match a pattern, if any."""
    paths = [path for name in FORMATS for path in sorted((folder / name).glob("[!.]*"))]
    found = {instance.name: instance for instance in map(Instance, filter(Path.is_file, paths))}
    if not found:
        raise InputError(f"there are no instances in subfolders named {', '.join(FORMATS)}", folder)
    if only or (folder / PUBLISHED).exists():
        _add_published(found, folder / PUBLISHED)
    chosen = [
        instance
        for name, instance in found.items()
        if (only is None or getattr(instance, only))
        and (not patterns or any(fnmatchcase(name, pattern) for pattern in patterns))
    ]
    if not chosen:
        raise InputError(f"none of its {len(found)} instances is selected", folder)
    return chosen


def draw(chosen: Sequence[Instance], count: int, seed: int) -> list[Instance]:
    """So many of each format, evenly spaced from a random start.

    Names begin with their subfamily, so each subfamily gets its proportion, to within one.
    """
    if count < 1:
        raise InputError(f"--draw must be at least 1, not {count}")
    rng, drawn = random.Random(seed), []
    for _, members in groupby(chosen, lambda instance: instance.format):
        group, start = list(members), rng.random()
        size = min(count, len(group))
        drawn += [group[int((start + step) * len(group) / size)] for step in range(size)]
    return drawn


def _add_published(found: dict[str, Instance], path: Path) -> None:
    try:
        with path.open(encoding="utf-8-sig", newline="") as file:
            for row in csv.DictReader(file):
                if (name := f"{row['problem']}/{row['instance']}") in found:
                    found[name] = replace(
                        found[name],
                        lower_bound=float(row["lower_bound"]),
                        upper_bound=float(row["upper_bound"]),
                        race=row.get("race") == "1",
                    )
    except KeyError as error:
        raise InputError(f"the column {error} is missing", path) from None
    except (OSError, ValueError, TypeError, csv.Error) as error:
        raise InputError(f"cannot read the published bounds: {error}", path) from None
