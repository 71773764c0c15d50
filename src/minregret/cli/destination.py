"""A file that a command writes. It is checked before the work starts, and written whole."""

import argparse
import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from minregret.core.files import write_atomically
from minregret.errors import InputError
from minregret.inputs.files.names import COMPRESSIONS, FORMATS, WORKBOOKS

_KNOWN_SUFFIXES = {
    *(".csv", ".tsv", ".json", ".jsonl", ".xml", ".yaml", ".html", ".parquet", ".docx", ".gr"),
    *(".png", ".jpg", ".jpeg", ".pdf", ".svg", *COMPRESSIONS, *WORKBOOKS),
    *(f".{format}" for format in FORMATS),
}


def add_force(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--force", action="store_true", help="replace a file that exists")


def check_suffix(path: Path | None, content: str, *fitting: str) -> None:
    """Refuse a name that promises another format. A suffix that promises none is the user's own."""
    if path and path.suffix.lower() in _KNOWN_SUFFIXES - set(fitting):
        cure = f"end its name in {fitting[0]}, not {path.suffix}"
        raise InputError(f"this file would hold {content}, so {cure}", path)


@dataclass(frozen=True)
class Destination:
    path: Path
    force: bool
    inputs: tuple[Path | None, ...] = ()  # these are never replaced

    def __post_init__(self) -> None:
        with self._explained():
            self._check_vacant()
            tempfile.TemporaryFile(dir=self._target.parent).close()

    def write(self, content: str | bytes) -> None:
        with self._explained():
            self._check_vacant()  # again, as a solve can take hours
            write_atomically(self._target, content)

    @property
    def _target(self) -> Path:
        """Writing through a link keeps the link."""
        return Path(os.path.realpath(self.path))

    def _check_vacant(self) -> None:
        if not self.path.exists():
            return
        if not self.path.is_file():
            raise InputError("cannot write here: it is a folder or a device", self.path)
        if any(path and path.exists() and self.path.samefile(path) for path in self.inputs):
            raise InputError("this is the command's input: name another file", self.path)
        if not self.force:
            raise InputError("the file exists: give --force to replace it", self.path)

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except FileNotFoundError:
            raise InputError("cannot write here: there is no such folder", self.path) from None
        except OSError as error:
            raise InputError(f"cannot write here: {error.strerror or error}", self.path) from None
