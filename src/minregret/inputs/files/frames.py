"""Tables of intervals that a program holds: DataFrames, dicts, NetworkX graphs and lists.

They are recognised by their methods, so neither pandas nor NetworkX has to be installed.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from numbers import Real
from typing import Any

import numpy as np

from minregret.errors import InputError
from minregret.inputs.files.costs import nominal_fault
from minregret.inputs.files.table import (
    ENDS,
    IntervalRow,
    NumberRow,
    Table,
    places_of,
    warn_of_unused,
    with_index_named,
)
from minregret.inputs.files.text import excerpt


def name_of(label: object) -> str:
    # An array of arcs with fractional costs turns node 3 into 3.0.
    whole = isinstance(label, float | np.floating) and float(label).is_integer()
    return str(label).removesuffix(".0") if whole else str(label)


def rows_of(table: Any, keys: tuple[str, ...], noun: str) -> list[IntervalRow]:
    """The table's rows, each with the names `keys` and an interval. Messages call a row `noun`.

    A DataFrame may have a column of nominal values, and a graph's edges such an attribute.
    """
    if hasattr(table, "iloc") and hasattr(table, "columns"):
        places = places_of(list(map(str, table.columns)), "nominal")[:1]
        if places and _holds_columns(table, ENDS):
            rows = _rows_of(table.drop(columns=table.columns[places]), keys, noun)
            return list(map(_with_nominal, rows, table.iloc[:, places[0]]))
    return _rows_of(table, keys, noun)


def _with_nominal(row: IntervalRow, nominal: Any) -> IntervalRow:
    if _is_missing(nominal):
        return row
    value = _row(row.names, nominal, nominal).lower
    if fault := nominal_fault(row.lower, row.upper, value):
        raise InputError(f"{' -> '.join(map(excerpt, row.names))} {fault}")
    return replace(row, further=(value,))


def table_of(table: Any, keys: tuple[str, ...]) -> Table:
    """Read a DataFrame, or a dict of dicts, that has a column for each scenario or driver."""
    if not hasattr(table, "items") or not all(hasattr(c, "items") for _, c in table.items()):
        cause = "scenarios and drivers are a file, a DataFrame, or a dict of one dict for each"
        raise InputError(f"{cause}, not {table!r}"[:300])
    titles, columns = [str(title) for title, _ in table.items()], [c for _, c in table.items()]
    named = [place for key in keys for place in places_of(titles, key)[:1]]
    kept = [place for place in range(len(titles)) if place not in named]
    if twice := [titles[at] for at in kept if titles.count(titles[at]) > 1]:
        raise InputError(f"the table names {excerpt(twice[0])} twice")
    if not hasattr(table, "iloc"):
        labels = list(dict.fromkeys(label for column in columns for label in column.keys()))  # noqa: SIM118
        columns = [[column.get(label) for label in labels] for column in columns]
    else:
        labels = list(table.index)
    labels = list(zip(*(columns[at] for at in named), strict=True)) if named else labels
    rows = []
    for label, *cells in zip(labels, *(columns[at] for at in kept), strict=True):
        names = tuple(map(name_of, label if isinstance(label, tuple) else [label]))
        if len(names) != len(keys):
            raise InputError(f"each row needs the names {', '.join(keys)}, and one has {names}")
        for at, cell in zip(kept, cells, strict=True):
            if not isinstance(cell, Real) or not math.isfinite(cell):
                row = " -> ".join(map(excerpt, names))
                raise InputError(f"{row} needs a number for {excerpt(titles[at])}, not {cell!r}")
        rows.append(NumberRow(None, names, tuple(map(float, cells))))
    if not kept:
        raise InputError("the table needs a column of numbers for each scenario or driver")
    return Table(tuple(titles[at] for at in kept), rows)


def _rows_of(table: Any, keys: tuple[str, ...], noun: str) -> list[IntervalRow]:
    columns = keys + ENDS
    layout = f"({', '.join(columns)})"
    if isinstance(table, str | bytes) or not isinstance(table, Iterable):
        raise InputError(
            f"{noun}s must be a list of {layout}, a DataFrame or a dict, not {table!r}"
        )
    rows, others = [], defaultdict[str, list[Any]](list)
    for place, record in enumerate(_records(table, keys)):
        nominal = None
        record = (record,) if isinstance(record, Mapping) else record
        if isinstance(record, tuple | list) and record and isinstance(record[-1], Mapping):
            *names, entries = record
            owner = f"{noun} {' -> '.join(map(repr, names)) or place}"
            used, cells = _columns(entries, ENDS if names else columns, owner), [*entries.values()]
            record = (*names, *(cells[column] for column in used))
            likely = places_of(list(map(str, entries)), "nominal")[:1]
            nominal = cells[likely[0]] if likely else None
            for title, cell in _others(entries.items(), used + likely):
                others[title].append(cell)
        if (
            isinstance(record, str | set)
            or not hasattr(record, "__len__")
            or len(record) != len(columns)
        ):
            raise InputError(f"{noun} {place} must be {layout}, not {record!r}"[:300])
        *names, lower, upper = record
        if any(map(_is_missing, names)):
            raise InputError(f"{noun} {place} lacks a name: it is {tuple(record)!r}"[:300])
        rows.append(_with_nominal(_row(tuple(map(name_of, names)), lower, upper), nominal))
    _check_others(others.items())
    return rows


def _is_missing(label: object) -> bool:
    is_nan = isinstance(label, float) and math.isnan(label)
    return label is None or is_nan or type(label).__name__ == "NAType"


def _row(names: tuple[str, ...], lower: Any, upper: Any) -> IntervalRow:
    try:
        return IntervalRow(None, names, float(lower), float(upper))
    except (TypeError, ValueError, OverflowError):
        cause = (
            f"{' -> '.join(map(excerpt, names))} needs real numbers, not {lower!r} and {upper!r}"
        )
        raise InputError(cause[:300]) from None


def _records(table: Any, keys: tuple[str, ...]) -> Iterator[Any]:
    if hasattr(table, "is_directed"):
        yield from table.edges(data=True)
    elif hasattr(table, "columns"):
        yield from _frame(table, keys)
    elif not hasattr(table, "items"):
        yield from table
    elif _holds_columns(table, keys + ENDS):
        yield from (cells for _, cells in _across(table, keys + ENDS))
    else:
        is_split = _holds_columns(table, ENDS) and all(
            hasattr(v, "items") for _, v in table.items()
        )
        is_split = is_split and not any(_holds_columns(v, ENDS) for _, v in table.items())
        for key, interval in _across(table, ENDS) if is_split else table.items():
            names = key if len(keys) > 1 and isinstance(key, tuple) else (key,)
            is_pair = np.iterable(interval) and not isinstance(interval, str | set | Mapping)
            yield (*names, *(interval if is_pair else [interval]))


def _holds_columns(table: Any, columns: tuple[str, ...]) -> bool:
    header = list(map(str, table.keys()))
    return all(places_of(header, column) for column in columns)


def _across(table: Any, names: tuple[str, ...]) -> Iterator[tuple[Any, tuple[Any, ...]]]:
    """The label and the cells of each row, from a dict of lists, dicts or Series."""
    cells, places = [each for _, each in table.items()], _columns(table.keys(), names, "the dict")
    _check_others(_others(table.items(), places))
    columns = [cells[place] for place in places]
    lengths = {len(each) if hasattr(each, "__len__") else None for each in columns}
    if len(lengths) > 1 or None in lengths:
        raise InputError("the dict's columns must be lists of one length")
    orders = [list(each.keys()) for each in columns if hasattr(each, "keys")]
    labels = orders[0] if orders else list(range(len(columns[0])))
    if all(order == labels for order in orders):
        columns = [each.values() if isinstance(each, Mapping) else each for each in columns]
    elif len(orders) == len(columns) and all(
        set(order) == set(labels) and len(set(order)) == len(order) for order in orders
    ):
        columns = [list(map(dict(each.items()).get, labels)) for each in columns]
    else:
        raise InputError("the dict's columns must all have the same labels, each once")
    return zip(labels, zip(*columns, strict=True), strict=True)


def _frame(frame: Any, keys: tuple[str, ...]) -> Iterator[Any]:
    """Each row of a DataFrame as its names and its interval. The names may be in the index."""
    levels = list(map(str, getattr(getattr(frame, "index", None), "names", ())))
    header = list(map(str, frame.columns))
    if not any(places_of(levels, key) for key in keys):
        header = with_index_named(header, keys)
    if any(places_of(levels, key) and not places_of(header, key) for key in keys):
        indexed = frame.reset_index(allow_duplicates=True)
        if _holds_columns(indexed, keys):
            frame, header = indexed, list(map(str, indexed.columns))
    is_named = [bool(places_of(header, column)) for column in keys + ENDS]
    if not any(is_named) and len(header) == len(is_named):
        yield from (tuple(row) for row in np.asarray(frame, dtype=object))
        return
    is_indexed = not any(is_named[:-2]) and getattr(
        getattr(frame, "index", None), "nlevels", 0
    ) >= len(keys)
    wanted = ENDS if is_indexed else keys + ENDS
    labels = [frame.index.get_level_values(level) for level in range(len(keys) * is_indexed)]
    names = list(frame.columns)
    places = _columns(header, wanted, "the DataFrame")
    yield from zip(*labels, *(frame[names[place]] for place in places), strict=True)
    _check_others(_others(((name, frame[name]) for name in names), places))


def _others(entries: Iterable[tuple[Any, Any]], used: list[int]) -> Iterator[tuple[Any, Any]]:
    return (entry for place, entry in enumerate(entries) if place not in used)


def _check_others(columns: Iterable[tuple[Any, Any]]) -> None:
    warn_of_unused((str(title) for title, cells in columns if _holds_numbers(cells)), None)


def _holds_numbers(column: Any) -> bool:
    cells = column.values() if isinstance(column, Mapping) else column
    filled = [cell for cell in cells if not _is_missing(cell)] if np.iterable(cells) else []
    return bool(filled) and all(isinstance(c, Real) and not isinstance(c, bool) for c in filled)


def _columns(header: Iterable[Any], columns: tuple[str, ...], owner: str) -> list[int]:
    places, names = [], list(map(str, header))
    for column in columns:
        if len(found := places_of(names, column)) != 1:
            raise InputError(f"{owner} needs one entry named {column}, and has {names}"[:300])
        places += found
    return places
