"""A module's top-level statements as they run: without comments, docstrings and annotations."""

import ast
import hashlib
import json
import re
import sys
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import asdict, dataclass
from importlib.util import resolve_name
from pathlib import Path

from minregret.core.files import write_atomically
from minregret.errors import InputError

# Parsing again would cost each job a quarter of a second. A launch makes this folder.
MEMO = Path(".minregret", "syntax")
_PARSER = hashlib.sha256(Path(__file__).read_bytes()).hexdigest(), sys.version
# In a dataclass these annotations decide what is a field.
_MEANINGFUL = re.compile(r"\b(ClassVar|InitVar|KW_ONLY)\b")


@dataclass(frozen=True, eq=False)
class Statement:
    text: str
    name: str | None = None  # the one that it defines or imports
    is_function: bool = False
    origin: str | None = None  # for an import, the dotted name that it brings in
    is_mentioned: bool = False  # for an import: its name occurs, if only in an annotation
    uses: Sequence[str] = ()  # dotted names, such as "np.linalg.norm"
    imports: Sequence[str] = ()  # those inside it


def statements(path: Path, package: str) -> tuple[Statement, ...]:
    """An import of several names becomes one statement for each."""
    source = path.read_bytes()
    key = hashlib.sha256(repr((source, package, _PARSER)).encode()).hexdigest()[:32]
    with suppress(OSError, ValueError, TypeError):
        stored = json.loads((MEMO / key).read_bytes())
        return tuple(Statement(**each) for each in stored)
    found = _parse(source, path, package)
    if MEMO.is_dir():
        with suppress(OSError):
            write_atomically(MEMO / key, json.dumps([asdict(each) for each in found]))
    return found


def _parse(source: bytes, path: Path, package: str) -> tuple[Statement, ...]:
    try:
        tree = ast.parse(source)
    except SyntaxError as error:
        raise InputError(f"syntax error: {error.msg}", path, error.lineno) from None
    pruner, found = _Pruner(), []
    body = pruner.visit(tree).body
    for node in body:
        if not isinstance(node, ast.Import | ast.ImportFrom):
            found.append(_statement(node, package))
            continue
        for name, origin in _bindings(node, package):
            if origin != "__future__.annotations":
                text, mentioned = f"import {origin} as {name}", name in pruner.names
                found.append(Statement(text, name, origin=origin, is_mentioned=mentioned))
    return tuple(found)


def _statement(node: ast.stmt, package: str) -> Statement:
    uses, imports, pending = set(), set[str](), list[ast.AST]([node])
    while pending:
        each = pending.pop()
        if isinstance(each, ast.Import | ast.ImportFrom):
            imports.update(origin for _, origin in _bindings(each, package))
        elif dotted := _dotted(each):
            uses.add(dotted)
        else:
            pending += ast.iter_child_nodes(each)
    name = getattr(node, "name", None)
    if isinstance(node, ast.Assign) and len(node.targets) == 1:
        name = _dotted(node.targets[0])
    is_function = isinstance(node, ast.FunctionDef)
    return Statement(ast.unparse(node), name, is_function, uses=tuple(uses), imports=tuple(imports))


def _dotted(node: ast.AST) -> str | None:
    if isinstance(node, ast.Attribute) and (owner := _dotted(node.value)):
        return f"{owner}.{node.attr}"
    return node.id if isinstance(node, ast.Name) else None


def _bindings(node: ast.Import | ast.ImportFrom, package: str) -> Iterator[tuple[str, str]]:
    for alias in node.names:
        if isinstance(node, ast.Import):
            yield alias.asname or alias.name, alias.name
            continue
        try:
            module = resolve_name("." * node.level + (node.module or ""), package)
        except ImportError:  # it fails when it runs, too
            module = node.module or ""
        yield alias.asname or alias.name, f"{module}.{alias.name}".removesuffix(".*")


class _Pruner(ast.NodeTransformer):
    """Removes what never runs. `names` are all that the module mentioned."""

    def __init__(self) -> None:
        self.names: set[str] = set()
        self._in_class = False

    def visit_Name(self, node: ast.Name) -> ast.AST:
        self.names.add(node.id)
        return node

    def visit_Expr(self, node: ast.Expr) -> ast.AST | None:
        return None if isinstance(node.value, ast.Constant) else self.generic_visit(node)

    def visit_JoinedStr(self, node: ast.JoinedStr) -> ast.AST:
        """Its parts as a tuple, since each version of Python spells an f-string in its own way."""
        parts = [each for each in node.values if getattr(each, "value", None) != ""]
        return ast.Tuple([ast.Constant(b"f"), *map(self.visit, parts)])

    def visit_FormattedValue(self, node: ast.FormattedValue) -> ast.AST:
        parts = node.value, ast.Constant(node.conversion), node.format_spec
        return ast.Tuple([self.visit(each) for each in parts if each])

    def visit_If(self, node: ast.If) -> ast.AST | list[ast.stmt]:
        self.generic_visit(node)
        for_checker = _dotted(node.test) in ("TYPE_CHECKING", "typing.TYPE_CHECKING")
        return node.orelse if for_checker else node

    def visit_arg(self, node: ast.arg) -> ast.AST:
        self.generic_visit(node)
        node.annotation = None
        return node

    def visit_FunctionDef(self, node: ast.FunctionDef) -> ast.AST:
        self._visit_scope(node)
        node.returns = None
        return node

    def visit_ClassDef(self, node: ast.ClassDef) -> ast.AST:
        self._visit_scope(node)
        return node

    def visit_AnnAssign(self, node: ast.AnnAssign) -> ast.AST | None:
        self.generic_visit(node)
        if self._in_class:
            marker = _MEANINGFUL.search(ast.unparse(node.annotation))
            node.annotation = ast.Constant(marker and marker[0])
            return node
        return node.value and ast.copy_location(ast.Assign([node.target], node.value), node)

    def _visit_scope(self, node: ast.AST) -> None:
        outer, self._in_class = self._in_class, isinstance(node, ast.ClassDef)
        self.generic_visit(node)
        self._in_class = outer
