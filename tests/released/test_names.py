"""A program written against commit b04b171 finds every module, name and argument that it had."""

import json
import subprocess
import sys
from functools import reduce
from importlib import import_module
from inspect import Parameter, signature
from pathlib import Path

import pytest

from minregret.aliases import MOVED

# In "f(a b= * c=)", "=" marks a default, and "*" starts the keyword-only parameters.
NAMES = json.loads((Path(__file__).parent / "files" / "names.json").read_text())


def check_call(function, released):
    positional, _, keywords = (part.split() for part in released.partition("*"))
    now = signature(function).parameters
    by_position = [name for name, each in now.items() if each.kind is each.POSITIONAL_OR_KEYWORD]
    assert by_position[: len(positional)] == [name.rstrip("=") for name in positional]
    assert {name.rstrip("=") for name in keywords} <= set(now)
    starred = (Parameter.VAR_POSITIONAL, Parameter.VAR_KEYWORD)
    required = {n for n, p in now.items() if p.default is p.empty and p.kind not in starred}
    assert required <= {*positional, *keywords}


@pytest.mark.parametrize("name", NAMES)
def test_the_module_has_its_names_and_takes_the_same_calls(name):
    module = import_module(name)
    for entry in NAMES[name]:
        path, is_function, parameters = entry.removesuffix(")").partition("(")
        found = reduce(getattr, path.split("."), module)
        if is_function:
            check_call(found, parameters)


def test_a_module_that_moved_is_the_same_object():
    moved = {old: new for old, new in MOVED.items() if len(new.split()) == 1}
    assert {f"minregret.{old}" for old in MOVED} <= set(NAMES)
    for old, new in moved.items():
        module = import_module(f"minregret.{old}")
        assert module is import_module(f"minregret.{new}")
        assert module.__spec__.name == f"minregret.{new}"


def test_an_old_name_still_runs_as_a_program():
    code = "import runpy, sys; print(runpy.run_module(sys.argv[1], run_name='__main__')['__doc__'])"
    command = [sys.executable, "-c", code, "minregret.oracles.structured"]
    assert "compile" in subprocess.check_output(command, text=True)
