"""A solution in a file: the object that `minregret solve --json` prints, its list, or a plan."""

import json
import re
import warnings
from pathlib import Path
from typing import Any

from minregret.core.arrays import Mask
from minregret.core.problem import Problem
from minregret.errors import InputError
from minregret.inputs.files.decimals import parse_number
from minregret.inputs.files.names import WORKBOOKS
from minregret.inputs.files.renaming import FileNames
from minregret.inputs.files.table import Columns, is_total, named_cells
from minregret.inputs.files.text import composed, excerpt, plainly_spaced, read_text
from minregret.inputs.files.workbooks import read_table_text

PLAN_KEYS = ("variable",), ("tail", "head", "copy"), ("row", "column")
SHEET = Columns((), ("value",))  # of a workbook, the one with this column is the plan
_ZERO_OR_ONE = re.compile(r"([01])([.,]0*)?(e\+?0+)?", re.IGNORECASE)


def read_labels(path: Path, encoding: str | None = None) -> tuple[list[Any], Any]:
    """The solution's entries, and the objective that the file names, if any."""
    return _labels(read_text(path, encoding), path)


def _labels(text: str, path: Path) -> tuple[list[Any], Any]:
    try:
        document = json.loads(text)
    except json.JSONDecodeError as error:
        raise InputError(f"this is not JSON: {error.msg}", path, error.lineno) from None
    except (ValueError, RecursionError):
        raise InputError("this JSON is nested too deeply, or holds a huge number", path) from None
    if not isinstance(document, dict):
        document = {"solution": document}
    labels = document.get("solution", "")
    if labels is None:
        raise InputError("the solution is null: the run that wrote this found none", path)
    if not isinstance(labels, list):
        raise InputError('expected an object whose key "solution" holds a list', path)
    return [_as_label(entry) for entry in labels], document.get("objective")


def read_solution(path: Path, problem: Problem, encoding: str | None = None) -> Mask:
    """A feasible solution of `problem`."""
    text, stated = read_table_text(path, encoding, SHEET), None
    is_json = text.lstrip().startswith(("{", "["))
    if not is_json and (rows := named_cells(text, path, _is_header)) is not None:
        labels = _Names(problem).chosen_in(rows, path)
    elif not is_json and path.suffix.lower() in (".csv", *WORKBOOKS):
        raise InputError("a plan's header needs value, beside variable or tail and head", path)
    else:
        labels, stated = _labels(text, path)
        labels = _Names(problem).as_spelt(labels)
    try:
        solution = problem.vector(labels)
    except InputError as error:
        raise InputError(error.cause[:300], path) from None
    if cause := problem.fault(solution):
        raise InputError(f"the solution is not feasible: {cause}", path)
    wanted = problem.objective
    if wanted and isinstance(stated, str) and stated != wanted:
        warnings.warn(
            f"{path} was solved for the objective {stated[:20]}, and is now evaluated "
            f"for {wanted}: --objective chooses",
            stacklevel=2,
        )
    return solution


def read_values(path: Path, problem: Problem, encoding: str | None = None) -> dict[str, Any]:
    """The file's values of the variables that are not 0-1, where those are a choice too."""
    if problem.size == len(problem.lower):
        return {}
    text = read_table_text(path, encoding, SHEET)
    if text.lstrip().startswith(("{", "[")):
        values = document.get("values") if isinstance(document := json.loads(text), dict) else None
        return values if isinstance(values, dict) else {}
    rows = named_cells(text, path, _is_header) or []
    known = set(map(problem.label, range(problem.size, len(problem.lower))))
    cells = {row.get("variable", "").removeprefix("'"): row.get("value", "") for _, row in rows}
    cells = {name: cell for name, cell in cells.items() if name in known}
    decimal = "comma" if any("," in cell for cell in cells.values()) else "point"
    try:
        return {name: parse_number(cell, decimal) for name, cell in cells.items()}
    except ValueError as error:
        raise InputError(f"a value {error}", path) from None


class _Names:
    """Finds the problem's variables for a solution's names, which may be the modeller's own."""

    def __init__(self, problem: Problem) -> None:
        labels = list(map(problem.label, range(problem.size)))
        dependents = getattr(problem, "dependents", None)
        self._others = dependents.shapes if dependents else {}  # the variables that are not 0-1
        self._known, self._type = (
            {_spelling(label): label for label in labels},
            type(next(iter(labels), "")),
        )
        self._variables = FileNames([*(labels if self._type is str else ()), *self._others])

    def as_spelt(self, labels: list[Any]) -> list[Any]:
        taken = set(map(str, labels))
        labels = [self._variables.find(x, taken) if type(x) is str else x for x in labels]
        return [self._known.get(_spelling(x), x) if type(x) is self._type else x for x in labels]

    def chosen_in(self, rows: list[tuple[int, dict[str, str]]], path: Path) -> list[Any]:
        """The labels of a plan's rows whose value is 1."""
        chosen, taken = [], {row.get("variable", "") for _, row in rows}
        for line, row in rows:
            keys = next((keys for keys in PLAN_KEYS if keys[0] in row), ())
            names = _spelling([row[key].removeprefix("'") for key in keys if row.get(key)])
            if len(names) == 1 and names not in self._known:
                names = _spelling(self._variables.find(names[0], taken))
            name, cell = " -> ".join(names), row.get("value", "")
            value = _ZERO_OR_ONE.fullmatch(cell)
            if names not in self._known:
                is_other = name in self._others or name.rpartition("[")[0] in self._others
                # A row with no name and no digit may hold the units.
                is_remark = is_total(names) or not (names or re.search(r"\d", cell))
                if is_other or is_remark or (value and value[1] == "0"):
                    continue
                raise InputError(f"the plan names {excerpt(name)}, not in the problem", path, line)
            if value is None:
                raise InputError(f"value must be 0 or 1, not {excerpt(cell)}", path, line)
            if value[1] == "1":
                chosen.append(self._known[names])
        return chosen


def _is_header(cells: list[str]) -> bool:
    return "value" in cells and any(set(keys[:2]) <= set(cells) for keys in PLAN_KEYS)


def _spelling(label: Any) -> tuple[str, ...]:
    return tuple(plainly_spaced(composed(part)) for part in parts_of(label))


def parts_of(label: Any) -> tuple[str, ...]:
    return tuple(map(str, label if isinstance(label, list | tuple) else [label]))


def _as_label(entry: Any) -> Any:
    """People write the arc ["1", "2"] as [1, 2], and programs write the position 3 as 3.0."""
    if isinstance(entry, list):
        return [str(node) if type(node) is int else node for node in entry]
    return int(entry) if isinstance(entry, float) and entry.is_integer() else entry
