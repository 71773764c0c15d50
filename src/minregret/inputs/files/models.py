"""A model in an MPS or LP file, with a table of the intervals of its uncertain costs."""

import re
import warnings
from dataclasses import replace
from pathlib import Path

import numpy as np

from minregret.core.arrays import Floats, Mask
from minregret.errors import InputError
from minregret.inputs.files.agreement import check_fit, direction, refuse_idleness
from minregret.inputs.files.drafts import ModelFile
from minregret.inputs.files.frames import rows_of
from minregret.inputs.files.lp import parse_lp
from minregret.inputs.files.mps import parse_mps
from minregret.inputs.files.names import Options
from minregret.inputs.files.programs import is_binary, named_program, with_binaries
from minregret.inputs.files.renaming import FileNames
from minregret.inputs.files.table import Columns, IntervalRow, parse_table
from minregret.inputs.files.text import excerpt
from minregret.inputs.files.workbooks import read_table_text
from minregret.kinds.linear import LinearProgram

KEYS = ("variable",)


def parse_model(text: str, format: str, path: Path) -> ModelFile:
    """Read `text` as "mps" or "lp". `path` is for messages."""
    text = text.replace("\u00a0", " ")  # pasted from a page or a word processor
    return (parse_mps if format == "mps" else parse_lp)(text, path)


def parse_model_file(text: str, path: Path, format: str, options: Options) -> LinearProgram:
    stated, intervals = parse_model(text, format, path), options.intervals
    if intervals is None:
        raise InputError(
            "a model needs --intervals, a CSV of variable,lower,upper for its uncertain costs", path
        )
    if isinstance(intervals, Path):
        table = read_table_text(intervals, options.encoding, Columns(KEYS), options.sheet)
        rows = parse_table(table, intervals, KEYS, options.decimal, FileNames(stated.names))
        listed, ends = _costs(stated, rows, intervals)
    else:
        listed, ends = _costs(stated, rows_of(intervals, KEYS, "interval"), None)

    def refusal(column: int, fault: str) -> InputError:
        name = stated.names[column]
        return InputError(f"variable {excerpt(name)} {fault}", path, _line_naming(text, name))

    model = with_binaries(stated.model, listed, refusal)
    sense, sign = direction(stated, options.sense, listed, ends)
    model = replace(model, cost=sign * model.cost + 0.0, offset=sign * model.offset + 0.0)
    program = named_program(model, sense, listed, ends, stated.names)
    if options.sense is None and stated.sense is None:
        least = replace(model, cost=np.where(listed, ends[0], model.cost))
        refuse_idleness(least, listed | (is_binary(model) & model.integer))
    check_fit(stated, sign, listed, ends, path)
    return program


def _line_naming(text: str, name: str) -> int | None:
    """The first line, comments aside, that holds `name` as a word."""
    word = re.compile(rf"(?<![^\s+\-:<=>]){re.escape(name)}(?![^\s+\-:<=>])")
    lines = enumerate((line.partition("\\")[0] for line in text.split("\n")), 1)
    return next((number for number, line in lines if line[:1] != "*" and word.search(line)), None)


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
