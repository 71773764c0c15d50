"""Find algorithms by name, from their source files and without importing them.

An algorithm is a module of `minregret.algorithms` with a function `solve`, or with `solve_program`
or `solve_tree` where the kinds of problem differ. Its keyword-only parameters are its settings.
"""

import ast
from collections.abc import Callable
from functools import cache
from importlib import import_module
from pathlib import Path

from minregret.errors import InputError

KINDS = {"program": "0-1 programs", "tree": "shortest path trees"}
FOLDER = Path(__file__).parent / "algorithms"


def algorithms(kind: str | None = None) -> list[str]:
    """The names of the algorithms for one kind of problem, or for any."""
    names = sorted(path.stem.replace("_", "-") for path in FOLDER.glob("[a-z]*.py"))
    kinds = [kind] if kind else KINDS
    return [name for name in names if any(_entry(name, each) for each in kinds)]


def module_of(name: str) -> str:
    return f"minregret.algorithms.{name.replace('-', '_')}"


def settings_of(name: str, kind: str) -> tuple[str, ...]:
    return tuple(argument.arg for argument in _require(name, kind).args.kwonlyargs)


def load(name: str, kind: str) -> Callable[..., None]:
    """The algorithm's function. What that imports is imported now, off the clock."""
    entry = _require(name, kind)
    for node in ast.walk(entry):
        if isinstance(node, ast.ImportFrom) and node.module:
            __import__(node.module, fromlist=[alias.name for alias in node.names])
    return getattr(import_module(module_of(name)), entry.name)


def _require(name: str, kind: str) -> ast.FunctionDef:
    known = isinstance(name, str) and name.replace("-", "").isalnum() and name.islower()
    if known and (entry := _entry(name, kind)):
        return entry
    fault = f"is not for {KINDS[kind]}" if name in algorithms() else "does not exist"
    raise InputError(f"the algorithm {name!r} {fault}: choose from {', '.join(algorithms(kind))}")


@cache
def _entry(name: str, kind: str) -> ast.FunctionDef | None:
    path = FOLDER / f"{name.replace('-', '_')}.py"
    if not path.is_file():
        return None
    body = ast.parse(path.read_bytes(), str(path)).body
    functions = {node.name: node for node in body if isinstance(node, ast.FunctionDef)}
    return functions.get(f"solve_{kind}") or functions.get("solve")
