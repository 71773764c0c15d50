"""The workflow's own instance file: versioned JSON that holds any problem without loss."""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
from scipy import sparse

from minregret.arrays import Floats
from minregret.errors import InputError
from minregret.files import write_atomically
from minregret.problems.program import BinaryProgram
from minregret.problems.tree import ShortestPathTree

FORMAT = "minregret-instance"
VERSION = 1


@dataclass(frozen=True)
class Instance:
    problem: BinaryProgram | ShortestPathTree
    about: Mapping[str, Any] = field(default_factory=dict)  # its origin; not in the checksum

    @property
    def checksum(self) -> str:
        return _checksum(_encode(self.problem))


def write_instance(path: Path, instance: Instance) -> None:
    problem = _encode(instance.problem)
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
        return Instance(_decode(document["problem"]), document["about"])
    except InputError as error:
        raise InputError(error.cause, path) from None
    except OSError as error:
        raise InputError(error.strerror or str(error), path) from None
    except (ValueError, KeyError, TypeError, RecursionError) as error:
        raise InputError(f"not a whole minregret instance file ({error})", path) from None


def _checksum(problem: dict[str, Any]) -> str:
    return hashlib.sha256(json.dumps(problem, sort_keys=True).encode()).hexdigest()


def _numbers(values: Floats) -> list[float | None]:
    """Integers without a decimal point, and null for an infinite bound."""
    return [int(v) if v.is_integer() else None if abs(v) == np.inf else v for v in values.tolist()]


def _encode(problem: BinaryProgram | ShortestPathTree) -> dict[str, Any]:
    costs = {"lower": _numbers(problem.lower), "upper": _numbers(problem.upper)}
    if isinstance(problem, ShortestPathTree):
        return costs | {
            "kind": problem.kind,
            "nodes": problem.nodes,
            "tails": problem.tails.tolist(),
            "heads": problem.heads.tolist(),
            "root": problem.root,
            "objective": problem.objective,
        }
    return costs | {
        "kind": problem.kind,
        "row_starts": problem.matrix.indptr.tolist(),
        "columns": problem.matrix.indices.tolist(),
        "coefficients": _numbers(problem.matrix.data),
        "row_lower": _numbers(problem.row_lower),
        "row_upper": _numbers(problem.row_upper),
        "sense": problem.sense,
        "names": problem.names,
        "shape": problem.shape,
    }


def _decode(data: dict[str, Any]) -> BinaryProgram | ShortestPathTree:
    if data["kind"] == ShortestPathTree.kind:
        fields = {key: data[key] for key in ("lower", "upper", "tails", "heads", "root")}
        return ShortestPathTree(nodes=tuple(data["nodes"]), objective=data["objective"], **fields)
    matrix = sparse.csr_array(
        (data["coefficients"], data["columns"], data["row_starts"]),
        shape=(len(data["row_lower"]), len(data["lower"])),
    )
    matrix.check_format()
    return BinaryProgram(
        lower=data["lower"],
        upper=data["upper"],
        matrix=matrix,
        row_lower=np.array([-np.inf if v is None else v for v in data["row_lower"]]),
        row_upper=np.array([np.inf if v is None else v for v in data["row_upper"]]),
        sense=data["sense"],
        names=None if data["names"] is None else tuple(data["names"]),
        shape=None if data["shape"] is None else tuple(data["shape"]),
    )
