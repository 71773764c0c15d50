"""The table that states the uncertain costs: intervals, scenarios or drivers, from any source."""

import math
from collections.abc import Container
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from minregret.errors import InputError
from minregret.inputs.files.costs import Costs, Driven, Ranges, Scenarios
from minregret.inputs.files.frames import rows_of, table_of
from minregret.inputs.files.names import Options
from minregret.inputs.files.table import Columns, IntervalRow, NumberRow, Table, parse_numbers
from minregret.inputs.files.text import excerpt
from minregret.inputs.files.workbooks import read_table_text

NOMINAL = ("nominal",)


@dataclass(frozen=True)
class Statement:
    """The rows that a table states. `kind` is an empty `Costs` that says what the numbers mean."""

    rows: list[IntervalRow]
    kind: Costs
    path: Path | None = None

    def costs(self, rows: list[IntervalRow] | None = None) -> Costs:
        """The `Costs` of the rows.

        A row with no `further` numbers has its interval, or a certain amount.
        """
        rows = self.rows if rows is None else rows
        table = self.kind.certain(np.array([row.lower for row in rows], dtype=float))
        for place, row in enumerate(rows):
            if isinstance(self.kind, Ranges):
                table[place] = row.lower, row.upper, *(row.further or [math.nan])
            elif row.further:
                table[place] = row.further
        return replace(self.kind, table=table)


def columns_for(keys: tuple[str, ...], options: Options, also: tuple[str, ...] = ()) -> Columns:
    """The columns that `options.table` must have, with the further columns `also`."""
    if options.scenarios is None and options.drivers is None:
        return Columns(keys, (*Columns(keys).numbers, *also), NOMINAL)
    return Columns(keys, also, takes_rest=True)


def read_statement(
    keys: tuple[str, ...], options: Options, known: Container[str] | None = None
) -> Statement:
    source, columns = options.table, columns_for(keys, options)
    if isinstance(source, Path):
        text = read_table_text(source, options.encoding, columns, options.sheet)
        return statement_of(
            parse_numbers(text, source, columns, options.decimal, known), options, source
        )
    if columns.takes_rest:
        return statement_of(table_of(source, keys), options)
    return intervals_of(rows_of(source, keys, "interval"), options)


def statement_of(table: Table, options: Options, path: Path | None = None) -> Statement:
    if options.scenarios is not None:
        kind: Costs = Scenarios(np.zeros((0, len(table.titles))), table.titles)
    elif options.drivers is not None:
        kind = Driven(
            np.zeros((0, 1 + len(table.titles))), table.titles, _drivers(table.titles, options)
        )
        table = table._replace(
            rows=[row._replace(numbers=(0.0, *row.numbers)) for row in table.rows]
        )
    else:
        return intervals_of(list(map(interval_row, table.rows)), options, path)
    rows = [
        IntervalRow(line, names, 0, 0, rest, numbers) for line, names, numbers, rest in table.rows
    ]
    return with_ends(Statement(rows, kind, path))


def intervals_of(rows: list[IntervalRow], options: Options, path: Path | None = None) -> Statement:
    return Statement(rows, Ranges(np.zeros((0, 3)), options.budget), path)


def interval_row(row: NumberRow) -> IntervalRow:
    lower, upper, *nominal = row.numbers
    given = tuple(value for value in nominal if not math.isnan(value))
    return IntervalRow(row.line, row.names, lower, upper, row.remarks, given)


def with_ends(statement: Statement) -> Statement:
    """Each row gets the interval that its further numbers span."""
    ends = zip(statement.rows, *statement.costs().ends.tolist(), strict=True)
    return replace(statement, rows=[replace(row, lower=low, upper=up) for row, low, up in ends])


def _drivers(names: tuple[str, ...], options: Options) -> Ranges:
    """The drivers' intervals, in the order of the drivers' columns."""
    stated = read_statement(("driver",), replace(options, drivers=None, sheet=None), set(names))
    rows: dict[Any, IntervalRow] = {}
    for row in stated.rows:
        name = next((n for n in names if n.casefold() == row.names[0].casefold()), None)
        if name is None or rows.setdefault(name, row) is not row:
            fault = "is repeated" if name else "has no column in the table of drivers"
            raise InputError(f"the driver {excerpt(row.names[0])} {fault}", stated.path, row.line)
    if absent := [name for name in names if name not in rows]:
        raise InputError(f"the driver {excerpt(absent[0])} has no interval", stated.path)
    return Ranges(stated.costs([rows[name] for name in names]).table, options.budget)
