"""A solution as a CSV that a spreadsheet shows as it is, and that can be read back."""

import csv
import io
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from minregret.errors import InputError
from minregret.problems.intervals import IntervalProblem, plain_numbers

NUMBERS = ("value", "lower", "upper")
# What a spreadsheet would run as a formula, or turn into another number, a date or a truth value.
_ALTERED = re.compile(
    r"\s|['=+\-@#]|(true|false)$|[$€£(.]?\d[-\d\s.,:/%e+)]*$"
    r"|(\d+\W?)?(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}(?(2)\W?\d*|\W?\d+)$",
    re.IGNORECASE,
)
_WHOLE_NUMBER = re.compile(r"0|[1-9][0-9]{0,10}")


def plan_text(problem: IntervalProblem, solution: list[Any], values: Mapping[str, Any]) -> str:
    """One row for each chosen variable, and one for each variable that is not 0-1."""
    labels = [problem.label(index) for index in range(problem.size)]
    width = max(len(_parts(label)) for label in labels)
    ends = zip(*map(plain_numbers, problem.stated_intervals), strict=True)
    intervals = dict(zip(map(repr, labels), ends, strict=True))
    rows = [(label, 1, *intervals[repr(label)]) for label in solution]
    rows += [(name, value, "", "") for name, value in values.items()]
    stream = io.StringIO()
    writer = csv.writer(stream, lineterminator="\r\n")
    writer.writerow([*(("tail", "head", "copy")[:width] if width > 1 else ["variable"]), *NUMBERS])
    for label, *numbers in rows:
        writer.writerow([*map(_as_text, [*_parts(label), ""][:width]), *numbers])
    text = stream.getvalue()
    return text if text.isascii() else f"\ufeff{text}"  # or Excel takes it for a code page


def is_plan(text: str) -> bool:
    return bool(re.match(r'"?(variable|tail)"?[,;\t]', text))


def parse_plan(text: str, path: Path, problem: IntervalProblem) -> list[Any]:
    """The labels of the rows whose value is 1."""
    delimiter = re.findall(r"[,;\t]", text[:20])[0]
    reader = csv.reader(io.StringIO(text), delimiter=delimiter)
    labels = (problem.label(index) for index in range(problem.size))
    known, chosen = {_parts(label): label for label in labels}, []
    try:
        header = next(reader)
        if "value" not in header:
            raise InputError("the header lacks the column value", path, 1)
        width = header.index("value")
        for row in filter(any, reader):
            names = tuple(cell.removeprefix("'") for cell in row[:width] if cell)
            value = "".join(row[width : width + 1]).strip()
            if names in known and value not in ("0", "1"):
                raise InputError(f"value must be 0 or 1, not {value[:20]!r}", path, reader.line_num)
            if value != "0":
                chosen.append(known.get(names, " -> ".join(names)))
    except csv.Error as error:
        raise InputError(f"this is not CSV: {error}", path, reader.line_num) from None
    return chosen


def _parts(label: Any) -> tuple[str, ...]:
    return tuple(map(str, label if isinstance(label, list) else [label]))


def _as_text(name: str) -> str:
    return f"'{name}" if _ALTERED.match(name) and not _WHOLE_NUMBER.fullmatch(name) else name
