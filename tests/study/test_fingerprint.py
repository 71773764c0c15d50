import json
from itertools import count

import pytest

from minregret import InputError
from minregret.study import fingerprint, machine
from minregret.study.jobs.__main__ import main

MODULES = {
    "job": """
from typing import TYPE_CHECKING
import numpy
from . import near
from minregret.deep.leaf import VALUE
if TYPE_CHECKING:
    from minregret import for_types

def solve_program(search):
    from minregret import for_programs

def solve_tree(search):
    import minregret.for_trees
""",
    "near": "from minregret import job",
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
    "name", ["near.py", "deep/__init__.py", "deep/leaf.py", "deep/page.jinja", "for_programs.py"]
)
def test_what_a_job_runs_counts(digest_with, name):
    assert digest_with(name, "VALUE = 2") != digest_with()


@pytest.mark.parametrize(
    ("name", "text"),
    [
        *((name, "A = 2") for name in ("unused.py", "for_types.py", "for_trees.py", "__init__.py")),
        ("deep/leaf.py", '"""About."""\n\nVALUE = (\n    1  # one\n)\n'),
        ("job.py", MODULES["job"] + "    return 'another tree'\n"),
    ],
)
def test_nothing_else_counts(digest_with, name, text):
    assert digest_with(name, text) == digest_with()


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
        main("certify", task, "0" * 16, str(tmp_path / "instance"))
