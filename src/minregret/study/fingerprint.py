"""A digest of the code that a job runs, since Snakemake does not see imported modules.

It covers the syntax trees of the job's modules and of all that they import from this package,
and the versions of the libraries that those import. Comments, docstrings and layout do not count.
"""

import ast
import hashlib
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from importlib.util import resolve_name
from pathlib import Path
from typing import Any

from minregret import catalogue
from minregret.errors import InputError
from minregret.study.machine import library_versions

SOURCES = Path(__file__).parents[2]
PACKAGE = "minregret"
TEMPLATES = (".jinja", ".css")


def job_fingerprint(job: str, task: Mapping[str, Any]) -> str:
    """Algorithms and oracles are loaded by name, so the task says which of them count."""
    roots = [f"{PACKAGE}.study.jobs.{job}"]
    kind = task["kind"] if job in ("solve", "certify") else None
    if kind:
        roots.append(f"{PACKAGE}.oracles.{kind}")
    if task.get("worst_case_time_limit"):
        roots.append(f"{PACKAGE}.oracles.worst_case")
    if job == "solve":
        names = [task["algorithm"], *task["settings"].values()]
        roots += [catalogue.module_of(n) for n in names if isinstance(n, str) and n[:1].isalpha()]
    return fingerprint(tuple(roots), kind)


@cache
def fingerprint(roots: tuple[str, ...], kind: str | None = None, sources: Path = SOURCES) -> str:
    modules = closure(roots, kind, sources)
    imported = {name.partition(".")[0] for module in modules.values() for name in module.imports}
    parts = [(name, module.digest) for name, module in modules.items()]
    parts += library_versions(imported).items()
    return hashlib.sha256(repr(sorted(parts)).encode()).hexdigest()[:16]


@dataclass(frozen=True)
class Module:
    digest: str
    imports: frozenset[str]  # may also name functions and other packages


def closure(roots: Iterable[str], kind: str | None, sources: Path = SOURCES) -> dict[str, Module]:
    """The modules of this package that `roots` can run on one kind of problem."""
    found: dict[str, Module] = {}
    pending = list(roots)
    while pending:
        name = pending.pop()
        # The top level only lists the public names, and a new version number must rerun nothing.
        if name in found or not name.startswith(f"{PACKAGE}."):
            continue
        if module := _module(name, kind, sources):
            found[name] = module
            pending += [*module.imports, name.rpartition(".")[0]]
    return found


@cache
def _module(name: str, kind: str | None, sources: Path) -> Module | None:
    base = sources.joinpath(*name.split("."))
    is_package = (base / "__init__.py").is_file()
    path = base / "__init__.py" if is_package else base.with_suffix(".py")
    # The names must match exactly: where case is ignored, the class Master would find master.py.
    if not path.is_file() or not (is_package or path in path.parent.iterdir()):
        return None
    try:
        tree = _Pruner(kind).visit(ast.parse(path.read_bytes()))
    except SyntaxError as error:
        raise InputError(f"syntax error: {error.msg}", path, error.lineno) from None
    digest = hashlib.sha256(ast.unparse(tree).encode())
    if is_package:
        for template in sorted(base.iterdir()):
            if template.suffix in TEMPLATES:
                digest.update(template.read_bytes())
    package = name if is_package else name.rpartition(".")[0]
    return Module(digest.hexdigest(), frozenset(_imports(tree, package)))


def _imports(tree: ast.AST, package: str) -> Iterator[str]:
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            module = resolve_name("." * node.level + (node.module or ""), package)
            yield module
            yield from (f"{module}.{alias.name}" for alias in node.names)


class _Pruner(ast.NodeTransformer):
    """Removes what never runs."""

    def __init__(self, kind: str | None) -> None:
        self._other_kinds = {f"solve_{each}" for each in catalogue.KINDS if kind and each != kind}

    def visit_Expr(self, node: ast.Expr) -> ast.AST | None:
        return None if isinstance(node.value, ast.Constant) else node

    def visit_If(self, node: ast.If) -> ast.AST | list[ast.stmt]:
        self.generic_visit(node)
        for_checker = ast.unparse(node.test) in ("TYPE_CHECKING", "typing.TYPE_CHECKING")
        return node.orelse if for_checker else node

    def visit_FunctionDef(self, node: ast.FunctionDef) -> ast.AST | None:
        return None if node.name in self._other_kinds else self.generic_visit(node)
