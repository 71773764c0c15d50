"""A solution as a CSV that a spreadsheet shows as it is, and that can be read back."""

import csv
import io
import re
from collections.abc import Mapping
from itertools import repeat
from typing import Any

import numpy as np

from minregret.answers.items import name_columns
from minregret.core.arrays import plain_numbers
from minregret.core.problem import Problem
from minregret.kinds.dependents import flattened

# What a spreadsheet would run as a formula, or turn into another number, a date or a truth value.
_ALTERED = re.compile(
    r"\s|['=+\-@#]|(true|false)$|[$€£(.]?\d[-\d\s.,:/%e+)]*$"
    r"|(\d+\W?)?(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}(?(2)\W?\d*|\W?\d+)$",
    re.IGNORECASE,
)
_WHOLE_NUMBER = re.compile(r"0|[1-9][0-9]{0,10}")


def plan_text(problem: Problem, solution: list[Any], values: Mapping[str, Any]) -> str:
    """One row for each chosen variable, and one for each variable that is not 0-1."""
    labels = [problem.label(index) for index in range(problem.size)]
    ends = zip(plain_numbers(problem.lower), plain_numbers(problem.upper), strict=True)
    intervals = dict(zip(map(repr, labels), ends, strict=False))
    rows: list[tuple[Any, ...]] = [(label, 1, *intervals[repr(label)]) for label in solution]
    others = flattened(values)
    rows += zip(others, plain_numbers(np.array([*others.values()])), repeat(""), repeat(""))
    stream = io.StringIO()
    writer = csv.writer(stream, lineterminator="\r\n")
    names = name_columns(problem, [row[0] for row in rows])
    writer.writerow([*names, "value", "lower", "upper"])
    for (_, *numbers), *parts in zip(rows, *names.values(), strict=True):
        writer.writerow([*map(_as_text, parts), *numbers])
    text = stream.getvalue()
    # Without the byte order mark, Excel would read the text in a local code page.
    return text if text.isascii() else f"\ufeff{text}"


def _as_text(name: str) -> str:
    return f"'{name}" if _ALTERED.match(name) and not _WHOLE_NUMBER.fullmatch(name) else name
