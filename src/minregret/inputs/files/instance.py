"""The workflow's own instance file: versioned JSON that holds any problem without loss."""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from minregret import registry
from minregret.core.files import write_atomically
from minregret.core.problem import Problem
from minregret.errors import InputError
from minregret.uncertainty.intervals import Intervals

FORMAT = "minregret-instance"
VERSION = 1


@dataclass(frozen=True)
class Instance:
    problem: Problem
    about: Mapping[str, Any] = field(default_factory=dict)  # its origin; not in the checksum

    @property
    def checksum(self) -> str:
        return _checksum(self.problem.plain())


def write_instance(path: Path, instance: Instance) -> None:
    problem = instance.problem.plain()
    document = {
        "format": FORMAT,
        "version": VERSION,
        "about": dict(instance.about),
        "checksum": _checksum(problem),
        "problem": problem,
    }
    write_atomically(path, json.dumps(document, separators=(",", ":")) + "\n")


def read_instance(path: Path) -> Instance:
    try:
        document = json.loads(path.read_bytes())
        if document["format"] != FORMAT:
            raise InputError("not a minregret instance file")
        if document["version"] != VERSION:
            raise InputError(f"format version {document['version']} needs a newer minregret")
        if document["checksum"] != _checksum(document["problem"]):
            raise InputError("the content does not match its checksum: the file is damaged")
        data = document["problem"]
        kind = registry.resolve(registry.KINDS[data["kind"]].problem)
        problem = kind.from_plain(data, Intervals(data["lower"], data["upper"]))
        return Instance(problem, document["about"])
    except InputError as error:
        raise InputError(error.cause, path) from None
    except OSError as error:
        raise InputError(error.strerror or str(error), path) from None
    except (ValueError, KeyError, TypeError, RecursionError) as error:
        raise InputError(f"not a whole minregret instance file ({error})", path) from None


def _checksum(problem: dict[str, Any]) -> str:
    """The names of nodes that were left out change no result, and so no checksum."""
    content = {key: problem[key] for key in problem if key != "left_out"}
    return hashlib.sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()
