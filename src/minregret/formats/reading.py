"""`minregret.read`: from a file in any of the formats to a problem."""

from os import PathLike
from pathlib import Path
from typing import TypeAlias, cast

from minregret.errors import InputError
from minregret.formats.arcs import parse_arcs
from minregret.formats.benchmarks import PARSERS, parse_bip
from minregret.formats.detection import detect_format
from minregret.formats.instance import read_instance
from minregret.formats.names import DECIMALS, FORMATS, OBJECTIVES, OPTIONS
from minregret.formats.text import read_text
from minregret.formats.tokens import Tokens
from minregret.problems.program import BinaryProgram
from minregret.problems.tree import Objective, ShortestPathTree

Problem: TypeAlias = BinaryProgram | ShortestPathTree


def read(
    path: str | PathLike[str],
    format: str | None = None,
    *,
    intervals: str | PathLike[str] | None = None,
    root: str | int | None = None,
    objective: Objective | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
) -> Problem:
    """Read a problem, or raise InputError with the file, the line and the cause.

    `format` is scp, kp, mkp, gap, bip, mps, lp, arcs or instance, and is told from the file where
    that is certain. `intervals` names the CSV that goes with an MPS or LP model. `root` and
    `objective` are for trees. `encoding` and `decimal` ("point" or "comma") settle what a file
    leaves open.
    """
    path = Path(path)
    _check_choice("format", format, FORMATS)
    _check_choice("objective", objective, OBJECTIVES)
    _check_choice("decimal", decimal, DECIMALS)
    text = read_text(path, encoding)
    try:
        format = format or detect_format(text, path)
        _check_options(format, intervals=intervals, root=root, objective=objective, decimal=decimal)
        if format in PARSERS:
            return PARSERS[format](Tokens(text, path))
        if format == "bip":
            return parse_bip(text, path)
        if format == "arcs":
            return parse_arcs(text, path, root, objective or "induced", decimal)
        if format == "instance":
            problem = cast(Problem, read_instance(path).problem)
            return problem.with_objective(objective) if objective else problem
        # Only these two formats need a solver's library.
        from minregret.formats.models import parse_model_file

        table = None if intervals is None else Path(intervals)
        return parse_model_file(text, path, format, table, encoding, decimal)
    except InputError as error:
        raise InputError(error.cause, error.path or path, error.line) from None


def _check_choice(name: str, value: str | None, choices: tuple[str, ...]) -> None:
    if value is not None and value not in choices:
        raise InputError(f"{name} must be one of {', '.join(choices)}, not {value!r}")


def _check_options(format: str, **options: object) -> None:
    for name, value in options.items():
        if value is not None and name not in OPTIONS[format]:
            takers = " and ".join(other for other in FORMATS if name in OPTIONS[other])
            raise InputError(f"--{name} does not apply to the {format} format, only to {takers}")
