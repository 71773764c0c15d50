"""A table as CSV and as Markdown."""

import re
from collections.abc import Iterable

from minregret.study.analysis.spreadsheets import csv_text
from minregret.study.tables.model import Cell, Table, legend

_MARKDOWN = re.compile(r"[\\`*_\[\]|~$#>]|^[+-](?= )")


def to_csv(table: Table) -> str:
    """One line of headings. A last column carries what the other formats put in notes."""
    lines = [[*table.stub, *map(str, table.columns), "notes"]]
    for row in table.rows:
        lines.append([*row.labels, *map(str, row.cells), " ".join([*table.alerts, *legend(row)])])
    if not table.rows:
        lines.append([""] * (len(lines[0]) - 1) + [" ".join(table.alerts)])
    return csv_text([re.sub(r"[\r\n]", " ", text) for text in line] for line in lines)


def to_markdown(table: Table) -> str:
    headings = [*table.stub, *map(str, table.columns)]
    lines = [f"**{escape_markdown(table.full_title)}**", "", _line(headings)]
    lines.append("|" + ":--|" * len(table.stub) + "--:|" * len(table.columns))
    lines += [_line(row.marked_labels) + "".join(map(_cell, row.cells)) for row in table.rows]
    lines += ["", *(f"- {escape_markdown(note)}" for note in table.footnotes)]
    return "\n".join(lines) + "\n"


def _line(texts: Iterable[str]) -> str:
    return f"| {' | '.join(map(escape_markdown, texts))} |"


def _cell(cell: Cell) -> str:
    bold = "**" * cell.is_best
    return f" {bold}{escape_markdown(str(cell))}{bold} |"


def escape_markdown(text: str) -> str:
    text = _MARKDOWN.sub(r"\\\g<0>", " ".join(text.split()))
    return text.replace("&", "&amp;").replace("<", "&lt;")
