"""Run every example of the solver's manual.

A block with a title is a file. A console block holds commands and their output, in which "..."
stands for any text. A pycon block is a doctest.
"""

import doctest
import inspect
import re
import shlex
import shutil
from pathlib import Path

import pytest

import minregret
from minregret import registry
from minregret.cli import main

ROOT = Path(__file__).resolve().parents[1]
BLOCK = re.compile(r'^```(\w*)(?: title="(.+?)")?\n(.*?)^```$', re.MULTILINE | re.DOTALL)


def page(name):
    return (ROOT / "docs" / f"{name}.md").read_text(encoding="utf-8")


def without_times(text):
    return re.sub(r" +\d+\.\d\d s$| +time$", " TIME", text, flags=re.MULTILINE)


def check_file(path, content):
    """A file that is shipped is shown as it is."""
    if not path.exists():
        path.write_text(content, encoding="utf-8")
    assert path.read_text(encoding="utf-8") == content


def check_console(block, capfd):
    for example in re.split(r"^\$ ", block, flags=re.MULTILINE)[1:]:
        line, _, expected = example.partition("\n")
        command, _, target = line.partition(" > ")
        program, *arguments = shlex.split(command)
        code = main(arguments)
        out, err = capfd.readouterr()
        assert (program, code) == ("minregret", 2 if "error:" in expected else 0), err
        if target:
            Path(target).write_text(out, encoding="utf-8")
        shown = without_times(err if target or code else out)
        checker = doctest.OutputChecker()
        assert checker.check_output(without_times(expected), shown, doctest.ELLIPSIS), shown


def check_python(block, names):
    test = doctest.DocTestParser().get_doctest(block, names, "example", None, 0)
    report = []
    outcome = doctest.DocTestRunner(verbose=False).run(test, out=report.append, clear_globs=False)
    assert outcome.attempted and not outcome.failed, "".join(report)
    names.update(test.globs)


@pytest.mark.parametrize(
    "name",
    [
        "guide",
        "commands",
        "formats",
        "api",
        "proofs",
        "numerics",
        "trees",
        "classics",
        "uncertainty",
    ],
)
def test_examples(name, tmp_path, monkeypatch, capfd):
    if "--plot compare.png" in page(name):
        pytest.importorskip("seaborn")
    shutil.copytree(ROOT / "resources/examples", tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    blocks, names = BLOCK.findall(page(name)), {}
    assert 2 * len(blocks) == page(name).count("```") > 0
    for language, title, content in blocks:
        if title:
            check_file(tmp_path / title, content)
        elif language == "console":
            check_console(content, capfd)
        else:
            check_python(content, names)


def described(heading):
    """Each name in the first column of a table, with the other cells of its row."""
    table = page("commands").partition(f"### {heading}")[2].partition("###")[0]
    rows = [line.strip("|").split(" | ") for line in table.splitlines() if line.startswith("| `")]
    return {
        name: (row, place) for row in rows for place, name in enumerate(row[0].split("`")[1::2])
    }


def test_the_algorithms_and_settings_are_the_registrys():
    assert set(described("Algorithms")) == set(registry.ALGORITHMS)
    assert set(described("Settings")) == set(registry.SETTINGS)
    for name, (row, place) in described("Settings").items():
        setting = registry.SETTINGS[name]
        default = setting.parse(row[1].split(", ")[place].strip("`"))
        assert (tuple(default) if isinstance(default, list) else default) == setting.default


@pytest.mark.parametrize(
    "name",
    [
        "from_cvxpy",
        "from_arrays",
        "from_arcs",
        "from_model",
        "selection",
        "assignment",
        "read",
        "solve",
        "frontier",
        "evaluate",
        "verify",
    ],
)
def test_signatures(name):
    signature = inspect.signature(getattr(minregret, name))
    bare = [each.replace(annotation=each.empty) for each in signature.parameters.values()]
    assert f"`{name}{inspect.Signature(bare)}`".replace("'", '"') in page("api")
