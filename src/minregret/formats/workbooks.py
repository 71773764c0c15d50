"""An .xlsx workbook as the CSV text of its table, so that a row's number is its line."""

import csv
import io
import re
import warnings
from pathlib import Path
from typing import Any

from minregret.errors import InputError
from minregret.formats.table import has_header
from minregret.formats.text import ZIP, composed, excerpt, read_bytes, text_of

UNCALCULATED = "formula without a saved value"


def read_table_text(path: Path, encoding: str | None) -> str:
    """As `read_text`, for a file that may also be a workbook."""
    data = read_bytes(path)
    if not (data.startswith(ZIP) and b"xl/workbook.xml" in data):
        return text_of(data, path, encoding)
    sheets = _sheets(data, path)
    tables = [name for name, text in sheets.items() if has_header(text, ())]
    if len(tables) > 1:
        others = ", ".join(map(excerpt, tables[1:]))
        warnings.warn(f"{path}: read the sheet {excerpt(tables[0])}, not {others}", stacklevel=2)
    filled = [name for name, text in sheets.items() if text.strip(',\n"')]
    if not filled:
        raise InputError("the workbook is empty", path)
    return composed(sheets[(tables or filled)[0]])


def _sheets(data: bytes, path: Path) -> dict[str, str]:
    import openpyxl

    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions
            values, formulas = (
                openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=calculated)
                for calculated in (True, False)
            )
            shown = [each for each in values.worksheets if each.sheet_state == "visible"]
            return {sheet.title: _as_csv(sheet, formulas[sheet.title]) for sheet in shown}
    except Exception as error:  # openpyxl passes on whatever its parsers raise
        raise InputError(f"the workbook is damaged ({excerpt(str(error))})", path) from None


def _as_csv(*views: Any) -> str:
    stream = io.StringIO()
    writer = csv.writer(stream, lineterminator="\n")
    for view in views:
        view.reset_dimensions()  # some programs state too few rows
    for values, formulas in zip(*(view.iter_rows(values_only=True) for view in views), strict=True):
        writer.writerow(map(_cell, values, formulas))
    return stream.getvalue()


def _cell(value: object, formula: object) -> str:
    if value is None:
        return "" if formula is None else UNCALCULATED
    if not isinstance(value, float):
        return re.sub(r"[\r\n]+", " ", str(value))
    text = f"{value:.15g}"  # the digits that a spreadsheet keeps
    return text + "0" * bool(re.search(r"\.\d{3}$", text))  # 1.250 could pass for 1250
