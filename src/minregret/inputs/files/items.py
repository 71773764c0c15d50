"""A table of items to choose among, with a limit on the sums of some of its columns."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from numbers import Real
from pathlib import Path

import numpy as np
from scipy import sparse

from minregret.errors import InputError
from minregret.inputs.files.names import Options
from minregret.inputs.files.statements import Statement, columns_for, read_statement, statement_of
from minregret.inputs.files.table import (
    ENDS,
    Columns,
    IntervalRow,
    NumberRow,
    Table,
    has_header,
    parse_numbers,
)
from minregret.inputs.files.text import excerpt
from minregret.kinds.program.problem import BinaryProgram

KEYS = ("variable",)


def item_columns(options: Options) -> Columns:
    """The columns that a file of items needs.

    They include the profits, unless another table states those.
    """
    limits = options.limit
    if not isinstance(limits, Mapping) or not limits:
        raise InputError("a table of items needs --limit COLUMN=AMOUNT, such as --limit cost=230")
    for column, amount in limits.items():
        if isinstance(amount, bool) or not isinstance(amount, Real) or not math.isfinite(amount):
            raise InputError(
                f"the limit of {excerpt(str(column))} must be a number, not {amount!r}"
            )
        if str(column).casefold() in ENDS:
            raise InputError(f"{column} is uncertain, and so can have no limit")
    return columns_for(KEYS, options, tuple(map(str, limits)))


def parse_items(text: str, path: Path, options: Options) -> BinaryProgram:
    """The problem of choosing items. Their amounts are profits, unless the sense is "min"."""
    columns, names = item_columns(options), tuple(map(str, options.limit))
    is_apart = options.table is not None and not is_same_file(options.table, path)
    columns = Columns(KEYS, names) if is_apart else columns
    if (
        options.table is None
        and not has_header(text, columns)
        and has_header(text, Columns(KEYS, names))
    ):
        cause = "the items have no columns lower and upper. If each further column is a scenario"
        raise InputError(f"{cause}, name this file after --scenarios too", path)
    table = parse_numbers(text, path, columns, options.decimal)
    if not table.rows:
        raise InputError("there are no items", path)
    items, is_weight = _by_name(table.rows, path), np.isin(table.titles, names)
    numbers = np.array([row.numbers for row in table.rows])
    if is_apart:
        stated = _in_order(read_statement(KEYS, options, items), list(items))
    else:
        rows = [
            r._replace(numbers=tuple(n))
            for r, n in zip(table.rows, numbers[:, ~is_weight].tolist(), strict=True)
        ]
        stated = statement_of(
            Table(tuple(t for t in table.titles if t not in names), rows), options, path
        )
    return BinaryProgram(
        **stated.costs().fields(options.sense or "max"),
        matrix=sparse.csr_array(numbers[:, is_weight].T),
        row_lower=np.full(len(names), -np.inf),
        row_upper=np.array(list(options.limit.values()), dtype=float),
        names=tuple(items),
    )


def is_same_file(table: object, path: Path) -> bool:
    return isinstance(table, Path) and table.exists() and table.samefile(path)


def _by_name(rows: Sequence[NumberRow | IntervalRow], path: Path | None) -> dict[str, int]:
    places: dict[str, int] = {}
    for place, row in enumerate(rows):
        if (first := places.setdefault(row.names[0], place)) != place:
            where = f": it is also on line {rows[first].line}" if row.line else ""
            raise InputError(f"the item {excerpt(row.names[0])} is repeated{where}", path, row.line)
    return places


def _in_order(stated: Statement, items: list[str]) -> Statement:
    places = _by_name(stated.rows, stated.path)
    if odd := sorted(places.keys() ^ set(items)):
        fault = "is not among the items" if odd[0] in places else "is missing"
        raise InputError(f"the item {excerpt(odd[0])} {fault}", stated.path)
    return replace(stated, rows=[stated.rows[places[item]] for item in items])
