"""Make an instance of one of the thesis's families."""

import argparse
from pathlib import Path
from typing import TYPE_CHECKING

from minregret.cli.destination import Destination, add_force, check_suffix
from minregret.cli.reply import Reply
from minregret.errors import InputError
from minregret.inputs.files.limits import MAX_VARIABLES
from minregret.study.design.interval_rules import INTERVAL_RULES

if TYPE_CHECKING:
    from minregret.core.problem import Problem

# For each family its purpose, its format and its sizes: name, default, meaning.
_FAMILIES: dict[str, tuple[str, str, list[tuple[str, float, str]]]] = {
    "orlib": ("add intervals to an OR-Library set covering file", "scp", []),
    "shunji": (
        "a random set covering problem",
        "scp",
        [
            ("rows", 1000, "to cover"),
            ("columns", 2000, "to choose from"),
            ("density", 0.02, "the share of ones in the matrix"),
        ],
    ),
    "random": (
        "a random directed graph",
        "arcs",
        [("nodes", 100, "the root included"), ("density", 0.25, "the probability of each arc")],
    ),
    "layered": (
        "a layered directed graph",
        "arcs",
        [("nodes", 102, "a root, a sink and whole layers"), ("width", 10, "nodes in a layer")],
    ),
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    families = parser.add_subparsers(
        title="families", dest="family", metavar="FAMILY", required=True
    )
    for name, (what, format, sizes) in _FAMILIES.items():
        purpose = f"{what} (format {format})"
        family = families.add_parser(name, help=purpose, description=purpose)
        if name == "orlib":
            family.add_argument("file", type=Path, metavar="FILE", help="such as scp41.txt")
        for option, default, meaning in [
            *sizes,
            ("b", 0.3, "intervals lie within this share of a cost on each side of it"),
            ("seed", 2020, "the same seed gives the same instance"),
        ]:
            family.add_argument(
                f"--{option}",
                type=type(default),
                default=default,
                help=f"{meaning} (default: {default})",
            )
        family.add_argument(
            "--rule",
            choices=INTERVAL_RULES,
            default="integer",
            help="how the ends of an interval are rounded (default: integer)",
        )
        family.add_argument("--output", type=Path, metavar="FILE", help="default: standard output")
        add_force(family)


def run(arguments: argparse.Namespace) -> Reply:
    from minregret.inputs.files import writing

    inputs = (getattr(arguments, "file", None),)
    output = arguments.output and Destination(arguments.output, arguments.force, inputs)
    format = _FAMILIES[arguments.family][1]
    check_suffix(
        arguments.output, f"the format {format}", *[".csv"] * (format == "arcs"), f".{format}"
    )
    text = getattr(writing, f"{format}_text")(_generate(arguments))
    return Reply("", files={output: text}) if output else Reply(text)


def _generate(given: argparse.Namespace) -> "Problem":
    from minregret.study.design import generators

    recipe = given.b, generators.generator_for(given.family, given.seed), given.rule
    if given.family == "shunji":
        _check_size(given.columns, "columns")
        return generators.shunji(given.rows, given.columns, given.density, *recipe)
    if given.family == "random":
        _check_size(min(given.nodes, MAX_VARIABLES) ** 2 * min(given.density, 1), "arcs")
        return generators.random_graph(given.nodes, given.density, *recipe)
    if given.family == "layered":
        _check_size((given.nodes - given.width) * given.width, "arcs")
        return generators.layered_graph(given.nodes, given.width, *recipe)

    from minregret.inputs.files.orlib import read_orlib
    from minregret.kinds.program.problem import BinaryProgram

    matrix, costs = read_orlib(given.file)
    return BinaryProgram.covering(matrix, *generators.intervals(costs, *recipe))


def _check_size(variables: float, noun: str) -> None:
    if variables > MAX_VARIABLES:
        raise InputError(f"the instance would be above the limit of {MAX_VARIABLES:,} {noun}")
