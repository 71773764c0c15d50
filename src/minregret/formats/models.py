"""A model in an MPS or LP file, with a table of the intervals of its uncertain costs."""

import re
import warnings
from dataclasses import replace
from difflib import get_close_matches
from pathlib import Path
from typing import Any

import numpy as np

from minregret.arrays import Floats, Mask
from minregret.errors import InputError
from minregret.formats.bounds import is_binary, non_binary, with_implied_bounds
from minregret.formats.drafts import ModelFile
from minregret.formats.frames import rows_of
from minregret.formats.lp import parse_lp
from minregret.formats.mps import parse_mps
from minregret.formats.programs import program_of
from minregret.formats.table import IntervalRow, parse_table, without_titles
from minregret.formats.text import excerpt
from minregret.formats.workbooks import read_table_text
from minregret.problems.intervals import Sense
from minregret.problems.linear import LinearProgram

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
        rows = parse_table(
            read_table_text(intervals, encoding, KEYS, sheet), intervals, KEYS, decimal
        )
        listed, ends = _costs(stated, without_titles(rows, set(stated.names), intervals), intervals)
    else:
        listed, ends = _costs(stated, rows_of(intervals, KEYS, "interval"), None)
    model = with_implied_bounds(stated.model, listed)
    if fault := non_binary(model.on(listed)):
        name = stated.names[np.flatnonzero(listed)[fault[0]]]
        line = min(lines_naming(text, name), default=None)
        raise InputError(f"variable {excerpt(name)} {fault[1]}", path, line)
    sense, sign = _direction(stated, sense, listed, ends, path)
    model = replace(model, cost=sign * model.cost + 0.0, offset=sign * model.offset + 0.0)
    is_x = listed | (is_binary(model) & model.integer)
    if not is_x.any():
        raise InputError("the model has no 0-1 variable, so none can have an interval", path)
    x, (lower, upper) = np.flatnonzero(is_x), np.where(listed, ends, model.cost)[:, is_x]
    others = {stated.names[column]: np.array(column) for column in np.flatnonzero(~is_x)}
    names = tuple(stated.names[column] for column in x)
    return program_of(model, sense, x, lower, upper, others, names=names)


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
    firsts: dict[str, IntervalRow] = {}
    for row in rows:
        (name,) = row.names
        if name not in columns:
            close = get_close_matches(name[:100], stated.names[:10_000], n=1)
            hint = f": the closest is {excerpt(close[0])}" if close else ""
            raise InputError(
                f"unknown variable {excerpt(name)}, not in the model{hint}", path, row.line
            )
        if (first := firsts.setdefault(name, row)) is not row:
            place = f": it is also on line {first.line}" if first.line else ""
            raise InputError(f"variable {excerpt(name)} is repeated{place}", path, row.line)
        listed[columns[name]], ends[:, columns[name]] = True, (row.lower, row.upper)
    if not rows:
        table = path or "the table of intervals"
        warnings.warn(f"{table} lists no variable, so every cost is certain", stacklevel=2)
    return listed, ends


def _direction(
    stated: ModelFile, sense: Sense | None, listed: Mask, ends: Floats, path: Path
) -> tuple[Sense, float]:
    """The sense of the intervals, and the sign that brings the file's costs into it.

    A tool that cannot write a maximisation either negates the costs, or leaves them as they are.
    The variables that have both a cost and an interval tell which.
    """
    own: Sense = "max" if stated.maximise else "min"
    votes = np.sign(stated.model.cost * ends.sum(axis=0))[listed]
    if sense is None and votes.sum() < 0 and -votes.sum() > (votes > 0).sum():
        other = "min" if stated.maximise else "max"
        warnings.warn(
            f"{path}: the model's costs and the intervals have opposite signs. "
            f"If its writer negated the objective, give --sense {other}",
            stacklevel=2,
        )
    if sense in (None, own):
        return own, 1.0
    if votes.sum() == 0 and stated.model.cost[~listed].any():
        cause = (
            "the costs that have no interval are taken as negated, as the file has the other sense"
        )
        warnings.warn(f"{path}: {cause}", stacklevel=2)
    return sense or own, 1.0 if votes.sum() > 0 else -1.0
