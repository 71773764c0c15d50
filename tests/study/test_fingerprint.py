import json
import sys
from dataclasses import replace
from itertools import count

import numpy as np
import pytest
from enumeration import random_program
from other_kinds import MAKERS
from questions import case_of

from minregret import InputError, registry, settings
from minregret.core.limits import Deadline
from minregret.core.scaling import normalise
from minregret.registry import oracle_for
from minregret.search import Search
from minregret.study.design.generators import random_graph
from minregret.study.jobs.__main__ import main
from minregret.study.store import fingerprint, machine, syntax

RNG = np.random.default_rng(0)
MODULES = {
    "job": """
from typing import TYPE_CHECKING
import numpy
from . import near
from minregret.deep.leaf import VALUE
from minregret.lender import Lent
from minregret.for_trees_too import grow
import beside
if TYPE_CHECKING:
    from minregret import for_types

def solve_program(search):
    from minregret import for_programs
    return Lent()

def solve_tree(search):
    import minregret.for_trees
    grow()
""",
    "near": "from minregret import job",
    "lender": "from minregret.owner import Lent\ndef take(one: Lent): pass",
    "owner": "class Lent:\n    size: int = 1",
    "../beside": "",
    "for_trees_too": "",
    "deep/__init__": "",
    "deep/leaf": "VALUE = 1",
    **dict.fromkeys(["__init__", "for_types", "for_programs", "for_trees", "unused"], ""),
}


@pytest.fixture
def digest_with(tmp_path):
    """The fingerprint of `job` on programs, with one file replaced."""
    numbers = count()

    def digest(name="unused.py", text=""):
        sources = tmp_path / str(next(numbers))
        for file, content in ({f"{m}.py": t for m, t in MODULES.items()} | {name: text}).items():
            (sources / "minregret" / file).parent.mkdir(parents=True, exist_ok=True)
            (sources / "minregret" / file).write_text(content)
        return fingerprint.fingerprint(("minregret.job",), "program", sources)

    return digest


@pytest.mark.parametrize(
    "name",
    [
        *("near.py", "deep/__init__.py", "deep/leaf.py", "deep/page.jinja", "for_programs.py"),
        "owner.py",  # through a module that only annotates with it
        "../beside.py",  # a user's own
    ],
)
def test_what_a_job_runs_counts(digest_with, name):
    assert digest_with(name, "VALUE = 2") != digest_with()


@pytest.mark.parametrize(
    ("name", "text"),
    [
        *((name, "A = 2") for name in ("unused.py", "for_types.py", "for_trees.py", "__init__.py")),
        ("for_trees_too.py", "A = 2"),
        ("deep/leaf.py", "from minregret.unused import Count\nVALUE: Count = 1"),
        ("owner.py", "class Lent:\n    size: float = 1"),
        ("lender.py", "from minregret.owner import Lent\ndef take(one: list[Lent]) -> None: pass"),
        ("deep/leaf.py", '"""About."""\n\nVALUE = (\n    1  # one\n)\n'),
        ("job.py", MODULES["job"] + "    return 'another tree'\n"),
    ],
)
def test_nothing_else_counts(digest_with, name, text):
    assert digest_with(name, text) == digest_with()


@pytest.mark.parametrize("field", ["size = 1", "size: ClassVar[int] = 1"])
def test_an_annotation_that_decides_what_is_a_field_counts(digest_with, field):
    assert digest_with("owner.py", f"class Lent:\n    {field}") != digest_with()


def test_each_part_of_an_f_string_counts_and_its_text_is_the_same_in_every_python(tmp_path):
    def text(source):
        (tmp_path / "a.py").write_text(source)
        return syntax.statements(tmp_path / "a.py", "")[0].text

    sources = ("f'{a}'", "f'{b}'", "f'{a!r}'", "f'{a:3}'", "f'{a:{b}}'", "f'x{a}'", "'{a}'")
    assert len({text(f"A = {each}") for each in sources}) == len(sources)
    assert text("""A = f"{a['k']:{b}}." """) == "A = (b'f', (a['k'], -1, (b'f', (b, -1))), '.')"


def test_a_default_counts_only_where_code_reads_it(monkeypatch):
    def digests():
        fingerprint.fingerprint.cache_clear()
        tasks = ({"algorithm": a, "kind": "tree", "settings": {}} for a in ("vnd", "am"))
        return [fingerprint.job_fingerprint("solve", task) for task in tasks]

    vnd, am = digests()
    other = replace(settings.VND_NEIGHBOURHOODS, default=(3,))
    monkeypatch.setattr(settings, "VND_NEIGHBOURHOODS", other)
    changed = digests()
    fingerprint.fingerprint.cache_clear()
    assert (changed[0] != vnd, changed[1] == am) == (True, True)


@pytest.mark.usefixtures("without_enumeration")
@pytest.mark.parametrize("kind", registry.KINDS)
def test_a_solve_counts_every_module_that_it_runs_and_none_that_faces_people(kind, monkeypatch):
    """Python's profiler is the independent witness."""
    problem = {
        "program": random_program(2, size=12),
        "tree": random_graph(12, 0.5, 0.9, RNG),
        "amounts": case_of("amounts", "intervals", 0).problem,
    }.get(kind) or MAKERS[kind](0)
    closures, closure = [], fingerprint.closure
    monkeypatch.setattr(fingerprint, "fingerprint", lambda *a: closures.append(closure(*a)))
    for name in registry.algorithms(kind):
        fingerprint.job_fingerprint("solve", {"algorithm": name, "kind": kind, "settings": {}})
        counted, ran = set(closures[-1]), modules_run(name, problem)
        second_step = {"minregret.algorithms.bld"} if name.startswith("fo-") else set()
        assert registry.module_of(name) in ran
        assert ran - fingerprint.PASSIVE - second_step <= counted
        assert not [m for m in counted if m.split(".")[1] in ("api", "cli", "answers", "inputs")]


def modules_run(name, problem):
    problem = normalise(problem)[0]
    algorithm, create_oracle, ran = registry.load(name, problem.kind), oracle_for(problem), set()

    def note(frame, event, argument):
        if frame.f_code.co_name != "<module>":
            ran.add(frame.f_globals.get("__name__") or "")

    sys.setprofile(note)
    try:
        algorithm(Search(problem, create_oracle(), Deadline()))
    finally:
        sys.setprofile(None)
    return {module for module in ran if module.startswith("minregret.")}


def test_the_version_of_an_imported_library_counts(digest_with, monkeypatch):
    before, version = digest_with(), machine.metadata.version
    monkeypatch.setattr(machine.metadata, "version", lambda n: version(n) + "1" * (n != "numpy"))
    assert digest_with() == before
    monkeypatch.setattr(machine.metadata, "version", lambda name: "99")
    assert digest_with() != before


def test_a_syntax_error_names_its_place(digest_with):
    with pytest.raises(InputError, match=r"near.py, line 2: syntax error"):
        digest_with("near.py", "\ndef (")


def test_a_module_that_a_setting_names_counts():
    def digest(step):
        task = {"algorithm": "fo-sba", "kind": "program", "settings": {"fo_second_step": step}}
        return fingerprint.job_fingerprint("solve", task)

    assert len({digest("bld"), digest("eb"), digest("no-module")}) == 3


def test_a_job_refuses_code_that_was_not_planned(tmp_path):
    task = json.dumps({"kind": "tree", "time_limit": 1})
    with pytest.raises(InputError, match="has changed since the run was planned"):
        main("certify", task, "0" * 16, "{}", str(tmp_path / "instance"))


@pytest.mark.parametrize(
    ("text", "reached"),
    [
        ("from minregret.algorithms.exact import solve", "kinds.program.compiled_search"),
        (
            "from minregret.algorithms import fo_lr\nsolve_program = fo_lr.solve_program",
            "kinds.program.relaxation",
        ),
        (
            "from minregret.algorithms.sba import solve\ndef solve_tree(s): solve(s)",
            "algorithms.sba",
        ),
        ("import minregret.search\ndef solve(s): minregret.evaluate(s.problem, 0)", "api"),
        (
            "from minregret import settings as s\nA = s.IDS_ITERATIONS.default",
            "settings.IDS_ITERATIONS.default",
        ),
    ],
)
def test_what_a_users_algorithm_reaches_counts(text, reached, tmp_path, monkeypatch):
    (tmp_path / "mine.py").write_text(text)
    closures, closure, locate = [], fingerprint.closure, fingerprint._locate
    mine = {"minregret.algorithms.mine": tmp_path / "mine.py"}
    monkeypatch.setattr(registry, "added_modules", lambda: ["mine"])
    monkeypatch.setattr(
        fingerprint, "_locate", lambda name, where: mine.get(name) or locate(name, where)
    )
    monkeypatch.setattr(fingerprint, "fingerprint", lambda *a: closures.append(closure(*a)))
    fingerprint.job_fingerprint("solve", {"algorithm": "mine", "kind": "program", "settings": {}})
    (modules,) = closures
    assert f"minregret.{reached}" in {*modules, *modules["minregret.algorithms.mine"].imports}


def test_a_familys_label_counts_for_tables_and_not_for_solves(monkeypatch):
    def digests():
        fingerprint.fingerprint.cache_clear()
        table = {"entry": "minregret.study.tables.thesis:TABLE_6_01"}
        solve = {"algorithm": "am", "kind": "tree", "settings": {}}
        return [fingerprint.job_fingerprint(*job) for job in (("table", table), ("solve", solve))]

    table, solve = digests()
    monkeypatch.setitem(registry.FAMILIES, "orlib", replace(registry.FAMILIES["orlib"], label="x"))
    changed = digests()
    fingerprint.fingerprint.cache_clear()
    assert (changed[0] != table, changed[1] == solve) == (True, True)


def test_the_memo_of_parsed_files_changes_no_fingerprint(digest_with, tmp_path, monkeypatch):
    plain = digest_with(), digest_with("near.py", "A = 2")
    monkeypatch.chdir(tmp_path)
    syntax.MEMO.mkdir(parents=True)
    for _ in range(2):
        assert (digest_with(), digest_with("near.py", "A = 2")) == plain
    next(syntax.MEMO.iterdir()).write_text("[{")
    assert digest_with() == plain[0]
