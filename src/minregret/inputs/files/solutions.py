"""A solution in a file: the object that `minregret solve --json` prints, its list, or a plan."""

import json
import warnings
from pathlib import Path
from typing import Any

from minregret.core.arrays import Mask
from minregret.core.problem import Problem
from minregret.errors import InputError
from minregret.inputs.files.plans import labels_by_spelling, parse_plan, spelling, variable_names
from minregret.inputs.files.text import read_text
from minregret.inputs.files.workbooks import read_table_text


def read_labels(path: Path, encoding: str | None = None) -> tuple[list[Any], Any]:
    """The solution's entries, and the objective that the file names, if any."""
    return _labels(read_text(path, encoding), path)


def _labels(text: str, path: Path) -> tuple[list[Any], Any]:
    document = _parse(text, path)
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
    text, stated = read_table_text(path, encoding), None
    is_json = text.lstrip().startswith(("{", "["))
    labels = None if is_json else parse_plan(text, path, problem)
    if labels is None and not is_json and path.suffix.lower() in (".csv", ".xlsx"):
        raise InputError("a plan's header needs value, beside variable or tail and head", path)
    if labels is None:
        labels, stated = _labels(text, path)
        labels = _as_spelt_in(problem, labels)
    try:
        solution = problem.vector(labels)
    except InputError as error:
        raise InputError(error.cause[:300], path) from None
    if cause := problem.violation(solution):
        raise InputError(f"the solution is not feasible: {cause}", path)
    wanted = problem.objective
    if wanted and isinstance(stated, str) and stated != wanted:
        warnings.warn(
            f"{path} was solved for the objective {stated[:20]}, and is now evaluated "
            f"for {wanted}: --objective chooses",
            stacklevel=2,
        )
    return solution


def _as_spelt_in(problem: Problem, labels: list[Any]) -> list[Any]:
    known, kind = labels_by_spelling(problem), type(problem.label(0))
    if kind is str:
        names, taken = variable_names(problem), set(map(str, labels))
        labels = [names.find(each, taken) if isinstance(each, str) else each for each in labels]
    return [known.get(spelling(each), each) if type(each) is kind else each for each in labels]


def _parse(text: str, path: Path) -> Any:
    try:
        return json.loads(text)
    except json.JSONDecodeError as error:
        raise InputError(f"this is not JSON: {error.msg}", path, error.lineno) from None
    except (ValueError, RecursionError):
        raise InputError("this JSON is nested too deeply, or holds a huge number", path) from None


def _as_label(entry: Any) -> Any:
    """People write the arc ["1", "2"] as [1, 2], and programs write the position 3 as 3.0."""
    if isinstance(entry, list):
        return [str(node) if type(node) is int else node for node in entry]
    return int(entry) if isinstance(entry, float) and entry.is_integer() else entry
