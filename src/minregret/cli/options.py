"""The options that several commands share."""

import argparse
import math
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING

import minregret
from minregret.cli import console
from minregret.errors import InputError
from minregret.inputs.files.names import (
    DECIMALS,
    FORMATS,
    OBJECTIVES,
    PROBLEMS,
    SENSES,
    TABLES,
    Options,
)
from minregret.registry import CRITERIA

if TYPE_CHECKING:
    from minregret.core.arrays import Mask
    from minregret.core.problem import Problem
    from minregret.runtime.solving import Limits


def add_problem(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="the problem")
    add = parser.add_argument_group("reading the problem").add_argument
    formats = f"{', '.join(FORMATS)} (default: told from the file, where that is certain)"
    add("--format", type=str.lower, choices=FORMATS, metavar="F", help=formats)
    add(
        "--intervals",
        type=Path,
        metavar="TABLE",
        help="a CSV or a workbook, for a model or a road network",
    )
    add("--scenarios", type=Path, metavar="TABLE", help="a column of costs for each named scenario")
    add("--budget", type=float, metavar="G", help="only so many costs leave their nominal value")
    add("--drivers", type=Path, metavar="TABLE", help="a column of effects for each driver")
    add("--criterion", choices=CRITERIA, help="how a solution is scored (default: regret)")
    add("--plan-only", nargs="+", action="extend", metavar="ROW", help="these rows bind no rival")
    add(
        "--limit",
        type=_limit,
        action="append",
        metavar="COLUMN=AMOUNT",
        help="FILE lists items, and the chosen ones' COLUMN adds up to at most AMOUNT",
    )
    add("--sense", choices=SENSES, help="of the intervals, where a model file has lost it")
    add("--problem", choices=PROBLEMS, help="what a graph asks for (default: tree)")
    add("--root", metavar="NODE", help="where a tree or a path starts (default: the first tail)")
    add("--target", metavar="NODE", help="where a path ends")
    add(
        "--spread",
        type=float,
        metavar="S",
        help="a road's time may be this share longer, as 0.5, and a model's costs this share off",
    )
    add(
        "--objective",
        choices=OBJECTIVES,
        help="a tree's regret: in the worst scenario (default), or in the thesis's induced one",
    )
    add("--demand", type=Path, metavar="TABLE", help="node,demand: how often each path counts")
    add("--undirected", action="store_true", help="each row of an arc list is a two-way road")
    add("--reachable", action="store_true", help="span only the nodes that the root reaches")
    add("--exact-names", action="store_true", help="names that look alike are different places")
    add("--sheet", metavar="NAME", help="of a workbook in which several sheets hold a table")
    add("--encoding", metavar="NAME", help="of a file that is not Unicode, such as cp1250")
    add("--decimal", choices=DECIMALS, help="the decimal mark, where a CSV leaves it open")
    parser.set_defaults(warnings=())


def read_problem(arguments: argparse.Namespace) -> "Problem":
    with _warnings_told(arguments):
        options = {name: getattr(arguments, name) for name in vars(Options())}
        if (limits := arguments.limit) and len(limits) > len({c.casefold() for c, _ in limits}):
            raise InputError("--limit names a column twice")
        options["limit"] = limits and dict(limits)
        problem = minregret.read(arguments.file, arguments.format, **options)
    return replace(problem, criterion=arguments.criterion) if arguments.criterion else problem


def read_solution(arguments: argparse.Namespace, path: Path, problem: "Problem") -> "Mask":
    from minregret.inputs.files import solutions

    with _warnings_told(arguments):
        return solutions.read_solution(path, problem, arguments.encoding)


def inputs(arguments: argparse.Namespace) -> tuple[Path, ...]:
    """The files that state the problem, which no output may replace."""
    return arguments.file, *filter(None, (getattr(arguments, name) for name in TABLES))


def limits(arguments: argparse.Namespace) -> "Limits":
    from minregret.runtime.solving import Limits

    megabytes = getattr(arguments, "memory_limit", None)
    return Limits(arguments.time_limit or math.inf, megabytes or math.inf)


@contextmanager
def _warnings_told(arguments: argparse.Namespace) -> Iterator[None]:
    """Tell a reader's warnings once it has succeeded, so that bad input gets one message.

    They are also added to `arguments.warnings`, for the answer.
    """
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", UserWarning)
        yield
    for message in dict.fromkeys(str(warning.message) for warning in caught):
        console.tell(f"warning: {message}")
        arguments.warnings += (message,)


def add_time_limit(parser: argparse.ArgumentParser, default: float | None = None) -> None:
    parser.add_argument(
        "--time-limit",
        type=positive,
        default=default,
        metavar="S",
        help=f"seconds for one run (default: {default or 'no limit'})",
    )


def add_memory_limit(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--memory-limit",
        type=positive,
        metavar="MB",
        help="megabytes for one run (default: most of the machine's)",
    )


def add_json(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print one JSON object")


def add_plot(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--plot", type=Path, metavar="FILE", help="also draw a PNG, PDF or SVG (needs seaborn)"
    )


def require_workflow(user: str) -> None:
    if missing := [name for name in ("snakemake", "scikit_posthocs") if not find_spec(name)]:
        raise InputError(f"{user} needs {missing[0]}: install minregret with its extra [workflow]")


def _limit(text: str) -> tuple[str, float]:
    column, _, amount = text.rpartition("=")
    try:
        if column.strip(" <") and not re.search(r"^\d{1,3}\.000$", amount.strip()):
            return column.strip(" <"), float(amount)
    except ValueError:
        pass
    cause = f"must be COLUMN=AMOUNT with a plain number, such as cost=2500.5, not {text!r}"
    raise argparse.ArgumentTypeError(cause)


def positive(text: str) -> float:
    try:
        value = float(text)
    except ValueError:
        value = math.nan
    if not value > 0:
        raise argparse.ArgumentTypeError(f"must be a positive number, not {text!r}")
    return value
