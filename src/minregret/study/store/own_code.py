"""The files that a user's own algorithm rests on, and their digests.

A record lists what its run has read, under names that hold in a copy of the study too: a path from
the working directory, or one of the two prefixes below and the rest.
"""

import hashlib
import os
import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from functools import cache
from importlib import metadata
from pathlib import Path
from typing import Any

from minregret.errors import InputError
from minregret.study.design.sources import PACKAGE
from minregret.study.store.syntax import statements

OURS, LIBRARY = "minregret:", "library:"
WORKFLOW_FOLDERS = ("results", ".snakemake", ".minregret")  # every job changes what is in them

_packages = cache(metadata.packages_distributions)


def declared(source: Mapping[str, Any]) -> list[Path]:
    """The files that an entry lists in `files`, with all the files in any listed folder."""
    tops = (Path(name).expanduser() for name in source.get("files", ()))
    paths = (path for top in tops for path in (top, *sorted(top.rglob("*"))))
    return [path for path in paths if path.is_file() and "__pycache__" not in path.parts]


def declared_digest(source: Mapping[str, Any]) -> str:
    return _short(repr([(path.name, _file_digest(path)) for path in declared(source)]).encode())


def digests_of(paths: Iterable[Path]) -> dict[str, str | None]:
    """The digest of each path, by name. None stands for a file that was looked for in vain."""
    return {name: digest_of(name) for name in sorted({n for p in paths for n in _names(p)})}


def _names(path: Path) -> Iterator[str]:
    """The names under which a record lists this path.

    An installed library counts by its version, and Python's own files do not count.
    """
    if path.is_relative_to(PACKAGE):
        if path.is_file():
            yield f"{OURS}{path.relative_to(PACKAGE).as_posix()}"
    elif path.is_dir() and any(path.is_relative_to(Path.cwd() / it) for it in WORKFLOW_FOLDERS):
        return
    elif installed := re.search(r"/(?:site|dist)-packages/([^/.]+)", path.as_posix()):
        if libraries := _packages().get(installed[1]):
            yield from (f"{LIBRARY}{library}" for library in libraries)
        elif path.is_file() and path.suffix in (".py", ".so"):  # of another Python, say
            yield os.path.relpath(path)
    elif not re.search(r"/lib\w*/python3[\d.]+t?(/|zip$|$)|/bin/python[\d.]*$", path.as_posix()):
        yield os.path.relpath(path)


def digest_of(name: str) -> str | None:
    """The present digest of a named file, folder or library, or None if it is missing.

    A folder's digest covers the names in it, and a module's leaves out its comments.
    """
    with suppress(OSError, metadata.PackageNotFoundError):
        if name.startswith(LIBRARY):
            return _version(name.removeprefix(LIBRARY))
        path = PACKAGE / name.removeprefix(OURS) if name.startswith(OURS) else Path(name)
        if path.is_dir():
            shown = (each.name for each in path.iterdir() if each.name != "__pycache__")
            return _short(repr(sorted(shown)).encode())
        if path.is_file():
            status = path.stat()
            return _content(path, status.st_ino, status.st_ctime_ns, status.st_size)
    return None


_version = cache(metadata.version)


@cache
def _content(path: Path, *unchanged_while: int) -> str:
    """A file's digest, cached while its status is unchanged.

    Thousands of records may name the same large file.
    """
    if path.suffix == ".py":
        with suppress(InputError, ValueError):
            return _short("\n".join(each.text for each in statements(path, "")).encode())
    return _file_digest(path)


def _file_digest(path: Path) -> str:
    with path.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()[:16]


def _short(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:16]
