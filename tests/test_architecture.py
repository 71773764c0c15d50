"""The rules of docs/architecture.md, checked on the source."""

import ast
import re
from pathlib import Path

import pytest

PACKAGE = Path(__file__).resolve().parents[1] / "src" / "minregret"
PAGE = (PACKAGE.parents[1] / "docs" / "architecture.md").read_text(encoding="utf-8")

# The first column of the page's first table. A room may import only from later rows.
FLOORS = re.findall(r"(?m)^\| (`.*?) \|", PAGE.split("\n## ")[1])
DEPTH = {
    room.removesuffix(".py").strip("/").replace("/", "."): n
    for n, floor in enumerate(FLOORS)
    for room in re.findall("`(.*?)`", floor)
}
TREES = {
    ".".join(path.relative_to(PACKAGE).with_suffix("").parts): ast.parse(path.read_bytes())
    for path in PACKAGE.rglob("*.py")
    if path.parent != PACKAGE or not path.stem.startswith("__")  # those only list and start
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
        assert here or not list(imports_of(module)), f"{module} has no row in the table"
        for name in imports_of(module):
            there = name.startswith("minregret.") and part_of(name.removeprefix("minregret."))
            if there and there != here and DEPTH[there] <= DEPTH[here]:
                upwards.append(f"{module} imports {name}")
    assert not upwards


def test_the_whole_house_fits_in_one_listing():
    rooms = {module.split(".")[0] for module in TREES}
    assert rooms == {room.split(".")[0] for room in DEPTH} and len(rooms) <= 20


def test_every_file_that_the_page_names_exists():
    places = (PACKAGE, PACKAGE.parents[1])
    for name in re.findall(r"`([\w/]+(?:/|\.py|\.smk))`", PAGE):
        assert any((place / name).exists() for place in places), name


@pytest.mark.parametrize(
    ("library", "home"),
    [("pyscipopt|highspy", "solvers"), ("numba", "engine"), ("snakemake", None)],
)
def test_a_library_stays_in_its_part(library, home):
    assert set(map(part_of, importers(rf"({library})\b"))) == {home} - {None}


def test_the_checker_imports_nothing_else_of_ours():
    modules = [module for module in TREES if part_of(module) == "proofs.check"]
    imported = {name for module in modules for name in imports_of(module)}
    ours = [name for name in imported if name.startswith("minregret")]
    assert ours and all(name.startswith("minregret.proofs.check.") for name in ours)


def test_no_code_asks_which_kind_a_problem_is():
    asks = re.compile(r"isinstance\(.*(BinaryProgram|ShortestPathTree)|problem\.kind (==|in) ")
    found = [module for module, tree in TREES.items() if asks.search(ast.unparse(tree))]
    assert not [module for module in found if part_of(module) != "proofs.check"]
