"""Road networks in the TNTP and DIMACS formats, which give each link one time: its lower cost."""

import math
import re
import warnings
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from numbers import Real
from pathlib import Path

from minregret.errors import InputError
from minregret.formats.arcs import Question, arc_rows
from minregret.formats.decimals import parse_number
from minregret.formats.table import IntervalRow
from minregret.formats.text import excerpt, last_line

DIMACS_START = re.compile(r"^[ \t]*p[ \t]+sp[ \t]+\d+[ \t]+(\d{1,18})[ \t]*$", re.MULTILINE)
TNTP_START = re.compile(r"<NUMBER OF LINKS>\s*(\d{1,18})", re.IGNORECASE)
_FLOWS = re.compile(
    r"^[ \t~]*(from|tail)\s+(to|head)[\s:]+(volume|flow)\b", re.IGNORECASE | re.MULTILINE
)
_FIRST_THROUGH_NODE = re.compile(r"<FIRST THRU NODE>\s*(\d{1,18})", re.IGNORECASE)
_FREE_FLOW_TIME = 4  # after the ends, the capacity and the length


def parse_roads(text: str, path: Path, format: str) -> list[IntervalRow]:
    """Each link with its time at both ends of its interval."""
    start = (TNTP_START if format == "tntp" else DIMACS_START).search(text)
    if format == "tntp" and _FLOWS.search(text):
        raise InputError("these are a network's flows: give the network, then --intervals", path)
    if start is None:
        expected = "<NUMBER OF LINKS>" if format == "tntp" else "p sp NODES ARCS"
        raise InputError(
            f"the line {expected} is missing: this is no {format.upper()} network", path
        )
    rows = list(_tntp(text, path, _FREE_FLOW_TIME) if format == "tntp" else _dimacs(text, path))
    if len(rows) != int(start[1]):
        cause = (
            f"the file announces {int(start[1]):,} links and has {len(rows):,}: is it truncated?"
        )
        raise InputError(cause, path, last_line(text))
    return rows


def parse_delays(text: str, path: Path, decimal: str | None) -> tuple[list[IntervalRow], bool]:
    """From a table of intervals; or from a second file of times, which are only upper costs."""
    if DIMACS_START.search(text):
        return parse_roads(text, path, "dimacs"), True
    if _FLOWS.search(text):
        return list(_tntp(_FLOWS.sub(r"~", text), path, -1)), True
    if TNTP_START.search(text):
        return parse_roads(text, path, "tntp"), True
    rows = arc_rows(text, path, decimal)
    # Nodes are whole numbers here, which a table may hold as 12.0.
    return [
        replace(row, names=tuple(n.removesuffix(".0") for n in row.names)) for row in rows
    ], False


def with_spread(rows: list[IntervalRow], spread: float) -> list[IntervalRow]:
    if isinstance(spread, bool) or not isinstance(spread, Real) or not 0 <= spread < math.inf:
        raise InputError(f"--spread must be a number from 0, such as 0.5 for 50%, not {spread!r}")
    uppers = (float(f"{row.lower * (1 + spread):.14g}") for row in rows)
    return [replace(row, upper=max(row.lower, up)) for row, up in zip(rows, uppers, strict=True)]


def with_delays(
    rows: list[IntervalRow], delays: list[IntervalRow], upper_only: bool, path: Path | None
) -> list[IntervalRow]:
    """Links that join the same nodes are matched in their order."""
    places = {key: place for place, key in enumerate(_numbered(rows))}
    rows = rows.copy()
    for key, delay in zip(_numbered(delays), delays, strict=True):
        link = f"the link {' -> '.join(map(excerpt, delay.names))}"
        if key not in places:
            fault = "is listed too often" if key[1] else "is not in the network"
            raise InputError(f"{link} {fault}", path, delay.line)
        row = rows[places[key]]
        lower = row.lower if upper_only else delay.lower
        if not delay.upper >= lower * (1 - 1e-6):  # the two files may round differently
            cause = f"{link} has the upper cost {delay.upper:.15g}, below its lower, {lower:.15g}"
            raise InputError(cause, path, delay.line)
        rows[places[key]] = replace(row, lower=min(lower, delay.upper), upper=delay.upper)
    if upper_only and len(delays) < len(rows):
        cause = f"has times for {len(delays):,} of {len(rows):,} links: is it truncated?"
        warnings.warn(f"{path} {cause}", stacklevel=4)
    return rows


def usable_links(rows: list[IntervalRow], text: str, question: Question) -> list[IntervalRow]:
    """No route passes through a TNTP zone. A spanning tree takes a two-way road as one edge."""
    if question.kind == "spanning_tree":
        edges: dict[object, IntervalRow] = {}
        for row, (names, copy) in zip(rows, _numbered(rows), strict=True):
            edges.setdefault((frozenset(names), copy, row.lower, row.upper), row)
        return list(edges.values())
    if not rows or (first := _FIRST_THROUGH_NODE.search(text)) is None:
        return rows
    root = rows[0].names[0] if question.root is None else str(question.root)
    return [row for row in rows if row.names[0] == root or int(row.names[0]) >= int(first[1])]


def _numbered(rows: list[IntervalRow]) -> Iterator[tuple[tuple[str, ...], int]]:
    seen = Counter[tuple[str, ...]]()
    for row in rows:
        yield row.names, seen[row.names]
        seen[row.names] += 1


def _tntp(text: str, path: Path, column: int) -> Iterator[IntervalRow]:
    for line, entry in enumerate(text.split("\n"), 1):
        words = entry.partition("~")[0].replace(";", " ").replace(":", " ").split()
        if words and not words[0].startswith("<"):
            if len(words) <= max(column, 3):
                raise InputError(
                    f"a link has too few columns: {excerpt(entry.strip())}", path, line
                )
            yield _link(words[:2], words[column], path, line)


def _dimacs(text: str, path: Path) -> Iterator[IntervalRow]:
    for line, entry in enumerate(text.split("\n"), 1):
        words = entry.split()
        if words and words[0][0] != "c" and words[0] != "p":
            if len(words) != 4 or words[0] != "a":
                cause = f"expected 'a TAIL HEAD LENGTH', not {excerpt(entry.strip())}"
                raise InputError(cause, path, line)
            yield _link(words[1:3], words[3], path, line)


def _link(ends: list[str], time: str, path: Path, line: int) -> IntervalRow:
    if not all(re.fullmatch(r"[0-9]{1,18}", node) for node in ends):
        raise InputError(f"nodes are numbers here, not {excerpt(' '.join(ends))}", path, line)
    try:
        value = parse_number(time.replace(",", ";"), "point")
    except ValueError:
        raise InputError(
            f"a link's time must be a number, not {excerpt(time)}", path, line
        ) from None
    return IntervalRow(line, tuple(ends), value, value)
