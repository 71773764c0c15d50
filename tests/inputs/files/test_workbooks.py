import re
import zipfile
from pathlib import Path

import openpyxl
import pytest

import minregret

HEADER = ["tail", "head", "lower", "upper"]


def workbook(path, *rows):
    book = openpyxl.Workbook()
    book.active.append(["Notes"])
    sheet = book.create_sheet("data")
    for row in rows:
        sheet.append(row)
    book.save(path)
    return path


def test_arcs_on_the_second_sheet(tmp_path):
    header, arcs = (
        ["From", "To", "Lower", "Upper"],
        [[1, "a b", 1.125, 2], ["a\u00a0b", "007", 0, 1]],
    )
    problem = minregret.read(workbook(tmp_path / "arcs.xlsx", ["Roads"], [], header, *arcs))
    assert (problem.nodes, problem.lower.tolist()) == (("1", "a b", "007"), [1.125, 0])


def test_a_formula_that_was_never_calculated(tmp_path, save, samples):
    table = workbook(tmp_path / "costs.xlsx", ["variable", "lower", "upper"], ["a", 1, "=B2*2"])
    with pytest.raises(minregret.InputError, match=r"line 2: .* formula without .* cell C2"):
        minregret.read(save(samples["lp"]), intervals=table)


def rewritten(path, changes):
    """The workbook with some of its XML replaced, as another program would have saved it."""
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name).decode() for name in archive.namelist()}
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in parts.items():
            for pattern, new in changes.items():
                content = re.sub(pattern, new, content)
            archive.writestr(name, content)
    return path


def test_a_formulas_zero_counts_only_if_it_was_calculated(tmp_path):
    path = workbook(tmp_path / "arcs.xlsx", HEADER, ["a", "b", "=D2-4", 4])
    with pytest.raises(minregret.InputError, match="cell C2"):
        minregret.read(rewritten(path, {"<v ?/>|<v></v>": "<v>0</v>"}))
    assert minregret.read(rewritten(path, {'fullCalcOnLoad="1"': ""})).lower.tolist() == [0]


def test_a_last_row_of_nothing_but_formulas_is_not_lost(tmp_path):
    rows = ["a", "b", 1, 2], ["=B2", "=A2", "=C2", "=D2"]
    with pytest.raises(minregret.InputError, match="cell A3"):
        minregret.read(workbook(tmp_path / "arcs.xlsx", HEADER, *rows))


def test_totals_need_no_value(tmp_path):
    rows = ["a", "b", 1, 2], ["Total", None, "=SUM(C2:C2)", "=SUM(D2:D2)"]
    assert minregret.read(workbook(tmp_path / "arcs.xlsx", HEADER, *rows)).size == 1


@pytest.mark.parametrize("name", ["merged.ods", "merged.xls"])
def test_merged_tails_in_other_formats(name):
    problem = minregret.read(Path(__file__).parent / "workbooks" / name)
    assert [problem.nodes[tail] for tail in problem.tails] == ["dock"] * 3 + ["farm"] * 2 + ["inn"]
    assert problem.upper.tolist() == [12, 9, 22, 5, 17, 13]


def test_merged_headers_and_numbers(tmp_path):
    header = ["To", "From", "Minutes"], [None, None, "lower", "upper"]
    path = workbook(tmp_path / "arcs.xlsx", *header, ["b", "a", 3], ["c", None, 1, 2])
    book = openpyxl.load_workbook(path)
    for cells in ("A1:A2", "B1:B2", "C1:D1", "C3:D3", "B3:B4"):
        book["data"].merge_cells(cells)
    book.save(path)
    problem = minregret.read(path)
    assert (problem.nodes, problem.upper.tolist()) == (("a", "b", "c"), [3, 2])


def test_several_tables_need_a_choice(tmp_path, save, samples):
    book = openpyxl.load_workbook(path := workbook(tmp_path / "a.xlsx", HEADER, ["a", "b", 1, 2]))
    book.copy_worksheet(book["data"])["D2"] = 7
    costs = book.create_sheet("costs")
    costs.append(["variable", "lower", "upper"])
    costs.append(["a", 1, 5])
    book.save(path)
    with pytest.raises(minregret.InputError, match="'data', 'data Copy' may be the table"):
        minregret.read(path)
    with pytest.raises(minregret.InputError, match="no sheet 'winter'"):
        minregret.read(path, sheet="winter")
    assert minregret.read(path, sheet="data Copy").upper.tolist() == [7]
    assert minregret.read(save(samples["lp"]), intervals=path).upper[0] == 5
