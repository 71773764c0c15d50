"""`minregret.read`: from a file in any of the formats to a problem."""

from collections.abc import Iterable, Mapping
from dataclasses import fields, replace
from os import PathLike
from pathlib import Path
from typing import Any

from minregret.core.problem import Problem, Sense
from minregret.errors import InputError
from minregret.inputs.files.arcs import KEYS, parse_arcs
from minregret.inputs.files.benchmarks import PARSERS, parse_bip
from minregret.inputs.files.costs import Ranges
from minregret.inputs.files.demands import with_demand
from minregret.inputs.files.detection import detect_format
from minregret.inputs.files.instance import read_instance
from minregret.inputs.files.items import is_same_file, item_columns, parse_items
from minregret.inputs.files.models import parse_model_file
from minregret.inputs.files.names import Options
from minregret.inputs.files.roads import parse_roads
from minregret.inputs.files.statements import columns_for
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
    demand: Any = None,
    scenarios: Any = None,
    drivers: Any = None,
    budget: float | None = None,
    plan_only: Iterable[str] | None = None,
    limit: Mapping[str, float] | None = None,
) -> Problem:
    """Read a problem, or raise InputError with the file, the line and the cause.

    The arguments are the options of `minregret solve`. `format` is told from the file where that
    is certain. Each table is a file, a DataFrame or a dict.
    """
    if not isinstance(path, str | PathLike):
        raise InputError(f"read takes a file's path, not a {type(path).__name__}: see from_arcs")
    given = locals()  # the arguments, by name
    path, options = Path(path), Options(**{each.name: given[each.name] for each in fields(Options)})
    if not isinstance(options.table, Path | None) and sheet is not None:
        raise InputError("sheet is for a workbook, and the intervals are not a file")
    is_alone = options.table is None or is_same_file(options.table, path)
    columns = item_columns(options) if limit or format == "items" else columns_for(KEYS, options)
    text = read_table_text(path, encoding, columns, sheet if is_alone else None)
    try:
        options.check_for(format := format or detect_format(text, path, options))
        return with_demand(_parsed(text, path, format, options), options)
    except InputError as error:
        raise InputError(error.cause, error.path or path, error.line) from None


def _parsed(text: str, path: Path, format: str, options: Options) -> Problem:
    if format in (*PARSERS, "bip"):
        problem = parse_bip(text, path) if format == "bip" else PARSERS[format](Tokens(text, path))
        ranges = Ranges.of(options.budget, problem.lower, problem.upper)
        return (
            problem if options.budget is None else replace(problem, **ranges.fields(problem.sense))
        )
    if format == "items":
        return parse_items(text, path, options)
    if format == "instance":
        stored = read_instance(path).problem
        return stored.with_objective(options.objective) if options.objective else stored
    if format in ("mps", "lp"):
        return parse_model_file(text, path, format, options)
    if format == "arcs":
        return parse_arcs(text, path, options)
    return parse_roads(text, path, format, options)
