"""A model in an MPS or LP file, with a table of the intervals of its uncertain costs."""

import re
import warnings
from dataclasses import replace
from difflib import get_close_matches
from pathlib import Path

import numpy as np

from minregret.core.arrays import Floats, Indices
from minregret.errors import InputError
from minregret.inputs.files.agreement import check_fit, direction, refuse_idleness
from minregret.inputs.files.costs import Ranges, check_spread, difference
from minregret.inputs.files.drafts import ModelFile
from minregret.inputs.files.lp import parse_lp
from minregret.inputs.files.mps import parse_mps
from minregret.inputs.files.names import Options
from minregret.inputs.files.programs import is_binary, named_program, with_bounds
from minregret.inputs.files.renaming import FileNames
from minregret.inputs.files.statements import Statement, intervals_of, read_statement
from minregret.inputs.files.table import IntervalRow
from minregret.inputs.files.text import excerpt, warn
from minregret.kinds.linear import LinearProgram

KEYS = ("variable",)
_PYOMO_ROW = re.compile(r"^[cr]_[elu]_(.*)_$")


def parse_model(text: str, format: str, path: Path) -> ModelFile:
    """Read `text` as "mps" or "lp". `path` is for messages."""
    text = text.replace("\u00a0", " ")  # pasted from a page or a word processor
    return (parse_mps if format == "mps" else parse_lp)(text, path)


def parse_model_file(text: str, path: Path, format: str, options: Options) -> LinearProgram:
    return program_from(parse_model(text, format, path), options, path, text)


def program_from(
    stated: ModelFile, options: Options, path: Path | None = None, text: str = ""
) -> LinearProgram:
    """The model with the uncertain costs of the options. `path` and `text` are for messages."""
    if options.table is None and options.spread is None:
        raise InputError(
            "a model needs --intervals, a CSV of variable,lower,upper for its uncertain costs, "
            "or else --scenarios or --spread",
            path,
        )
    table = intervals_of([], options)
    if options.table is not None:
        table = read_statement(KEYS, options, FileNames(stated.names))
    places, costs, plan_only = (
        _places(stated, table, options),
        table.costs(),
        _rows(stated, options),
    )
    is_added, listed = options.drivers is not None, np.isin(np.arange(len(stated.names)), places)
    listed, ends = listed & (not is_added), costs.among(places, np.zeros(len(listed))).ends
    sense, sign = direction(stated, options.sense, listed, ends)
    model = stated.model
    model = replace(model, cost=sign * model.cost + 0.0, offset=sign * model.offset + 0.0)
    if is_added:
        costs = costs.among(places, np.zeros(len(listed))).plus(model.cost)
    elif options.spread is None:
        costs = costs.among(places, model.cost)
    else:
        spread = Ranges.of(options.budget, *spread_around(model.cost, options.spread))
        spread.table[places], costs = costs.table, spread

    def refusal(column: int, fault: str) -> InputError:
        name = stated.names[column]
        return InputError(f"variable {excerpt(name)} {fault}", path, _line_naming(text, name))

    model = with_bounds(model, costs.is_uncertain, refusal, plan_only)
    program = named_program(model, sense, costs, stated.names, plan_only)
    if options.sense is None and stated.sense is None:
        least = replace(model, cost=costs.ends[0])
        refuse_idleness(least, costs.is_uncertain | (is_binary(model) & model.integer))
    if options.scenarios is None:
        check_fit(stated, sign, listed, ends, path)
    return program


def spread_around(costs: Floats, spread: float) -> Floats:
    """Each cost, less and plus this share of its size."""
    check_spread(spread)
    return np.array([difference(costs, sign * spread * abs(costs)) for sign in (1, -1)])


def _rows(stated: ModelFile, options: Options) -> list[int]:
    """The positions of the rows that --plan-only names.

    A modelling tool may have wrapped a row's name, or numbered it.
    """
    names, found = options.plan_only, []
    for name in [names] if isinstance(names, str) else names or ():
        known = FileNames(filter(None, stated.rows))
        wrapped = [row for row in stated.rows if _PYOMO_ROW.sub(r"\1", row) == name]
        if not (meant := set(known.readings(str(name))[:1] or wrapped)):
            close = get_close_matches(str(name)[:100], stated.rows[:10_000], n=1)
            hint = f": the closest is {excerpt(close[0])}" if close else ""
            raise InputError(
                f"--plan-only names {excerpt(str(name))}, which is no row of the model{hint}"
            )
        found += [place for place, row in enumerate(stated.rows) if row in meant]
    return found


def _line_naming(text: str, name: str) -> int | None:
    """The first line, comments aside, that holds `name` as a word."""
    word = re.compile(rf"(?<![^\s+\-:<=>]){re.escape(name)}(?![^\s+\-:<=>])")
    lines = enumerate((line.partition("\\")[0] for line in text.split("\n")), 1)
    return next((number for number, line in lines if line[:1] != "*" and word.search(line)), None)


def _places(stated: ModelFile, table: Statement, options: Options) -> Indices:
    """The model's column of each row of the table."""
    columns, path = {name: column for column, name in enumerate(stated.names)}, table.path
    names, taken = FileNames(stated.names), {row.names[0] for row in table.rows}
    firsts: dict[str, IntervalRow] = {}
    for row in table.rows:
        if (name := names.find(row.names[0], taken)) not in columns:
            raise InputError(names.why_not_found(name), path, row.line)
        if (first := firsts.setdefault(name, row)) is not row:
            place = f": it is also on line {first.line}" if first.line else ""
            spellings = f", as {excerpt(first.names[0])} and {excerpt(row.names[0])} both fit it"
            cause = f"variable {excerpt(name)} is repeated{spellings * (first.names != row.names)}"
            raise InputError(cause + place, path, row.line)
    if not table.rows and options.spread is None:
        source = path or "the table of intervals"
        warnings.warn(f"{source} lists no variable, so every cost is certain", stacklevel=2)
    elif options.scenarios is not None:
        _check_absent(stated, [name for name in stated.names if name not in firsts], path)
    return np.array([columns[name] for name in firsts], dtype=np.int64)


def _check_absent(stated: ModelFile, absent: list[str], path: Path | None) -> None:
    """A variable that the scenarios leave out keeps the model's coefficient, if it has any."""
    model, is_absent = stated.model, np.isin(stated.names, absent)
    if not model.cost.any() and (is_absent := is_absent & is_binary(model) & model.integer).any():
        name = excerpt(stated.names[is_absent.argmax()])
        cause = f"variable {name} is missing, and the model gives it no cost: add a row for it"
        raise InputError(f"{cause}, with zeros if it has none", path)
    if (is_priced := is_absent & is_binary(model) & (model.cost != 0)).any():
        name, more = excerpt(stated.names[is_priced.argmax()]), is_priced.sum() - 1
        cause = f"variable {name} is missing, and has the model's coefficient in every scenario"
        warn(cause + f" (and {more:,} more)" * bool(more), path)
