"""The workflow's own instance file: versioned JSON that holds any problem without loss."""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from minregret import registry
from minregret.core.files import write_atomically
from minregret.core.problem import Problem
from minregret.core.rows import Row
from minregret.errors import InputError

FORMAT = "minregret-instance"
VERSION = 2
# A problem without any of these is written as version 1, which every release reads.
NEWER_KEYS = {"uncertainty", "nominal", "criterion", "plan_rows", "demand", "shown"}


@dataclass(frozen=True)
class Instance:
    problem: Problem
    about: Mapping[str, Any] = field(default_factory=dict)  # its origin; not in the checksum

    @property
    def checksum(self) -> str:
        return _checksum(self.problem.plain())


def write_instance(path: Path, instance: Instance) -> None:
    write_atomically(path, instance_text(instance))


def instance_text(instance: Instance) -> str:
    problem = instance.problem.plain()
    document = {
        "format": FORMAT,
        "version": VERSION if NEWER_KEYS & problem.keys() else 1,
        "about": dict(instance.about),
        "checksum": _checksum(problem),
        "problem": problem,
    }
    return json.dumps(document, separators=(",", ":")) + "\n"


def read_instance(path: Path) -> Instance:
    try:
        document = json.loads(path.read_bytes())
        if document["format"] != FORMAT:
            raise InputError("not a minregret instance file")
        if document["version"] not in range(1, VERSION + 1):
            raise InputError(f"format version {document['version']} needs a newer minregret")
        if document["checksum"] != _checksum(document["problem"]):
            raise InputError("the content does not match its checksum: the file is damaged")
        data = document["problem"]
        kind = registry.resolve(registry.KINDS[data["kind"]].problem)
        uncertainty = registry.resolve(registry.UNCERTAINTIES[data.get("uncertainty", "intervals")])
        problem = kind.from_plain(data, uncertainty.from_plain(data))
        if {"plan_rows", "criterion"} & data.keys():
            rows = tuple(map(Row.from_plain, data.get("plan_rows", ())))
            problem = replace(problem, plan_rows=rows, criterion=data.get("criterion", "regret"))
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
