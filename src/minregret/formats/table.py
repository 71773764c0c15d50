"""CSV files whose rows each hold some names and one interval, as spreadsheets save them."""

import csv
import io
import re
import warnings
from collections.abc import Callable, Container, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import islice
from pathlib import Path

from minregret.errors import InputError
from minregret.formats.decimals import find_decimal, is_spelt_number, parse_number, without_currency
from minregret.formats.limits import MAX_VARIABLES
from minregret.formats.text import excerpt, plainly_spaced

ENDS = ("lower", "upper")
HEADER_LINES = 100  # the header is looked for this far down
_DELIMITERS = ",;\t| "
# Tried only where no column has the name itself, and those after the comma last.
_SYNONYMS = {
    "tail": "from source, u origin src start fromnode tailnode initnode sourcenode startnode node1",
    "head": "to target, v destination dst dest end tonode headnode termnode targetnode endnode"
    " node2",
    "variable": "name, var variablename varname",
    "lower": "lowerbound min, lb low lo minimum lowercost mincost",
    "upper": "upperbound max, ub high hi maximum uppercost maxcost",
}


@dataclass(frozen=True, slots=True)
class IntervalRow:
    line: int | None
    names: tuple[str, ...]
    lower: float
    upper: float
    above_header: bool = False  # a row that a sort has moved there, or else a title


@dataclass(frozen=True)
class _Layout:
    delimiter: str
    skipped: int  # lines above the header, or above the first row where there is none
    header: bool


def has_header(text: str, keys: tuple[str, ...], lacking: int = 0) -> bool:
    """Whether a line near the top names the columns, or all but `lacking` of them."""
    return any(
        sum(not places_of(cells, column) for column in keys + ENDS) <= lacking
        for _, _, cells in _top_rows(text)
    )


def parse_table(
    text: str, path: Path, keys: tuple[str, ...], decimal: str | None
) -> list[IntervalRow]:
    """The rows of a table with the columns `keys`, lower and upper."""
    layout = _find_layout(text, path, keys + ENDS)
    rows = list(islice(_select(text, path, layout, keys + ENDS), MAX_VARIABLES + 1))
    if len(rows) > MAX_VARIABLES:
        raise InputError(f"the table is above the limit of {MAX_VARIABLES:,} rows", path)
    rows = _in_one_currency(rows, path)
    numbers = ((line, cell) for line, cells in rows if line > layout.skipped for cell in cells[-2:])
    decimal = decimal or find_decimal(numbers, layout.delimiter, path)
    parsed = []
    for line, cells in rows:
        if line > layout.skipped:
            parsed.append(_interval_row(line, cells, decimal, path))
        else:
            with suppress(InputError):
                parsed.append(replace(_interval_row(line, cells, decimal, path), above_header=True))
    return parsed


def named_cells(
    text: str, path: Path, is_header: Callable[[list[str]], bool]
) -> list[tuple[int, dict[str, str]]] | None:
    """Each row's line and its cells by column, in lower case. None if no line is the header."""
    for index, delimiter, cells in _top_rows(text):
        if delimiter != " " and is_header(header := [cell.casefold() for cell in cells]):
            records = _records(text, path, _Layout(delimiter, index, header=True))
            rows = ((line, dict(zip(header, row, strict=False))) for line, row in records)
            return list(rows)[1:]
    return None


def without_titles(rows: list[IntervalRow], known: Container[str], path: Path) -> list[IntervalRow]:
    """A row above the header is data if it has a name that is `known`."""
    rows = [row for row in rows if not row.above_header or any(n in known for n in row.names)]
    if moved := [str(row.line) for row in rows if row.above_header]:
        warnings.warn(
            f"{path}: read line {', '.join(moved)}, above the header, as data", stacklevel=2
        )
    return rows


def _is_amount(cell: str) -> bool:
    return bool(cell) and is_spelt_number(without_currency(cell)[0])


def _in_one_currency(rows: list[tuple[int, list[str]]], path: Path) -> list[tuple[int, list[str]]]:
    """With the currency's sign taken off."""
    first = ""
    for line, cells in rows:
        for place in (-2, -1):
            cells[place], currency = without_currency(cells[place])
            if currency and currency != (first := first or currency):
                raise InputError(f"this amount is in {currency}, and others in {first}", path, line)
    return rows


def _interval_row(line: int, cells: list[str], decimal: str, path: Path) -> IntervalRow:
    ends = []
    for column, cell in zip(ENDS, cells[-2:], strict=True):
        try:
            ends.append(parse_number(cell, decimal))
        except ValueError as error:
            raise InputError(f"{column} {error}", path, line) from None
    if ends[0] > ends[1]:
        names = " -> ".join(map(excerpt, cells[:-2]))
        raise InputError(f"{names} has lower {ends[0]:.15g} above upper {ends[1]:.15g}", path, line)
    return IntervalRow(line, tuple(cells[:-2]), ends[0], ends[1])


def places_of(header: list[str], column: str) -> list[int]:
    """Where a column stands, whatever the letter case, spacing and unit: "Lower (ms)"."""
    words = [re.sub(r"\(.*|\[.*|[\W_]", "", cell[:200]).casefold() for cell in header]
    for spellings in (column, *_SYNONYMS[column].split(",")):
        if places := [place for place, word in enumerate(words) if word in spellings.split()]:
            return places
    return []


def _top_rows(text: str) -> Iterator[tuple[int, str, list[str]]]:
    """Each of the first lines, counted from 0 and split at each possible delimiter."""
    lines = text[: 2**20].split("\n", HEADER_LINES)[:HEADER_LINES]
    for index, line in enumerate(lines):
        for delimiter in _DELIMITERS:
            start = line[: 2**16].strip(" ")
            cells = next(csv.reader([start], delimiter=delimiter, skipinitialspace=True), [])
            if len(cells) > 1:
                yield index, delimiter, list(map(plainly_spaced, cells))


def _find_layout(text: str, path: Path, columns: tuple[str, ...]) -> _Layout:
    closest, absent = None, list(columns)
    titled = None
    for index, delimiter, cells in _top_rows(text):
        missing = [column for column in columns if not places_of(cells, column)]
        if not missing and delimiter != " ":
            return _Layout(delimiter, index, header=True)
        # Split at spaces, a title such as "tail, head, lower and upper" looks like a header.
        if not missing and (titled is None or len(cells) == len(columns)):
            titled = _Layout(delimiter, index, header=True)
        if len(missing) < len(absent):
            closest, absent = index + 1, missing
    if titled:
        return titled
    # Without a header nothing shows where the data starts, so it must be the first line.
    first = text.count("\n", 0, len(text) - len(text.lstrip()))
    for index, delimiter, cells in _top_rows(text):
        if index == first and len(cells) == len(columns) and all(map(_is_amount, cells[-2:])):
            return _Layout(delimiter, index, header=False)
    cause = f"the header needs the columns {', '.join(columns)}"
    if closest is None:
        raise InputError(cause, path, first + 1)
    raise InputError(f"{cause}, and lacks {', '.join(absent)}", path, closest)


def _records(text: str, path: Path, layout: _Layout) -> Iterator[tuple[int, list[str]]]:
    """The rows that hold something, each with the line on which it starts."""
    lines: Iterator[str] = islice(io.StringIO(text), layout.skipped, None)
    if layout.delimiter == " ":
        lines = (line.strip() for line in lines)
    reader = csv.reader(lines, delimiter=layout.delimiter, skipinitialspace=True, strict=True)
    line = layout.skipped + 1
    try:
        for record in reader:
            cells = list(map(plainly_spaced, record))
            comment = not any(cells[1:]) and "".join(cells).startswith(("#", "```"))
            if any(cells) and not comment:
                yield line, cells
            line = layout.skipped + reader.line_num + 1
    except csv.Error as error:
        raise InputError(
            f"a quotation mark is unmatched, or a cell is huge ({error})", path, line
        ) from None


def _select(
    text: str, path: Path, layout: _Layout, columns: tuple[str, ...]
) -> Iterator[tuple[int, list[str]]]:
    """The cells of `columns` in each row of data."""
    records = _records(text, path, layout)
    line, header = next(records, (1, [])) if layout.header else (1, list(columns))
    places = []
    for column in columns:
        found = places_of(header, column)
        if len(found) != 1:
            raise InputError(f"the header has {len(found)} columns for {column}", path, line)
        places += found
    for index, delimiter, cells in _top_rows(text):
        if index < layout.skipped and delimiter == layout.delimiter and len(cells) > max(places):
            chosen = [cells[place] for place in places]
            if all(chosen) and all(map(_is_amount, chosen[-2:])):
                yield index + 1, chosen
    named = max(place for place, cell in enumerate(header) if cell) + 1
    for line, cells in records:
        if layout.header and cells == header:
            continue
        if any(cells[len(header) :]) or any(map(str.isdigit, cells[named:])):
            raise InputError(
                f"the row has {len(cells)} cells for {named} columns: "
                f"put quotes round a name or a number that holds {layout.delimiter!r}",
                path,
                line,
            )
        chosen = [cells[place] if place < len(cells) else "" for place in places]
        if "" in chosen:
            raise InputError(f"{columns[chosen.index('')]} is missing", path, line)
        yield line, chosen
