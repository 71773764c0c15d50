"""Find the files that an entry of `own_families` names."""

import glob
import hashlib
import json
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from minregret import registry
from minregret.errors import InputError
from minregret.inputs.files.names import COMPRESSIONS, TABLES
from minregret.study.design.sources import homes

# By name, so that a change to a reader reruns no job but those that read the user's files.
READER = "minregret.study.design.own_instances:read_own"


@dataclass(frozen=True)
class OwnFile:
    name: str
    size: int  # in bytes
    task: Mapping[str, Any]


def own_files(family: str, entry: Mapping[str, Any]) -> Iterator[OwnFile]:
    place = f"own_families.{family}"
    seen: dict[str, Path] = {}
    expected = {key: entry[key] for key in ("kind", "question") if key in entry}
    for path in dict.fromkeys(p for text in entry["files"] for p in _matches(text, place)):
        name = Path(path.stem if path.suffix in COMPRESSIONS else path).stem
        if (other := seen.setdefault(name.lower(), path)) != path:
            raise InputError(f"{place}: {other} and {path} would both be the instance {name!r}")
        options = {key: entry[key] for key in sorted(entry) if key not in ("files", *expected)}
        tables = {
            key: _one(entry[key].replace("*", name), f"{place}.{key}")
            for key in TABLES
            if key in entry
        }
        options |= {key: str(table) for key, table in tables.items()}
        # By content, so that `partial` too can tell a run on an earlier version of the file.
        checksums = [_sha256(source) for source in (path, *tables.values())]
        task = {**expected, "path": str(path), "options": options, "sha256": checksums}
        yield OwnFile(name, path.stat().st_size, task)


def settle(family: str, entry: dict[str, Any]) -> None:
    """Add what planning must know of the problems, as the family's smallest file shows it."""
    place = f"own_families.{family}"
    if "objective" in entry and entry.get("kind", "tree") != "tree":
        raise InputError(f"{place}.objective: only a family of trees has one")
    smallest = min(own_files(family, entry), key=lambda file: file.size)
    problem = registry.resolve(READER)(smallest.task)
    entry["kind"] = problem.kind
    if problem.question != registry.INTERVAL_REGRET:
        entry["question"] = [*problem.question]
    if entry["kind"] == "tree" and "objective" not in entry:
        paths = (path for text in entry["files"] for path in _matches(text, place))
        entry["objective"], *others = {_stored_objective(path) or "worst-case" for path in paths}
        if others:
            raise InputError(f"{place}: its files differ in their objective: give `objective`")


def _stored_objective(path: Path) -> str | None:
    with suppress(OSError, ValueError, KeyError, TypeError), path.open("rb") as stream:
        if stream.peek().lstrip().startswith(b"{"):
            return json.load(stream)["problem"]["objective"]
    return None


def _matches(pattern: str, place: str) -> list[Path]:
    for home, root in zip(homes(pattern), homes("."), strict=True):
        if home.is_file():
            return [home]
        found = glob.glob(str(Path(pattern).expanduser()), root_dir=root, recursive=True)  # noqa: PTH207
        if files := sorted(root / name for name in found if (root / name).is_file()):
            return files
    raise InputError(f"{place}.files: no file matches {pattern!r}")


def _one(name: str, place: str) -> Path:
    for home in homes(name):
        if home.is_file():
            return home
    raise InputError(f"{place}: there is no file {name!r}")


def _sha256(path: Path) -> str:
    try:
        with path.open("rb") as stream:
            return hashlib.file_digest(stream, "sha256").hexdigest()
    except OSError as error:
        raise InputError(error.strerror or str(error), path) from None
