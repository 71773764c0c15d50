"""The instances that a config asks for, and the algorithms that run on each."""

import os
import re
import zlib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from fnmatch import fnmatchcase
from functools import cache, cached_property, partial
from itertools import product
from typing import Any

from minregret import registry
from minregret.errors import InputError
from minregret.inputs.files.names import TABLES
from minregret.study.design.families import (
    FAMILIES,
    LAYERED,
    ORLIB,
    PUBLIC,
    RANDOM,
    SHUNJI,
    Family,
    selected_families,
)
from minregret.study.design.own_algorithms import variant_owners
from minregret.study.design.own_families import own_files
from minregret.study.design.public import public_files
from minregret.study.design.sources import CHECKSUMS_FILE, folder_of
from minregret.study.design.thesis_grid import REPLICATES, instance_counts

Config = Mapping[str, Any]

# Rows, columns and density of OR-Library's sets, and of the thesis's Shunji instances.
ORLIB_SETS = {4: (200, 1000, 0.02), 5: (200, 2000, 0.02), 6: (200, 1000, 0.05)}
SHUNJI_SIZE = (1000, 2000)
PUBLIC_CELLS = 5000


@dataclass(frozen=True)
class Recipe:
    """One instance, before it exists."""

    family: Family
    name: str
    task: Mapping[str, Any]  # all that its content depends on
    cells: float  # roughly, the nonzeros of its model: nodes times arcs for a tree
    columns: Mapping[str, Any] = field(default_factory=dict)  # its fields in a `Run`
    download: str | None = None  # the file that it needs, as "scp41" or "kp/1-50-01-45-10"
    builder: str = ""  # the function that makes it from its task, as "module:name"
    # Its replicate. The files of each OR-Library set are given the numbers 1 to 5 in turn.
    round: int = 1
    variation: str = ""  # the entry of `variations` that it repeats another instance for

    @property
    def files(self) -> list[str]:
        """The user's own files that it is read from."""
        tables = map(self.task.get("options", {}).get, TABLES)
        return list(filter(None, [self.task.get("path"), *tables]))

    @cached_property
    def key(self) -> str:
        return f"{self.family.file_stem}/{slug(self.name)}"

    @property
    def kind(self) -> str:
        return self.family.kind


def slug(name: str) -> str:
    """An instance's name as one harmless part of a path. Different names stay different."""
    plain = re.sub(r"^\.|[^A-Za-z0-9._-]+", "_", name)[:100]
    return plain if plain == name else f"{plain}_{zlib.crc32(os.fsencode(name)):08x}"


def recipes(config: Config) -> Iterator[Recipe]:
    for family in selected_families(config):
        if family.is_own:
            yield from _own(config, family)
        else:
            yield from registry.resolve(registry.FAMILIES[family.name].recipes)(config)


def algorithms_on(config: Config, family: Family) -> list[str]:
    """The names of the algorithms that run on a family: ours, and entries of `own_algorithms`."""
    comparisons, own = config.get("comparisons", {}).values(), config.get("own_algorithms", {})
    names, owners = [], variant_owners(own)
    if family.name not in config.get("only_compared", ()):
        compared = {owners.get(name, name) for each in comparisons for name in each["algorithms"]}
        names += [*config["algorithms"], *(name for name in own if name not in compared)]
        names = [
            name for name in names if family.name in config["only_on"].get(name, [family.name])
        ]
    names += [
        owners.get(n, n)
        for each in comparisons
        if family.name in each["families"]
        for n in each["algorithms"]
    ]
    able = registry.algorithms(family.kind, family.question)
    able += [name for name, entry in own.items() if entry.get("algorithm", able[0]) in able]
    return [name for name in dict.fromkeys(names) if name in able]


@cache
def orlib_checksums() -> dict[str, str]:
    lines = (line.split() for line in CHECKSUMS_FILE.read_text().splitlines())
    return {name.removesuffix(".txt"): checksum for checksum, name in lines}


def orlib(config: Config) -> Iterator[Recipe]:
    entry = config["orlib"]
    generated = entry["stand_ins"] == "always"
    shrink = entry.get("shrink", 1) if generated else 1
    for file, b in product(entry["files"], config["b"]):
        number, name = int(file[3]), f"{file}-b{b}"
        rows, columns, density = ORLIB_SETS[number]
        # A shrunk stand-in keeps about as many columns in each row as the real file has.
        size = {
            "rows": round(rows * shrink),
            "columns": round(columns * shrink),
            "density": min(0.5, round(density / shrink, 6)),
        }
        source = {"file": file, "sha256": orlib_checksums()[file]}
        task = _task(config, ORLIB, name, b) | size | source
        fields = {"b": b, "set": number, "reduced": shrink != 1, "stand_in": generated}
        cells = rows * columns * density * shrink
        builder = "instances:stand_in" if generated else "orlib_instances:build"
        download = None if generated else file
        turn = 1 + (int(file[4:]) - 1) % REPLICATES
        yield Recipe(ORLIB, name, task, cells, fields, download, f"{__package__}.{builder}", turn)


def shunji(config: Config) -> Iterator[Recipe]:
    rows, columns = config["shunji"]["rows"], config["shunji"]["columns"]
    for density in config["shunji"]["densities"]:
        size = {"rows": rows, "columns": columns, "density": density}
        reduced = (rows, columns) != SHUNJI_SIZE or not _in_thesis(SHUNJI, density)
        fields = {"density": density, "reduced": reduced}
        stem = f"{rows}x{columns}-d{density}"
        yield from _replicates(config, SHUNJI, stem, size, rows * columns * density, fields)


def random(config: Config) -> Iterator[Recipe]:
    for nodes, density in product(config["random"]["nodes"], config["random"]["densities"]):
        size = {"nodes": nodes, "density": density}
        fields = size | {"reduced": not _in_thesis(RANDOM, nodes, density)}
        stem = f"n{nodes}-d{density}"
        yield from _replicates(config, RANDOM, stem, size, nodes**3 * density, fields)


def layered(config: Config) -> Iterator[Recipe]:
    for nodes, width in product(config["layered"]["nodes"], config["layered"]["widths"]):
        layers, spare = divmod(nodes - 2, width)
        if spare:
            raise InputError(
                f"scales.{config['scale']}.layered: {nodes} nodes are not a root, a sink "
                f"and whole layers of width {width}"
            )
        size = {"nodes": nodes, "width": width}
        reduced = not _in_thesis(LAYERED, nodes, layers)
        fields = {"nodes": nodes, "layers": layers, "reduced": reduced}
        stem = f"n{nodes}-w{width}"
        yield from _replicates(config, LAYERED, stem, size, nodes**2 * width, fields)


def _public(format: str, config: Config) -> Iterator[Recipe]:
    """The public instances in this format. With `wu_dir`, only those in that folder count."""
    family, patterns = FAMILIES[PUBLIC + format], config.get("wu_instances") or ["*"]
    files = [
        file
        for file in public_files().values()
        if file.format == format
        and any(fnmatchcase(name, each) for name in (file.key, file.name) for each in patterns)
        and (not config.get("wu_dir") or file.place_in(folder_of(config["wu_dir"])))
    ]
    if not files:
        place = f" and lies in {config['wu_dir']}" if config.get("wu_dir") else ""
        raise InputError(f"no instance of {family.name} matches wu_instances{place}")
    for file in files:
        task = {"format": format, "name": file.name, "sha256": file.sha256}
        fields = {"group": file.group, "published_regret": file.upper_bound}
        fields["published_lower_bound"] = file.lower_bound
        builder = f"{__package__}.public_instances:build"
        yield Recipe(family, file.name, task, PUBLIC_CELLS, fields, file.key, builder)


wu_scp, wu_kp, wu_mkp, wu_gap = (partial(_public, each) for each in ("scp", "kp", "mkp", "gap"))


def _own(config: Config, family: Family) -> Iterator[Recipe]:
    for own in own_files(family.name, config["own_families"][family.name]):
        # A tree's model is far larger than its list of arcs.
        cells = (own.size / 15) ** 1.5 if family.is_tree else own.size / 5
        yield Recipe(
            family, own.name, own.task, cells, builder=f"{__package__}.own_instances:build"
        )


def _replicates(
    config: Config, family: Family, stem: str, size: Config, cells: float, fields: Config
) -> Iterator[Recipe]:
    for b, replicate in product(config["b"], range(1, config["replicates"] + 1)):
        name = f"{family.name}-{stem}-b{b}-r{replicate}"
        task = {**_task(config, family, name, b), **size}
        builder = f"{__package__}.instances:{family.name}"
        yield Recipe(
            family, name, task, cells, {**fields, "b": b}, builder=builder, round=replicate
        )


def _task(config: Config, family: Family, name: str, b: float) -> dict[str, Any]:
    seed, rule = config["seed"], config["interval_rule"]
    return {"family": family.name, "name": name, "seed": seed, "b": b, "rule": rule}


def _in_thesis(family: Family, *shape: float) -> bool:
    return any(setting[:-1] == shape for setting in instance_counts(family))
