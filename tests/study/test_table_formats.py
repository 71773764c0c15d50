"""The table files: that they all exist, that LaTeX compiles, and that names stay text."""

import csv
import shutil
import subprocess
import sys
from dataclasses import replace

import pytest
from study.made_up import (
    CONFIG,
    HOSTILE_FAMILY,
    HOSTILE_INSTANCE,
    dataset,
    own_dataset,
    stopped,
    thesis_runs,
    without_result,
)

from minregret.study.design.outputs import figure_files, table_files
from minregret.study.tables import write_tables

needs_latex = pytest.mark.skipif(
    not (shutil.which("pdflatex") and shutil.which("pdftotext")),
    reason="needs pdflatex and pdftotext",
)
SPOILERS = (
    stopped,
    without_result,
    lambda run: without_result(run, "memory_limit"),
    lambda run: replace(run, certified=False),
    lambda run: replace(run, stand_in=True, reduced=True),
)


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    """Every mark and a long table, under hostile names. The layered family has no runs."""
    runs = [run for run in thesis_runs(replicates=1) if run.family != "layered"]
    for index in range(0, len(runs), 11):
        runs[index] = SPOILERS[index % len(SPOILERS)](runs[index])
    own = own_dataset(HOSTILE_FAMILY, "program", [HOSTILE_INSTANCE, *map(str, range(100))])
    data = dataset([*runs, *own.runs], own_families=own.config["own_families"])
    folder = tmp_path_factory.mktemp("results") / "tables"
    write_tables(data, folder)
    return data, folder


def one(folder, pattern):
    (path,) = folder.glob(pattern)
    return path


def typeset(source, folder):
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape"]
    command += ["-jobname=out", f"-output-directory={folder}", source.name]
    done = subprocess.run(command, cwd=source.parent, capture_output=True, timeout=120)
    log = done.stdout.decode(errors="replace")
    assert done.returncode == 0, log[-2000:]
    assert "Float too large" not in log and "Overfull" not in log, log[-2000:]
    return subprocess.check_output(["pdftotext", "-layout", folder / "out.pdf", "-"], text=True)


def test_exactly_the_promised_files_are_written(study):
    data, folder = study
    written = [path.relative_to(folder) for path in folder.parent.rglob("*") if path.is_file()]
    assert sorted(map(str, written)) == sorted(table_files(data.config))


def test_names_that_differ_only_in_odd_characters_get_different_files():
    own = {name: {"kind": "tree"} for name in ("a b", "a_b", "a/b")}
    files = figure_files(CONFIG | {"own_families": own})
    assert len(set(files)) == len(files)


def test_planning_the_outputs_loads_no_heavy_library():
    code = "import sys, minregret.study.design.outputs, minregret.answers.styles"
    code += "; print(*sys.modules)"
    modules = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"numpy", "pandas", "matplotlib", "scipy"} & set(modules)


def test_every_csv_is_rectangular_and_holds_no_formula_or_nan(study):
    for path in study[1].glob("*.csv"):
        heading, *rows = csv.reader(path.read_text(encoding="utf-8").splitlines())
        assert {len(row) for row in rows} == {len(heading)}
        for text in [*heading, *(text for row in rows for text in row)]:
            assert text == "-" or not text.startswith(tuple("=+-@"))
            assert not {"nan", "inf", "None"} & set(text.split())


def test_a_csv_keeps_names_and_explains_its_marks(study):
    def rows(pattern):
        return list(csv.DictReader(one(study[1], pattern).read_text("utf-8").splitlines()))

    assert rows("instances_*.csv")[-1]["instance"] == "'" + HOSTILE_INSTANCE.replace("\n", " ")
    assert any("stand-in data" in row["notes"] for row in rows("table_6_01.csv"))
    assert "no algorithm on the Layered family" in rows("table_6_09.csv")[0]["notes"]


def test_markdown_keeps_names_as_text(study):
    text = one(study[1], "instances_*.md").read_text(encoding="utf-8")
    assert r"&lt;script\>alert(1)&lt;/script\> ../a\|b \*c\* \\input{x}" in text
    assert r"\[a\](b)" in text and "<" not in text
    lines = [line.replace(r"\|", "") for line in text.splitlines() if line.startswith("|")]
    assert len(lines) == 103 and len({line.count("|") for line in lines}) == 1


@needs_latex
def test_a_latex_file_compiles_alone_and_keeps_names_as_text(study, tmp_path):
    text = " ".join(typeset(one(study[1], "instances_*.tex"), tmp_path).split())
    assert "<script>alert(1)</script>" in text
    assert r"[a](b) \end{table}" in text and "--(U+5B57)" in text
    assert " 99 1000 " in text


@needs_latex
def test_every_latex_file_compiles_inside_a_paper(study, tmp_path):
    files = [shutil.copy(path, tmp_path) and path.name for path in sorted(study[1].glob("*.tex"))]
    body = "\n".join(rf"\input{{{name}}}\clearpage" for name in files)
    paper = tmp_path / "paper.tex"
    paper.write_text(
        r"\documentclass{article}\usepackage{booktabs,graphicx}\begin{document}"
        + f"\n{body}\nThe end."
        + r"\end{document}"
    )
    text = typeset(paper, tmp_path)
    assert all(f"Table 6.{number}." in text for number in range(1, 15))
    assert "The end." in text
