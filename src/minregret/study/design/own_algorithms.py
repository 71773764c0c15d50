"""The runs that an entry of `own_algorithms` stands for: each variant of it, with each seed."""

import json
import zlib
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import product
from pathlib import Path
from typing import Any

from minregret import registry
from minregret.errors import InputError
from minregret.study.design.families import file_stem

Entry = Mapping[str, Any]

FORMS = ("python", "command", "algorithm")
MOST_RUNS = 10_000  # of one entry, on one instance


@dataclass(frozen=True)
class OwnRun:
    name: str
    entry: Entry
    settings: Mapping[str, Any]
    variant: str  # the swept values, which distinguish it from the entry's other runs
    seed: int

    @property
    def label(self) -> str:
        """The run's name in paths. It stays the same when the entry gets more seeds or values."""
        tag = zlib.crc32(json.dumps(self.settings, sort_keys=True).encode())
        return f"{file_stem(self.name)}.{f'{tag:08x}-' * bool(self.settings)}{self.seed}"

    @property
    def source(self) -> dict[str, Any]:
        """What a job needs to run code that is not ours. Empty for a variant of ours."""
        return {key: self.entry[key] for key in ("python", "command", "files") if key in self.entry}


def own_runs(name: str, entry: Entry) -> list[OwnRun]:
    """An entry's runs on one instance. Seeds count from 1, as some C libraries take 0 for 1."""
    values = {key: _values(entry, key) for key in entry.get("settings", {})}
    runs = []
    for chosen in product(*values.values()):
        settings = dict(zip(values, chosen, strict=True))
        swept = (f"{key}={_text(settings[key])}" for key in values if len(values[key]) > 1)
        variant = ", ".join(swept)
        runs += [
            OwnRun(name, entry, settings, variant, 1 + n) for n in range(entry.get("seeds", 1))
        ]
        if len(runs) > MOST_RUNS:
            raise InputError(f"own_algorithms.{name} has over {MOST_RUNS:,} runs for each instance")
    return runs


def variant_owners(entries: Mapping[str, Entry]) -> dict[str, str]:
    """Map the title of each value of a sweep, such as "mine (rounds=5)", to its entry's name."""
    runs = (run for name, entry in entries.items() for run in own_runs(name, entry))
    return {f"{run.name} ({run.variant})": run.name for run in runs if run.variant}


def _values(entry: Entry, key: str) -> list[Any]:
    """A list is a sweep, unless it is one value of a setting of ours that takes a list."""
    given, ours = (
        entry["settings"][key],
        registry.SETTINGS.get(key) if "algorithm" in entry else None,
    )
    is_sweep = isinstance(given, list)
    if is_sweep and ours and isinstance(ours.default, tuple):
        is_sweep = any(isinstance(each, list) for each in given)
    values = given if is_sweep else [given]
    values = [ours.parse(each) if ours and isinstance(each, str) else each for each in values]
    return list({_text(each): each for each in values}.values())


def _text(value: Any) -> str:
    return value if isinstance(value, str) else json.dumps(value, separators=(",", ":"))


def check_own_algorithms(entries: Mapping[str, Entry]) -> None:
    taken = {name.replace("-", "_") for name in registry.algorithms()}
    for name, entry in entries.items():
        try:
            if (stem := file_stem(name).lower().replace("-", "_")) in taken:
                raise InputError("that name is taken")
            taken.add(stem)
            _check(name, entry)
        except InputError as error:
            raise InputError(f"own_algorithms.{name}: {error}") from None


def _check(name: str, entry: Entry) -> None:
    if sum(form in entry for form in FORMS) != 1:
        raise InputError(f"give exactly one of {', '.join(FORMS)}")
    if not (runs := own_runs(name, entry)):
        raise InputError("a list of values is empty")
    if "seeds" in entry and "seed" in entry.get("settings", {}):
        raise InputError("give either `seeds` or a setting named seed")
    if "algorithm" in entry:
        _check_variants(entry["algorithm"], runs)
    if command := entry.get("command"):
        if "{output}" in command[0] or not any("{output}" in each for each in command):
            raise InputError('command must be a list of arguments, and one must hold "{output}"')
        for key in entry.get("settings", {}):
            if not any(f"{{{key}}}" in each for each in command):
                raise InputError(f"no argument of the command holds {{{key}}}")
    script = [registry.split_reference(entry["python"])[0]] if "python" in entry else []
    for file in (*script, *entry.get("files", ())):
        if not Path(file).expanduser().exists():
            raise InputError(f"there is no file {file!r} in the working directory")


def _check_variants(algorithm: str, runs: list[OwnRun]) -> None:
    """Each setting must be read on some kind of problem."""
    kinds = [it for it in registry.KINDS if algorithm in registry.algorithms(it)] or ["program"]
    read = {kind: registry.settings_of(algorithm, kind) for kind in kinds}
    for run, kind in product(runs, kinds):
        others = set().union(*read.values()) - set(read[kind])
        values = {key: value for key, value in run.settings.items() if key not in others}
        registry.check_settings(algorithm, kind, values)
