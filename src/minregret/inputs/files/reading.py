"""`minregret.read`: from a file in any of the formats to a problem."""

from os import PathLike
from pathlib import Path
from typing import Any

from minregret.core.problem import Problem, Sense
from minregret.errors import InputError
from minregret.inputs.files import arcs, roads
from minregret.inputs.files.benchmarks import PARSERS, parse_bip
from minregret.inputs.files.detection import detect_format
from minregret.inputs.files.frames import rows_of
from minregret.inputs.files.instance import read_instance
from minregret.inputs.files.links import Link
from minregret.inputs.files.models import parse_model_file
from minregret.inputs.files.names import DECIMALS, FORMATS, OBJECTIVES, OPTIONS, SENSES
from minregret.inputs.files.table import IntervalRow
from minregret.inputs.files.tokens import Tokens
from minregret.inputs.files.workbooks import read_table_text
from minregret.kinds.tree.problem import Objective


def read(
    path: str | PathLike[str],
    format: str | None = None,
    *,
    intervals: Any = None,
    root: str | int | None = None,
    objective: Objective | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    sense: Sense | None = None,
    problem: str | None = None,
    target: str | int | None = None,
    spread: float | None = None,
    sheet: str | None = None,
    undirected: bool = False,
    reachable: bool = False,
    exact_names: bool = False,
) -> Problem:
    """Read a problem, or raise InputError with the file, the line and the cause.

    The arguments are the options of `minregret solve`. `format` is told from the file where that
    is certain. `intervals` is a file, a DataFrame or a dict.
    """
    if not isinstance(path, str | PathLike):
        raise InputError(f"read takes a file's path, not a {type(path).__name__}: see from_arcs")
    path = Path(path)
    _check_choice("format", format, FORMATS)
    _check_choice("objective", objective, OBJECTIVES)
    _check_choice("decimal", decimal, DECIMALS)
    _check_choice("sense", sense, SENSES)
    if isinstance(intervals, str | PathLike):
        intervals = Path(intervals)
    elif intervals is not None and sheet is not None:
        raise InputError("sheet is for a workbook, and the intervals are not a file")
    text = read_table_text(path, encoding, arcs.KEYS, sheet if intervals is None else None)
    switches = {"undirected": undirected, "reachable": reachable, "exact_names": exact_names}
    try:
        format = format or detect_format(text, path)
        _check_options(format, intervals=intervals, root=root, objective=objective, decimal=decimal)
        _check_options(format, sense=sense, problem=problem, target=target, spread=spread)
        _check_options(format, sheet=sheet, **{name: on or None for name, on in switches.items()})
        if format in PARSERS:
            return PARSERS[format](Tokens(text, path))
        if format == "bip":
            return parse_bip(text, path)
        if format == "instance":
            stored = read_instance(path).problem
            return stored.with_objective(objective) if objective else stored
        if format in ("mps", "lp"):
            return parse_model_file(text, path, format, intervals, encoding, decimal, sense, sheet)
        question = arcs.Question(problem, root, target, objective or "worst-case", **switches)
        if format == "arcs":
            return arcs.parse_arcs(text, path, question, decimal)
        links = roads.parse_roads(text, path, format)
        rows = _uncertain(links, path, intervals, spread, encoding, decimal, sheet)
        return roads.road_network(rows, text, question, path)
    except InputError as error:
        raise InputError(error.cause, error.path or path, error.line) from None


def _uncertain(
    links: list[Link],
    path: Path,
    intervals: Any,
    spread: float | None,
    encoding: str | None,
    decimal: str | None,
    sheet: str | None,
) -> list[IntervalRow]:
    if intervals is None and spread is None:
        raise InputError(
            "a road network has one time for each link: give --spread, as 0.5 for up to 50% more, "
            "or --intervals with a table of tail,head,lower,upper or a second file of times"
        )
    rows = roads.timed(links, path)
    rows = rows if spread is None else roads.with_spread(rows, spread)
    if isinstance(intervals, Path):
        text = read_table_text(intervals, encoding, arcs.KEYS, sheet)
        delays, upper_only = roads.parse_delays(text, intervals, decimal, links, path)
        return roads.with_delays(rows, delays, upper_only, intervals)
    delays = [] if intervals is None else rows_of(intervals, arcs.KEYS, "interval")
    return roads.with_delays(rows, delays, False, None)


def _check_choice(name: str, value: str | None, choices: tuple[str, ...]) -> None:
    if value is not None and value not in choices:
        raise InputError(f"{name} must be one of {', '.join(choices)}, not {value!r}")


def _check_options(format: str, **options: object) -> None:
    for name, value in options.items():
        if value is not None and name not in OPTIONS[format]:
            takers = ", ".join(other for other in FORMATS if name in OPTIONS[other])
            option = name.replace("_", "-")
            raise InputError(f"--{option} does not apply to the {format} format, only to {takers}")
