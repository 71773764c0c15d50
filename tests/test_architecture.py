"""The rules of docs/architecture.md, checked on the source."""

import ast
import re
from pathlib import Path

import pytest

from minregret.aliases import MOVED

PACKAGE = Path(__file__).resolve().parents[1] / "src" / "minregret"

# A part may import only from later lines.
LAYERS = """
    __main__
    cli
    benchmark
    study.jobs
    study.audit study.replay
    study.report
    study.tables study.figures
    study.analysis
    study.store
    study.design
    api verifying
    proofs
    modelling own
    formats runtime
    algorithms
    assignments paths selections spanning_trees
    classics mixed
    programs trees fixing
    proving
    search
    engine
    problems
    solvers
    registry
    settings result
    checker aliases arrays errors files limits study
"""
DEPTH = {part: n for n, line in enumerate(LAYERS.splitlines()) for part in line.split()}
TREES = {
    ".".join(path.relative_to(PACKAGE).with_suffix("").parts): ast.parse(path.read_bytes())
    for path in PACKAGE.rglob("*.py")
    if path != PACKAGE / "__init__.py"  # it only lists the public names
}


def part_of(module):
    words = module.split(".")
    return next((part for part in (".".join(words[:2]), words[0]) if part in DEPTH), None)


def imports_of(module):
    """Those inside functions and for type checkers too."""
    for node in ast.walk(TREES[module]):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert not node.level
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def importers(pattern):
    return {module for module in TREES if any(re.match(pattern, n) for n in imports_of(module))}


def test_imports_run_one_way():
    upwards = []
    for module in TREES:
        here = part_of(module)
        assert here, f"{module} has no place in LAYERS"
        for name in imports_of(module):
            there = name.startswith("minregret.") and part_of(name.removeprefix("minregret."))
            if there and there != here and DEPTH[there] <= DEPTH[here]:
                upwards.append(f"{module} imports {name}")
    assert not upwards


def test_no_module_imports_an_old_name():
    assert not importers(rf"minregret\.({'|'.join(map(re.escape, MOVED))})\b")


@pytest.mark.parametrize(
    ("library", "home"),
    [("pyscipopt|highspy", "solvers"), ("numba", "engine"), ("snakemake", None)],
)
def test_a_library_stays_in_its_part(library, home):
    assert set(map(part_of, importers(rf"({library})\b"))) == {home} - {None}


def test_the_checker_imports_nothing_else_of_ours():
    modules = [module for module in TREES if part_of(module) == "checker"]
    imported = {name for module in modules for name in imports_of(module)}
    ours = [name for name in imported if name.startswith("minregret")]
    assert ours and all(name.startswith("minregret.checker.") for name in ours)


def test_no_code_asks_which_kind_a_problem_is():
    asks = re.compile(r"isinstance\(.*(BinaryProgram|ShortestPathTree)|problem\.kind (==|in) ")
    found = [module for module, tree in TREES.items() if asks.search(ast.unparse(tree))]
    assert not [module for module in found if part_of(module) != "checker"]  # it trusts no method
