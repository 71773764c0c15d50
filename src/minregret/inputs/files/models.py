"""A model in an MPS or LP file, with a table of the intervals of its uncertain costs."""

import re
import warnings
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from minregret.core.arrays import Floats, Mask
from minregret.core.problem import Sense
from minregret.errors import InputError
from minregret.inputs.files.agreement import direction, refuse_idleness, warn_of_misfits
from minregret.inputs.files.bounds import is_binary, non_binary, with_implied_bounds
from minregret.inputs.files.drafts import ModelFile
from minregret.inputs.files.frames import rows_of
from minregret.inputs.files.lp import parse_lp
from minregret.inputs.files.mps import parse_mps
from minregret.inputs.files.programs import program_of
from minregret.inputs.files.renaming import FileNames
from minregret.inputs.files.table import IntervalRow, parse_table, without_titles
from minregret.inputs.files.text import excerpt
from minregret.inputs.files.workbooks import read_table_text
from minregret.kinds.linear import LinearProgram

KEYS = ("variable",)


def parse_model(text: str, format: str, path: Path) -> ModelFile:
    """Read `text` as "mps" or "lp". `path` is for messages."""
    text = text.replace("\u00a0", " ")  # pasted from a page or a word processor
    return (parse_mps if format == "mps" else parse_lp)(text, path)


def parse_model_file(
    text: str,
    path: Path,
    format: str,
    intervals: Any,
    encoding: str | None,
    decimal: str | None,
    sense: Sense | None = None,
    sheet: str | None = None,
) -> LinearProgram:
    stated = parse_model(text, format, path)
    if intervals is None:
        raise InputError(
            "a model needs --intervals, a CSV of variable,lower,upper for its uncertain costs", path
        )
    if isinstance(intervals, Path):
        table = read_table_text(intervals, encoding, KEYS, sheet)
        rows = parse_table(table, intervals, KEYS, decimal)
        rows = without_titles(rows, FileNames(stated.names), intervals)
        listed, ends = _costs(stated, rows, intervals)
    else:
        listed, ends = _costs(stated, rows_of(intervals, KEYS, "interval"), None)
    model = with_implied_bounds(stated.model, listed)
    if fault := non_binary(model.on(listed)):
        name = stated.names[np.flatnonzero(listed)[fault[0]]]
        line = min(lines_naming(text, name), default=None)
        raise InputError(f"variable {excerpt(name)} {fault[1]}", path, line)
    is_guessed = sense is None and stated.sense is None
    sense, sign = direction(stated, sense, listed, ends)
    model = replace(model, cost=sign * model.cost + 0.0, offset=sign * model.offset + 0.0)
    is_x = listed | (is_binary(model) & model.integer)
    if not is_x.any():
        raise InputError("the model has no 0-1 variable, so none can have an interval", path)
    x, (lower, upper) = np.flatnonzero(is_x), np.where(listed, ends, model.cost)[:, is_x]
    others = {stated.names[column]: np.array(column) for column in np.flatnonzero(~is_x)}
    names = tuple(stated.names[column] for column in x)
    program = program_of(model, sense, x, lower, upper, others, names=names)
    if is_guessed:
        refuse_idleness(replace(model, cost=np.where(listed, ends[0], model.cost)), is_x)
    warn_of_misfits(stated, sign, listed, ends, path)
    return program


def lines_naming(text: str, *names: str) -> list[int]:
    """The lines, comments aside, that hold each of `names` as a word."""
    words = [re.compile(rf"(?<![^\s+\-:<=>]){re.escape(name)}(?![^\s+\-:<=>])") for name in names]
    return [
        number
        for number, line in enumerate(text.split("\n"), 1)
        if not line.startswith("*") and all(word.search(line.split("\\")[0]) for word in words)
    ]


def _costs(stated: ModelFile, rows: list[IntervalRow], path: Path | None) -> tuple[Mask, Floats]:
    """The columns that are listed, and their lower and upper costs."""
    listed, ends = np.zeros(len(stated.names), dtype=bool), np.zeros((2, len(stated.names)))
    columns = {name: column for column, name in enumerate(stated.names)}
    names, taken = FileNames(stated.names), {row.names[0] for row in rows}
    firsts: dict[str, IntervalRow] = {}
    for row in rows:
        if (name := names.find(row.names[0], taken)) not in columns:
            raise InputError(names.why_not_found(name), path, row.line)
        if (first := firsts.setdefault(name, row)) is not row:
            place = f": it is also on line {first.line}" if first.line else ""
            spellings = f", as {excerpt(first.names[0])} and {excerpt(row.names[0])} both fit it"
            cause = f"variable {excerpt(name)} is repeated{spellings * (first.names != row.names)}"
            raise InputError(cause + place, path, row.line)
        listed[columns[name]], ends[:, columns[name]] = True, (row.lower, row.upper)
    if not rows:
        table = path or "the table of intervals"
        warnings.warn(f"{table} lists no variable, so every cost is certain", stacklevel=2)
    return listed, ends
