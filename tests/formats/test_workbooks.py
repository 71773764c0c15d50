import openpyxl
import pytest

import minregret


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
