"""The brief as a workbook: one sheet to read, and one with all items to sort and filter."""

import io
import math
from collections.abc import Sequence
from typing import Any

from openpyxl import Workbook
from openpyxl.drawing.image import Image
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter

from minregret.answers import layout
from minregret.answers.blocks import Block, Cell, Entries, Paragraph, Table
from minregret.answers.handover.brief import Section
from minregret.answers.handover.charts import DPI, Chart

WIDTHS = (22, 16, 16, 22, 24)  # of the first sheet's columns, in characters
LINE_POINTS, SCREEN_DPI = 15, 96
MARKED = PatternFill("solid", fgColor="E3F0F8")


def whole(title: str, sections: Sequence[Section]) -> bytes:
    book, (*story, items) = Workbook(), sections
    first = _Sheet(book.active, "Plan", WIDTHS)
    first.write([title], size=16, bold=True)
    for section in story:
        first.row += 1
        first.write([section.title], size=13, bold=True, color="0072B2")
        for part in section.parts:
            first.add(part)
    words, table = items.parts
    assert isinstance(table, Table)
    lengths = zip(table.header, *table.texts, strict=True)
    widths = [min(50, max(12, 5 + max(map(len, column)))) for column in lengths]
    second = _Sheet(book.create_sheet(), items.title, widths)
    second.add(words)
    second.add_list(table)
    book.save(stream := io.BytesIO())
    return stream.getvalue()


class _Sheet:
    def __init__(self, sheet: Any, title: str, widths: Sequence[int]) -> None:
        self._sheet, self._widths, self.row = sheet, widths, 1
        sheet.title, sheet.sheet_view.showGridLines = title, False
        sheet.sheet_properties.pageSetUpPr.fitToPage, sheet.page_setup.fitToHeight = True, 0
        for column, width in enumerate(widths, 1):
            sheet.column_dimensions[get_column_letter(column)].width = width

    def add(self, part: Block | Chart) -> None:
        match part:
            case Paragraph(text):
                self.write([text])
            case Entries(entries, lead):
                for line in [[lead]] * bool(lead) + list(map(list, entries)):
                    self.write(line)
            case Table(header, rows, alignment, note, marked):
                self.write(header, alignment, bold=True)
                for place, row in enumerate(rows):
                    self.write(row, alignment, place in marked)
                self.write([note])
            case Chart(caption, png):
                image = Image(io.BytesIO(png))
                image.width, image.height = (
                    n * SCREEN_DPI / DPI for n in (image.width, image.height)
                )
                self._sheet.add_image(image, f"A{self.row}")
                self.row += math.ceil(image.height * 72 / SCREEN_DPI / LINE_POINTS) + 1
                self.write([caption], italic=True)

    def add_list(self, table: Table) -> None:
        """Add a table whose header stays in view and has a filter on each column."""
        top, last = self.row, get_column_letter(len(table.header))
        self.add(table)
        self._sheet.freeze_panes, self._sheet.print_title_rows = f"A{top + 1}", f"{top}:{top}"
        self._sheet.auto_filter.ref = f"A{top}:{last}{top + len(table.rows)}"

    def write(
        self, cells: Sequence[Cell], alignment: str = "<<", is_marked: bool = False, **font: Any
    ) -> None:
        """Write one row.

        Text in its last cell spans the rest of the row. No text becomes a formula.
        """
        count, lines = len(self._widths), 1.0
        for column, (value, side) in enumerate(zip(cells, alignment, strict=False), 1):
            cell, width = self._sheet.cell(self.row, column), self._widths[column - 1]
            if isinstance(value, str):
                cell.value = value = layout.printable(value.replace("\n", " "))
                cell.data_type, cell.quotePrefix = "s", value.startswith(("=", "+", "-", "@"))
                if side == "<" and column == len(cells) < count:
                    self._sheet.merge_cells(None, self.row, column, self.row, count)
                    width = sum(self._widths[column - 1 :])
                lines = max(lines, math.ceil(len(value) / width))
            else:
                cell.value = value
            horizontal, indent = ("left", int(column > 1)) if side == "<" else ("right", 0)
            cell.alignment = Alignment(horizontal, "top", wrap_text=True, indent=indent)
            cell.font = Font(name="Calibri", **{"size": 11} | font)
            if is_marked:
                cell.fill = MARKED
        height = lines * LINE_POINTS * font.get("size", 11) / 11
        self._sheet.row_dimensions[self.row].height = min(height + 2, 409)  # a sheet's limit
        self.row += 1
