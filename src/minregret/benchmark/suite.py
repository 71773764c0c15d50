"""A folder of benchmark instances: one subfolder for each format, and perhaps published bounds."""

import csv
import math
import random
from collections.abc import Sequence
from dataclasses import dataclass
from fnmatch import fnmatchcase
from itertools import groupby
from pathlib import Path
from typing import cast

from minregret.core.files import write_atomically
from minregret.errors import InputError
from minregret.inputs.files.reading import read
from minregret.kinds.program.problem import BinaryProgram
from minregret.study.design.download import fetch, public_task, restored
from minregret.study.design.public import ADDRESS, PublicFile, public_files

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
        return self.path.parent.name.lower()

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
    top = folder / "data" if (folder / "data").is_dir() else folder
    places = (top / each for name in FORMATS for each in (name, name.upper()))
    paths = [
        path for place in places for path in sorted(place.glob("[!.]*")) if path.suffix != ".md"
    ]
    found = {instance.name: instance for instance in map(Instance, filter(Path.is_file, paths))}
    if not found:
        raise InputError(f"there are no instances in subfolders named {', '.join(FORMATS)}", folder)
    if (folder / PUBLISHED).exists():
        _add_published(found, folder / PUBLISHED)
    else:  # a file of the same name and another content has no published bounds
        for name, file in public_files().items():
            if name in found and restored(found[name].path.read_bytes(), file.sha256):
                found[name] = _with_bounds(found[name].path, file)
    return _selected(found, only, patterns, folder)


def download(folder: Path, only: str | None, patterns: Sequence[str], url: str = ADDRESS) -> None:
    """The public instances that are selected and not yet there."""
    files = public_files()
    listed = {key: _with_bounds(folder / key, file) for key, file in files.items()}
    for instance in _selected(listed, only, patterns, folder):
        if not files[instance.name].place_in(folder):
            task = public_task(files[instance.name], url, None) | {"timeout": 15, "attempts": 3}
            write_atomically(instance.path, fetch(task))


def public_instance(name: str) -> Instance:
    """With its published bounds, whether or not its file is at hand."""
    file = public_files().get(name)
    return _with_bounds(Path(name), file) if file else Instance(Path(name))


def _with_bounds(path: Path, file: PublicFile) -> Instance:
    return Instance(path, file.lower_bound, file.upper_bound, file.race)


def _selected(
    found: dict[str, Instance], only: str | None, patterns: Sequence[str], folder: Path
) -> list[Instance]:
    chosen = [
        instance
        for name, instance in found.items()
        if (only is None or getattr(instance, only))
        and (not patterns or any(fnmatchcase(name, pattern) for pattern in patterns))
    ]
    if not chosen:
        why = f": --only needs public instances or a {PUBLISHED}" * bool(only)
        raise InputError(f"none of its {len(found)} instances is selected{why}", folder)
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
                    bounds = float(row["lower_bound"]), float(row["upper_bound"])
                    found[name] = Instance(found[name].path, *bounds, row.get("race") == "1")
    except KeyError as error:
        raise InputError(f"the column {error} is missing", path) from None
    except (OSError, ValueError, TypeError, csv.Error) as error:
        raise InputError(f"cannot read the published bounds: {error}", path) from None
