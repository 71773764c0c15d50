"""A 0-1 model in an MPS or LP file, with a CSV of the intervals of its uncertain costs."""

import re
import warnings
from dataclasses import replace
from difflib import get_close_matches
from pathlib import Path

import numpy as np

from minregret.arrays import Floats
from minregret.errors import InputError
from minregret.formats.bounds import binary_program, non_binary
from minregret.formats.table import parse_table
from minregret.formats.text import excerpt, last_line, line_at, read_text
from minregret.problems.program import BinaryProgram, Sense
from minregret.solvers.model_files import ModelFile, lines_naming, parse_model

_FLAGS = re.IGNORECASE | re.MULTILINE
_ENDINGS = {
    "mps": ("ENDATA", re.compile(r"^[ \t]*ENDATA[ \t]*$", _FLAGS)),
    "lp": ("End", re.compile(r"^(?:[^\\\n]*[ \t])?end[ \t]*(?:\\.*)?$", _FLAGS)),
}
_CONTENT = re.compile(r"^[ \t]*[^\s*\\]", re.MULTILINE)
_OBJSENSE = re.compile(r"^[ \t]*OBJSENSE?\b(?:\s|^\*.*\n)*(\S*)", _FLAGS)
_COLUMNS = re.compile(
    r"^[ \t]*COLUMNS[ \t]*$(.*?)^[ \t]*(?:RHS|RANGES|BOUNDS|ENDATA)[ \t]*$", _FLAGS | re.DOTALL
)
_PULP_SENSE = re.compile(r"^\*SENSE:Max", _FLAGS)


def parse_model_file(
    text: str,
    path: Path,
    format: str,
    intervals: Path | None,
    encoding: str | None,
    decimal: str | None,
) -> BinaryProgram:
    text = text.replace("\u00a0", " ")  # pasted from a page or a word processor
    _check_ending(text, path, format)
    stated = _parse_mps(text, path) if format == "mps" else parse_model(text, format, path)
    if fault := non_binary(stated.model):
        name = stated.names[fault[0]]
        line = min(lines_naming(text, name), default=None)
        raise InputError(f"variable {excerpt(name)} {fault[1]}", path, line)
    if intervals is None:
        raise InputError(
            "a model needs --intervals, a CSV of variable,lower,upper for its uncertain costs", path
        )
    lower, upper = _costs(stated, intervals, encoding, decimal)
    sense: Sense = "max" if stated.maximise else "min"
    return binary_program(stated.model, sense, lower, upper, names=stated.names)


def _check_ending(text: str, path: Path, format: str) -> None:
    """Cut off between two lines, a model is still a model, but another one."""
    word, pattern = _ENDINGS[format]
    ending = pattern.search(text)
    if ending is None:
        raise InputError(
            f"the file ends without {word}: it is truncated, or not in the {format.upper()} format",
            path,
            last_line(text),
        )
    if more := _CONTENT.search(text, ending.end()):
        raise InputError(f"data is left over after {word}", path, line_at(text, more.start()))


def _parse_mps(text: str, path: Path) -> ModelFile:
    # HiGHS minimises after "OBJSENSE MAXIMIZE" on one line, and PuLP puts the sense in a comment.
    section = _OBJSENSE.search(text)
    if section is None:
        maximise = bool(_PULP_SENSE.search(text))
    elif re.fullmatch(r"(min|max)(imi[sz]e)?", section[1], re.IGNORECASE):
        maximise = section[1].lower().startswith("max")
        text = text[: section.start()] + "\n" * section[0].count("\n") + text[section.end() :]
    else:
        raise InputError(
            f"OBJSENSE must be MIN or MAX, not {excerpt(section[1])}",
            path,
            line_at(text, section.end()),
        )
    stated = parse_model(text, "mps", path)
    _check_pairs(text, path)
    return replace(stated, maximise=maximise)


def _check_pairs(text: str, path: Path) -> None:
    """HiGHS takes a row's name without a coefficient after it for a zero."""
    section = _COLUMNS.search(text)
    if section is None:
        return
    for line, entry in enumerate(section[1].split("\n"), line_at(text, section.start(1))):
        words = entry.partition(" $")[0].split()
        if len(words) in (2, 4) and not entry.startswith("*"):
            raise InputError(f"a coefficient is missing after {excerpt(words[-1])}", path, line)


def _costs(
    stated: ModelFile, path: Path, encoding: str | None, decimal: str | None
) -> tuple[Floats, Floats]:
    lower, upper = np.array(stated.model.cost), np.array(stated.model.cost)
    columns = {name: column for column, name in enumerate(stated.names)}
    first_lines: dict[str, int] = {}
    for row in parse_table(read_text(path, encoding), path, ("variable",), decimal):
        (name,) = row.names
        if name not in columns:
            close = get_close_matches(name[:100], stated.names[:10_000], n=1)
            hint = f": the closest is {excerpt(close[0])}" if close else ""
            raise InputError(
                f"unknown variable {excerpt(name)}, not in the model{hint}", path, row.line
            )
        if (first := first_lines.setdefault(name, row.line)) != row.line:
            raise InputError(
                f"variable {excerpt(name)} is repeated: it is also on line {first}", path, row.line
            )
        lower[columns[name]], upper[columns[name]] = row.lower, row.upper
    if not first_lines:
        warnings.warn(f"{path} lists no variable, so every cost is certain", stacklevel=2)
    return lower, upper
