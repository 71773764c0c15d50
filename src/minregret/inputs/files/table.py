"""CSV files whose rows each hold some names and some numbers, as spreadsheets save them."""

import csv
import io
import math
import re
from collections.abc import Callable, Container, Iterable, Iterator
from dataclasses import dataclass
from itertools import islice, repeat
from operator import add
from pathlib import Path
from typing import NamedTuple

from minregret.errors import InputError
from minregret.inputs.files.costs import nominal_fault
from minregret.inputs.files.decimals import (
    find_decimal,
    is_spelt_number,
    parse_number,
    without_currency,
)
from minregret.inputs.files.limits import MAX_VARIABLES
from minregret.inputs.files.names import WORKBOOKS
from minregret.inputs.files.text import excerpt, plainly_spaced, warn

ENDS = ("lower", "upper")
HEADER_LINES = 100  # the header is looked for this far down
# A workbook's text has this in place of such a formula.
UNCALCULATED = "formula without a saved value in cell"
_DELIMITERS = ",;\t| "
# Other titles for each column, which are tried only if no title is the column's own name. Those
# after the comma are tried last.
_SYNONYMS = {
    "tail": "from source, u origin src start fromnode tailnode initnode sourcenode startnode node1",
    "head": "to target, v destination dst dest end tonode headnode termnode targetnode endnode"
    " node2",
    "variable": "name, var variablename varname item project",
    "driver": "variable name, var",
    "base": "cost nominal, length time weight distance",
    "node": "name place, id vertex location site customer head",
    "demand": "weight, quantity load volume",
    "nominal": "likely mostlikely expected estimate, nominalcost nominalvalue nominalprofit",
    "lower": "lowerbound min, lb low lo minimum lowercost mincost",
    "upper": "upperbound max, ub high hi maximum uppercost maxcost",
}
_UNNAMED = re.compile(r"|Unnamed: \d+|index|level_\d")  # what pandas calls an index without a name
_NO_ENTRY = re.compile(r"\W*(n\.?/?a|nan|null|none)?\W*", re.IGNORECASE)
_UNIT = re.compile(r"( ?%| [a-z/]{1,4})$")
_TOTAL = re.compile(
    r"\W*\b((grand |sub-? ?|sous-)?(totals?|totale|totaal|totalt)|total g[ée]n[ée]ral|sum|suma|soma"
    r"|somme|(gesamt|zwischen)?summe|(ins)?gesamt|(gesamt)?ergebnis|razem|ogółem|celkem|итог[ои]?"
    r"|всего|сумма|合計|合计|总计)\b\W*",
    re.IGNORECASE,
)


@dataclass(frozen=True, slots=True)
class IntervalRow:
    """A table's row, with the least and the greatest cost or profit of its variable."""

    line: int | None
    names: tuple[str, ...]
    lower: float
    upper: float
    remarks: tuple[str, ...] = ()  # its cells in the other columns
    further: tuple[float, ...] = ()  # a nominal amount, those of scenarios, or drivers' effects


class NumberRow(NamedTuple):
    line: int | None
    names: tuple[str, ...]
    numbers: tuple[float, ...]
    remarks: tuple[str, ...] = ()


class Table(NamedTuple):
    titles: tuple[str, ...]  # of the columns of numbers
    rows: list[NumberRow]


@dataclass(frozen=True)
class Columns:
    """What a table must have. With `takes_rest`, its other columns of numbers are data too."""

    keys: tuple[str, ...]
    numbers: tuple[str, ...] = ENDS
    optional: tuple[str, ...] = ()  # a cell of these may be empty
    takes_rest: bool = False

    @property
    def required(self) -> tuple[str, ...]:
        return self.keys + self.numbers


@dataclass(frozen=True)
class _Layout:
    delimiter: str
    skipped: int  # lines above the header, or above the first row where there is none
    header: bool
    indexed: bool = False  # the names are in the first columns, which the header leaves unnamed


class _Cells(NamedTuple):
    line: int
    names: tuple[str, ...]
    numbers: tuple[str, ...]
    remarks: tuple[str, ...] = ()


def has_header(text: str, columns: Columns, lacking: int = 0) -> bool:
    """Whether a line near the top names the columns, or all but `lacking` of them."""
    return any(
        sum(not places_of(cells, column) for column in columns.required) <= lacking
        for cells in (with_index_named(row, columns.keys) for _, _, row in _top_rows(text))
    )


def parse_numbers(
    text: str,
    path: Path,
    columns: Columns,
    decimal: str | None,
    known: Container[str] | None = None,
) -> Table:
    """The rows of a table with these columns.

    A row that looks like a total counts as data only if its names are `known`, which defaults to
    the names in the other rows. The same holds for a row above the header, where a sort may have
    moved it.
    """
    layout = _find_layout(text, path, columns)
    places = _places(text, path, layout, columns)
    selected = _select(text, path, layout, list(places.values()), len(columns.keys))
    table, header = list(islice(_in_one_currency(selected, path), MAX_VARIABLES + 1)), tuple(places)
    if len(table) > MAX_VARIABLES:
        raise InputError(f"the table is above the limit of {MAX_VARIABLES:,} rows", path)
    below = (row for row in table if row.line > layout.skipped)
    numbers = ((r.line, c) for r in below if not is_total(r.names, r.remarks) for c in r.numbers)
    decimal = decimal or find_decimal(numbers, layout.delimiter, path)
    parsed = [_number_row(cells, header, columns, decimal, path) for cells in table]
    titles = {cells.line for cells in table if cells.line <= layout.skipped}
    doubtful = {*titles, *_totals(row for row, _ in parsed if row.line not in titles)}
    if known is None:
        known = {name for row in table if row.line not in doubtful for name in row.names}
    rows = []
    for row, fault in parsed:
        if row.line in doubtful and not all(name in known for name in row.names):
            if row.line not in titles or not any(name in known for name in row.names):
                continue
            fault = fault or "this row stands above the header: move it below, or delete it"
        if fault:
            raise InputError(fault, path, row.line)
        if row.line in titles:
            warn("this row stands above the header, and was read as data", path, row.line)
        rows.append(row)
    return Table(header[len(columns.keys) :], rows)


def is_total(names: tuple[str, ...], remarks: Iterable[str] = ()) -> bool:
    """Whether a row is named like a total. An arc with both ends never is, even from "Total"."""
    is_arc = len(names) > 1 and all(names)
    return not is_arc and any(map(_TOTAL.fullmatch, names if any(names) else remarks))


def _totals(rows: Iterable[NumberRow]) -> Iterator[int | None]:
    """The lines of the rows that are totals.

    A row named "Total" is one whatever its numbers. A row named "North total" or "All", or without
    a name, is one only if it holds the sums of rows above it.
    """
    whole, group, count = list[float](), list[float](), 0  # a group ends with its total
    for row in rows:
        ends, words = row.numbers, " ".join(row.names).split()
        if len(row.names) > 1 and all(row.names):
            is_like = count > 1 and is_total(row.names[:1])  # beside a dash or a count
        else:
            is_like = any(map(_TOTAL.fullmatch, words)) or (count > 1 and words in ([], ["All"]))
        has_sums = is_like and count and (are_near(ends, whole) or are_near(ends, group))
        if has_sums or is_total(row.names, row.remarks):
            group = [0.0] * len(ends)
            yield row.line
        else:
            whole, group = (list(map(add, sums or repeat(0.0), ends)) for sums in (whole, group))
            count += 1


def are_near(shown: Iterable[float], sums: list[float]) -> bool:
    """Whether a row shows these sums. A spreadsheet may round them, or total only one column."""
    pairs = [pair for pair in zip(shown, sums, strict=True) if not math.isnan(pair[0])]
    return bool(pairs) and all(math.isclose(*pair, rel_tol=1e-3) for pair in pairs)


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


def with_index_named(header: list[str], keys: tuple[str, ...]) -> list[str]:
    """A header that names none of the `keys` may start with unnamed columns that hold them."""
    named = (place for place, cell in enumerate(header) if not _UNNAMED.fullmatch(cell))
    count = next(named, 0)
    if count < len(keys) or any(places_of(header, key) for key in keys):
        return header
    return [*header[: count - len(keys)], *keys, *header[count:]]


def warn_of_unused(titles: Iterable[str], path: Path | None) -> None:
    """Warn that the columns of numbers with these `titles` were not used. An index is exempt."""
    if unused := [excerpt(title, 30) for title in titles if not _UNNAMED.fullmatch(title)]:
        listed = ", ".join(unused[:10]) + f" and {len(unused) - 10} more" * (len(unused) > 10)
        warn(f"the numbers in the column{'s' * (len(unused) > 1)} {listed} were not used", path)


def _is_amount(cell: str) -> bool:
    return bool(cell) and is_spelt_number(without_currency(cell)[0])


def _in_one_currency(rows: Iterable[_Cells], path: Path) -> Iterator[_Cells]:
    """The rows without their currency signs. A table with two currencies is refused."""
    first = ""
    for row in rows:
        amounts, currencies = zip(*map(without_currency, row.numbers), strict=True)
        for currency in filter(None, currencies):
            if currency != (first := first or currency):
                cause = f"this amount is in {currency}, and others in {first}"
                raise InputError(cause, path, row.line)
        yield row if amounts == row.numbers else row._replace(numbers=amounts)


def _number_row(
    cells: _Cells, header: tuple[str, ...], columns: Columns, decimal: str, path: Path
) -> tuple[NumberRow, str]:
    """The parsed row, and why it cannot be data, or "". A cell that is no number becomes NaN."""
    keys, titles, numbers = columns.keys, header[len(columns.keys) :], list[float]()
    faults = [f"{key} is missing" for key, name in zip(keys, cells.names, strict=True) if not name]
    faults += [
        f"there is a {cell}: recalculate the workbook in a spreadsheet program, and save it"
        for cell in cells.names + cells.numbers
        if cell.startswith(UNCALCULATED)
    ]
    for title, cell in zip(titles, cells.numbers, strict=True):
        try:
            numbers.append(parse_number(cell, decimal))
        except ValueError as error:
            numbers.append(math.nan)
            hint = ", an error, or a formula without a value" * (path.suffix.lower() in WORKBOOKS)
            column = title if title in columns.numbers + columns.optional else excerpt(title, 30)
            if cell or title not in columns.optional:
                faults.append(f"{column} {error}" if cell else f"{column} is missing{hint}")
    if columns.numbers[:2] == ENDS and numbers[0] > numbers[1]:
        names = " -> ".join(map(excerpt, cells.names))
        faults.append(f"{names} has lower {numbers[0]:.15g} above upper {numbers[1]:.15g}")
    has_nominal = titles[:2] == ENDS and titles[-1] == "nominal"
    if has_nominal and (fault := nominal_fault(numbers[0], numbers[1], numbers[-1])):
        faults.append(f"{' -> '.join(map(excerpt, cells.names))} {fault}")
    return NumberRow(cells.line, cells.names, tuple(numbers), cells.remarks), next(iter(faults), "")


def places_of(header: list[str], column: str) -> list[int]:
    """Where a column stands, whatever the letter case, spacing and unit: "Lower (ms)"."""
    words = list(map(_word, header))
    for spellings in (_word(column), *_SYNONYMS.get(column, "").split(",")):
        if places := [place for place, word in enumerate(words) if word in spellings.split()]:
            return places
    return []


def _word(title: str) -> str:
    return re.sub(r"\(.*|\[.*|[\W_]", "", title[:200]).casefold()


def _top_rows(text: str) -> Iterator[tuple[int, str, list[str]]]:
    """Each of the first lines, counted from 0 and split at each possible delimiter."""
    lines = text[: 2**20].split("\n", HEADER_LINES)[:HEADER_LINES]
    for index, line in enumerate(lines):
        for delimiter in _DELIMITERS:
            start = line[: 2**16].strip(" ")
            cells = next(csv.reader([start], delimiter=delimiter, skipinitialspace=True), [])
            if len(cells) > 1:
                yield index, delimiter, list(map(plainly_spaced, cells))


def _find_layout(text: str, path: Path, wanted: Columns) -> _Layout:
    columns, keys = wanted.required, wanted.keys
    closest, absent = None, list(columns)
    titled = indexed = None
    has_keys = False
    for index, delimiter, cells in _top_rows(text):
        missing = [column for column in columns if not places_of(cells, column)]
        if not missing and delimiter != " ":
            return _Layout(delimiter, index, header=True)
        # Split at spaces, a title such as "tail, head, lower and upper" looks like a header.
        if not missing and (titled is None or len(cells) == len(columns)):
            titled = _Layout(delimiter, index, header=True)
        # In a header of two lines, the first may name the keys, and in another order.
        has_keys = has_keys or (delimiter != " " and not set(keys) & set(missing))
        is_index = tuple(missing) == keys and with_index_named(cells, keys) != cells
        if is_index and not has_keys and indexed is None:
            indexed = _Layout(delimiter, index, header=True, indexed=True)
        if len(missing) < len(absent):
            closest, absent = index + 1, missing
    if layout := indexed or titled:
        return layout
    # Without a header nothing shows where the data starts, so it must be the first line.
    first = text.count("\n", 0, len(text) - len(text.lstrip()))
    for index, delimiter, cells in _top_rows(text):
        is_data = len(cells) == len(columns) and all(map(_is_amount, cells[len(keys) :]))
        if index == first and is_data and not wanted.takes_rest:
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


def _places(text: str, path: Path, layout: _Layout, columns: Columns) -> dict[str, int]:
    """Where each column stands, the keys first. Unused columns of numbers get a warning."""
    if not layout.header:
        return {column: place for place, column in enumerate(columns.required)}
    records, places = _records(text, path, layout), dict[str, int]()
    line, header = next(records, (1, []))
    titles = with_index_named(header, columns.keys) if layout.indexed else header
    for column in columns.required + columns.optional:
        found = places_of(titles, column)
        if len(found) > 1 or (not found and column not in columns.optional):
            raise InputError(f"the header has {len(found)} columns for {column}", path, line)
        places |= dict.fromkeys([column], *found) if found else {}
    others = [place for place in range(len(header)) if place not in places.values()]
    balance = dict.fromkeys(others, 0)  # a column's numbers less its other entries
    for _, cells in islice(records, MAX_VARIABLES if others else 0):
        for place, cell in enumerate(cells if cells != header else ()):
            if place in balance and not _NO_ENTRY.fullmatch(cell):
                balance[place] += 1 if _is_amount(_UNIT.sub("", cell)) or _is_amount(cell) else -1
    numeric, unused = [place for place in others if balance[place] > 0], []
    for place in numeric:
        title = titles[place] or f"no. {place + 1}" * (place > min(places.values()))
        if not columns.takes_rest or _UNNAMED.fullmatch(title) or _TOTAL.fullmatch(title):
            unused.append(title)
        elif not titles[place]:
            raise InputError(f"the column {title} has numbers and no name", path, line)
        elif title.casefold() in map(str.casefold, places):
            raise InputError(f"the header names {excerpt(title)} twice", path, line)
        else:
            places[title] = place
    if columns.takes_rest and len(places) <= len(columns.required):
        raise InputError(
            "the table needs a column of numbers for each scenario or driver", path, line
        )
    warn_of_unused(unused, path)
    return places


def _select(
    text: str, path: Path, layout: _Layout, places: list[int], keys: int
) -> Iterator[_Cells]:
    """The rows that may be data. The first `keys` of the places hold names."""
    records = _records(text, path, layout)
    line, header = next(records, (1, [])) if layout.header else (1, ["?"] * len(places))
    for index, delimiter, cells in _top_rows(text):
        if index < layout.skipped and delimiter == layout.delimiter and len(cells) > max(places):
            chosen = tuple(cells[place] for place in places)
            if all(chosen) and all(map(_is_amount, chosen[keys:])):
                yield _Cells(index + 1, chosen[:keys], chosen[keys:])
    named, below, taken = (
        max(at for at, cell in enumerate(header) if cell) + 1,
        line + 1,
        set(places),
    )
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
        chosen = tuple(cells[place] if place < len(cells) else "" for place in places)
        if line == below and not any(chosen[:keys]) and not re.search(r"\d", "".join(chosen)):
            continue  # the header's second line, with the units
        remarks = tuple(cell for place, cell in enumerate(cells) if cell and place not in taken)
        yield _Cells(line, chosen[:keys], chosen[keys:], remarks)
