"""A workbook as the CSV text of its table, so that a row's number is its line."""

import csv
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

from minregret.errors import InputError
from minregret.inputs.files.table import UNCALCULATED, Columns, has_header
from minregret.inputs.files.text import OLD_WORKBOOK, ZIP, composed, excerpt, read_bytes, text_of

_Grid = list[list[Any]]
_Range = tuple[tuple[int, int], tuple[int, int]]  # the row and column of its first and last cell
_XLSX, _XLSB, _ODS = "xl/workbook.xml", "xl/workbook.bin", "content.xml"
_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"


def read_table_text(
    path: Path, encoding: str | None, columns: Columns, sheet: str | None = None
) -> str:
    """As `read_text`. Of a workbook it reads `sheet`, or the one whose header has the `columns`."""
    data = read_bytes(path)
    is_zipped = data.startswith(ZIP) and any(part.encode() in data for part in (_XLSX, _XLSB, _ODS))
    if not is_zipped and not data.startswith(OLD_WORKBOOK):
        if sheet is not None:
            raise InputError("--sheet is for a workbook, and this is none", path)
        return text_of(data, path, encoding)
    try:
        sheets = dict(_sheets(data, sheet))
    except Exception as error:  # the libraries pass on whatever their parsers raise
        cause = f"the workbook is damaged or has a password ({excerpt(str(error))})"
        raise InputError(cause, path) from None
    filled = {name: text for name, text in sheets.items() if text.strip(',\n"')}
    if sheet is not None and not sheets:
        raise InputError(f"the workbook has no sheet {excerpt(str(sheet))}", path)
    if not filled:
        raise InputError(f"the {'workbook' if sheet is None else 'sheet'} is empty", path)
    tables = {
        name: text for name, text in filled.items() if has_header(text, replace(columns, keys=()))
    }
    tables = {name: text for name, text in tables.items() if has_header(text, columns)} or tables
    if len(texts := set((tables or filled).values())) > 1:
        names = ", ".join(excerpt(name, 31) for name in islice(tables or filled, 8))
        raise InputError(f"each of the sheets {names} may be the table: give --sheet", path)
    return composed(texts.pop())


def _sheets(data: bytes, only: str | None) -> Iterator[tuple[str, str]]:
    """The name and the text of the sheet `only`, or of each visible one."""
    import python_calamine as calamine

    book = calamine.load_workbook(io.BytesIO(data))
    archive = zipfile.ZipFile(io.BytesIO(data)) if data.startswith(ZIP) else None
    parts = archive.namelist() if archive else []
    merged = _merged_in_ods(archive.read(_ODS)) if archive and _ODS in parts else {}
    for each in book.sheets_metadata:
        is_shown = each.visible == calamine.SheetVisibleEnum.Visible
        is_wanted = is_shown if only is None else each.name == only
        if is_wanted and each.typ == calamine.SheetTypeEnum.WorkSheet:
            sheet = book.get_sheet_by_name(each.name)
            grid: _Grid = sheet.to_python(skip_empty_area=False)
            if archive and _XLSX in parts:
                _mark_uncalculated(grid, list(_formulas(data, each.name)), archive.read(_XLSX))
            _fill_merged(grid, sheet.merged_cell_ranges or merged.get(each.name, []))
            stream = io.StringIO()
            csv.writer(stream, lineterminator="\n").writerows(map(_text, row) for row in grid)
            yield each.name, stream.getvalue()


def _formulas(data: bytes, name: str) -> Iterator[Any]:
    """The cells of an .xlsx sheet that hold a formula, which calamine does not tell."""
    import openpyxl

    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # about styles and extensions
        sheet = openpyxl.load_workbook(io.BytesIO(data), read_only=True)[name]
        sheet.reset_dimensions()  # some programs state too few rows
        yield from (cell for row in sheet.iter_rows() for cell in row if cell.data_type == "f")


def _mark_uncalculated(grid: _Grid, formulas: list[Any], settings: bytes) -> None:
    """Put `UNCALCULATED` in the cells whose formula was never calculated.

    A library that cannot calculate saves no value for a formula, or saves 0 and asks for a
    recalculation on loading.
    """
    for cell in formulas:
        grid.extend([] for _ in range(cell.row - len(grid)))
        grid[cell.row - 1] += [""] * (cell.column - len(grid[cell.row - 1]))
    values = [grid[cell.row - 1][cell.column - 1] for cell in formulas]
    is_requested = re.search(rb"fullCalcOnLoad=.(1|true)", settings)
    if is_requested or set(values) <= {""}:
        for cell, value in zip(formulas, values, strict=True):
            if value in ("", 0):
                grid[cell.row - 1][cell.column - 1] = f"{UNCALCULATED} {cell.coordinate}"


def _merged_in_ods(content: bytes) -> dict[str, list[_Range]]:
    """The merged ranges of each sheet, which calamine tells only for Excel's formats."""

    def count(element: ElementTree.Element, what: str) -> int:
        return max(1, int(element.get(f"{_TABLE}number-{what}", 1)))

    ranges: dict[str, list[_Range]] = {}
    for table in ElementTree.fromstring(content).iter(f"{_TABLE}table"):
        top, found = 0, ranges.setdefault(table.get(f"{_TABLE}name", ""), [])
        for row in table.iter(f"{_TABLE}table-row"):
            left = 0
            for cell in row:
                height, width = count(cell, "rows-spanned"), count(cell, "columns-spanned")
                if height * width > 1:
                    found.append(((top, left), (top + height - 1, left + width - 1)))
                left += count(cell, "columns-repeated")
            top += count(row, "rows-repeated")
    return ranges


def _fill_merged(grid: _Grid, ranges: list[_Range]) -> None:
    """A merged cell counts in each of its rows, and a number also in each of its columns."""
    for (top, left), (bottom, right) in ranges:
        if top >= len(grid) or left >= len(grid[top]) or (value := grid[top][left]) == "":
            continue
        end = left + 1 if isinstance(value, str) else right + 1
        for row in grid[top : bottom + 1]:
            is_first = row is grid[top]
            if not is_first and row[left : left + 1] != [""]:
                break  # pandas overstates the ranges of an .ods
            if any(cell != "" for cell in row):
                row[left:end] = [value if cell == "" else cell for cell in row[left:end]]


def _text(value: object) -> str:
    if not isinstance(value, float):
        return re.sub(r"[\r\n]+", " ", str(value))
    text = f"{value:.15g}"  # the digits that a spreadsheet keeps
    return text + "0" * bool(re.search(r"\.\d{3}$", text))  # 1.250 could pass for 1250
