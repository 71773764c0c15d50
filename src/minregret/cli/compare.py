"""Run several algorithms on one problem, and print one table."""

import argparse
from dataclasses import replace
from typing import TYPE_CHECKING

from minregret import registry
from minregret.answers import plot
from minregret.answers.documents import json_text, remarks, result_document
from minregret.answers.summary import comparison_summary, ending
from minregret.cli import console, options
from minregret.cli.destination import Destination, add_force
from minregret.cli.reply import Exit, Reply
from minregret.cli.settings import add_settings, algorithm_name, variants_of
from minregret.cli.solve import solve_once
from minregret.errors import InputError, SolverError
from minregret.result import Result, Status

if TYPE_CHECKING:
    from minregret.core.problem import Problem

# The quickest come first, so that Ctrl-C leaves the most rows.
USUAL = ("am", "amu", "sba", "lph", "vnd", "fo-sba", "fo-lr", "exact")
TIME_LIMIT = 60


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_problem(parser)
    parser.add_argument(
        "--algorithms",
        type=_names,
        metavar="A,B",
        help=f"split by commas, or all (default: those of {', '.join(USUAL)} that fit the problem)",
    )
    add_settings(parser)
    options.add_time_limit(parser, TIME_LIMIT)
    options.add_memory_limit(parser)
    options.add_json(parser)
    options.add_plot(parser)
    add_force(parser)


def run(arguments: argparse.Namespace) -> Reply:
    inputs, limits = options.inputs(arguments), options.limits(arguments)
    if arguments.plot:
        plot.check(arguments.plot)
    picture = arguments.plot and Destination(arguments.plot, arguments.force, inputs)
    problem = options.read_problem(arguments)
    results, failed = _run_all(problem, arguments)
    if arguments.json:
        documents = [result_document(problem, result, arguments.warnings) for result in results]
        document = {
            "objective": problem.objective,
            "criterion": problem.criterion,
            "results": documents,
            "failed": failed,
        }
        text = json_text(document | remarks(problem, arguments.warnings))
    else:
        text = comparison_summary(problem, results, failed, limits)
        text += ending(problem, arguments.warnings)
    if all(result.solution is None for result in results):
        if picture:
            console.tell("warning: there is no solution, so no plot was drawn")
        return Reply(text, Exit.NO_SOLUTION)
    files = (
        {picture: plot.draw(problem, results, arguments.file.name, picture.path)} if picture else {}
    )
    return Reply(text, files=files)


def _names(text: str) -> list[str]:
    parts = [part.strip() for part in text.split(",")]
    names = [n for part in parts for n in ([part] if registry.is_reference(part) else part.split())]
    if names:
        return list(map(algorithm_name, names))
    raise argparse.ArgumentTypeError("name at least one algorithm")


def _chosen(names: list[str] | None, problem: "Problem") -> list[str]:
    fitting = registry.algorithms(problem.kind, problem.question)
    usual = [name for name in USUAL if name in fitting]
    return list(dict.fromkeys(usual + fitting if names == ["all"] else names or usual))


def _run_all(problem: "Problem", arguments: argparse.Namespace) -> tuple[list[Result], list[str]]:
    """The results, and the algorithms that crashed. Ctrl-C or infeasibility ends the series."""
    algorithms = _chosen(arguments.algorithms, problem)
    results, failed = list[Result](), []
    for title, algorithm, settings in variants_of(algorithms, problem.kind, arguments.settings):
        try:
            result = solve_once(problem, algorithm, settings, arguments)
        except InputError as error:
            if settings or algorithm in (arguments.algorithms or ()):
                raise
            console.tell(f"warning: {algorithm} is left out: {error}")
        except SolverError as error:
            console.tell(f"warning: {title} failed: " + str(error).partition("\n")[0])
            failed.append(title)
        else:
            results.append(replace(result, algorithm=title))
            if result.status in (Status.INTERRUPTED, Status.INFEASIBLE):
                break
    return results, failed
