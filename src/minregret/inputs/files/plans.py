"""A solution as a CSV that a spreadsheet shows as it is, and that can be read back."""

import csv
import io
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from minregret.core.problem import Problem, plain_numbers
from minregret.errors import InputError
from minregret.inputs.files.renaming import FileNames
from minregret.inputs.files.table import named_cells
from minregret.inputs.files.text import composed, excerpt, plainly_spaced
from minregret.kinds.linear import LinearProgram

KEYS = ("variable",), ("tail", "head", "copy"), ("row", "column")
NUMBERS = ("value", "lower", "upper")
# What a spreadsheet would run as a formula, or turn into another number, a date or a truth value.
_ALTERED = re.compile(
    r"\s|['=+\-@#]|(true|false)$|[$€£(.]?\d[-\d\s.,:/%e+)]*$"
    r"|(\d+\W?)?(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}(?(2)\W?\d*|\W?\d+)$",
    re.IGNORECASE,
)
_ZERO_OR_ONE = re.compile(r"([01])([.,]0*)?(e\+?0+)?", re.IGNORECASE)
_WHOLE_NUMBER = re.compile(r"0|[1-9][0-9]{0,10}")


def plan_text(problem: Problem, solution: list[Any], values: Mapping[str, Any]) -> str:
    """One row for each chosen variable, and one for each variable that is not 0-1."""
    labels = [problem.label(index) for index in range(problem.size)]
    width = max(len(_parts(label)) for label in labels)
    ends = zip(plain_numbers(problem.lower), plain_numbers(problem.upper), strict=True)
    intervals = dict(zip(map(repr, labels), ends, strict=True))
    rows: list[tuple[Any, ...]] = [(label, 1, *intervals[repr(label)]) for label in solution]
    for name, value in values.items():
        entries = zip(
            np.ndindex(np.shape(value)), plain_numbers(np.ravel(value) * 1.0), strict=True
        )
        rows += [(f"{name}{list(place) or ''}", entry, "", "") for place, entry in entries]
    stream = io.StringIO()
    writer = csv.writer(stream, lineterminator="\r\n")
    keys = KEYS[0 if width == 1 else 2 if problem.shape else 1]
    writer.writerow([*keys[:width], *NUMBERS])
    for label, *numbers in rows:
        writer.writerow([*map(_as_text, [*_parts(label), ""][:width]), *numbers])
    text = stream.getvalue()
    return text if text.isascii() else f"\ufeff{text}"  # or Excel takes it for a code page


def parse_plan(text: str, path: Path, problem: Problem) -> list[Any] | None:
    """The labels of the rows whose value is 1, or None if the text has no plan's header."""
    if (rows := named_cells(text, path, _is_header)) is None:
        return None
    known, chosen = labels_by_spelling(problem), []
    others, variables = _other_variables(problem), variable_names(problem)
    taken = {row.get("variable", "") for _, row in rows}
    for line, row in rows:
        keys = next((keys for keys in KEYS if keys[0] in row), ())
        names = spelling([row[key].removeprefix("'") for key in keys if row.get(key)])
        if len(names) == 1 and names not in known:
            names = spelling(variables.find(names[0], taken))
        name, value = " -> ".join(names), _ZERO_OR_ONE.fullmatch(row.get("value", ""))
        if names not in known and (name in others or name.rpartition("[")[0] in others):
            continue
        if names not in known and not (value and value[1] == "0"):
            raise InputError(f"the plan names {excerpt(name)}, not in the problem", path, line)
        if value is None:
            raise InputError(
                f"value must be 0 or 1, not {excerpt(row.get('value', ''))}", path, line
            )
        if value[1] == "1":
            chosen.append(known[names])
    return chosen


def variable_names(problem: Problem) -> FileNames:
    """A solution may have the modeller's own names, like a table of intervals."""
    names = problem.names if isinstance(problem, LinearProgram) else None
    return FileNames([*(names or ()), *_other_variables(problem)])


def _other_variables(problem: Problem) -> Mapping[str, tuple[int, ...]]:
    dependents = problem.dependents if isinstance(problem, LinearProgram) else None
    return dependents.shapes if dependents else {}


def _is_header(cells: list[str]) -> bool:
    return "value" in cells and any(set(keys[:2]) <= set(cells) for keys in KEYS)


def labels_by_spelling(problem: Problem) -> dict[tuple[str, ...], Any]:
    return {spelling(label): label for label in map(problem.label, range(problem.size))}


def spelling(label: Any) -> tuple[str, ...]:
    return tuple(plainly_spaced(composed(part)) for part in _parts(label))


def _parts(label: Any) -> tuple[str, ...]:
    return tuple(map(str, label if isinstance(label, list) else [label]))


def _as_text(name: str) -> str:
    return f"'{name}" if _ALTERED.match(name) and not _WHOLE_NUMBER.fullmatch(name) else name
