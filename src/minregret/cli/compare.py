"""Run several algorithms on one problem, and print one table."""

import argparse
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from minregret import registry
from minregret.answers import layout, plot
from minregret.answers.documents import json_text, remarks, result_document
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
    parser.add_argument(
        "--plot", type=Path, metavar="FILE", help="also draw a PNG, PDF or SVG (needs seaborn)"
    )
    add_force(parser)


def run(arguments: argparse.Namespace) -> Reply:
    picture = None
    if arguments.plot:
        plot.check(arguments.plot)
        inputs = (arguments.file, arguments.intervals)
        picture = Destination(arguments.plot, arguments.force, inputs)
    problem = options.read_problem(arguments)
    results, failed = _run_all(problem, arguments)
    document = {
        "objective": problem.objective,
        "results": [result_document(problem, result, arguments.warnings) for result in results],
        "failed": failed,
        **remarks(problem, arguments.warnings),
    }
    if arguments.json:
        text = json_text(document)
    else:
        text = _table(problem, results, failed) + _best_plan(problem, results, arguments)
        text += layout.remarks(problem.left_out, arguments.warnings)
    if all(result.solution is None for result in results):
        if picture:
            console.tell("warning: there is no solution, so no plot was drawn")
        return Reply(text, Exit.NO_SOLUTION)
    if picture is None:
        return Reply(text)
    return Reply(text, files={picture: plot.draw(results, arguments.file.name, picture.path)})


def _names(text: str) -> list[str]:
    parts = [part.strip() for part in text.split(",")]
    names = [n for part in parts for n in ([part] if registry.is_reference(part) else part.split())]
    if names:
        return list(map(algorithm_name, names))
    raise argparse.ArgumentTypeError("name at least one algorithm")


def _chosen(names: list[str] | None, kind: str) -> list[str]:
    fitting = registry.algorithms(kind)
    usual = [name for name in USUAL if name in fitting]
    return list(dict.fromkeys(usual + fitting if names == ["all"] else names or usual))


def _run_all(problem: "Problem", arguments: argparse.Namespace) -> tuple[list[Result], list[str]]:
    """The results, and the algorithms that crashed. Ctrl-C or infeasibility ends the series."""
    algorithms = _chosen(arguments.algorithms, problem.kind)
    results, failed = [], []
    for title, algorithm, settings in variants_of(algorithms, problem.kind, arguments.settings):
        try:
            results.append(
                replace(solve_once(problem, algorithm, settings, arguments), algorithm=title)
            )
        except InputError as error:
            if settings or algorithm in (arguments.algorithms or ()):
                raise
            console.tell(f"warning: {algorithm} is left out: {error}")
        except SolverError as error:
            console.tell(f"warning: {title} failed: " + str(error).partition("\n")[0])
            failed.append(title)
        else:
            if results[-1].status in (Status.INTERRUPTED, Status.INFEASIBLE):
                break
    return results, failed


def _table(problem: "Problem", results: list[Result], failed: list[str]) -> str:
    from minregret.answers.summary import problem_entries

    best = min((result.regret for result in results if result.regret is not None), default=None)
    rows = [["algorithm", "status", "regret", "above best", "lower bound", "time"]]
    rows += [_row(result, best) for result in results]
    rows += [[algorithm, "failed", *[layout.NOTHING] * 4] for algorithm in failed]
    return f"{layout.labelled(problem_entries(problem))}\n{layout.table(rows, '<<>>>>')}"


def _best_plan(problem: "Problem", results: list[Result], arguments: argparse.Namespace) -> str:
    from minregret.answers.midpoint import comparison, midpoint_plan

    solved = [each for each in reversed(results) if each.solution is not None]
    best = min(solved, key=lambda result: result.regret or 0, default=None)
    if best is None or best.solution is None or best.evaluation is None:
        return ""
    midpoint, title = (
        midpoint_plan(problem, results, arguments.time_limit, arguments.memory_limit),
        f"{best.algorithm}'s plan",
    )
    return "\n" + comparison(problem, title, best.solution, best.evaluation, midpoint)


def _row(result: Result, best: float | None) -> list[str]:
    regret, above = layout.number(result.regret), None
    if result.regret is not None:
        if not result.regret_exact:
            regret = f"<= {regret}"
        if result.regret == best:
            above = 0.0
        elif best:
            above = (result.regret - best) / best
    bound, seconds = layout.number(result.lower_bound), f"{result.seconds:.2f} s"
    return [result.algorithm, result.status, regret, layout.percent(above), bound, seconds]
