"""List the solutions that trade nominal value against regret, none better in both."""

import argparse

import minregret
from minregret.answers import plot
from minregret.answers.documents import json_text, plan_document, remarks
from minregret.answers.summary import ending, frontier_summary
from minregret.cli import console, options
from minregret.cli.destination import Destination, add_force
from minregret.cli.progress import progress_line
from minregret.cli.reply import Exit, Reply


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_problem(parser)
    parser.add_argument("--time-limit", type=options.positive, metavar="S", help="seconds in all")
    options.add_memory_limit(parser)
    options.add_json(parser)
    options.add_plot(parser)
    add_force(parser)


def run(arguments: argparse.Namespace) -> Reply:
    if arguments.plot:
        plot.check(arguments.plot)
    picture = arguments.plot and Destination(
        arguments.plot, arguments.force, options.inputs(arguments)
    )
    problem, (seconds, megabytes) = options.read_problem(arguments), options.limits(arguments)
    with progress_line("frontier", problem) as progress:
        result = minregret.frontier(problem, seconds, memory_limit=megabytes, progress=progress)
    if arguments.json:
        document = {
            "status": result.status,
            "criterion": result.criterion,
            "objective": result.objective,
        }
        plans = {"plans": list(map(plan_document, result.plans))}
        text = json_text(document | plans | remarks(problem, arguments.warnings))
    else:
        text = frontier_summary(problem, result) + ending(problem, arguments.warnings)
    if not result.plans:
        if picture:
            console.tell("warning: there is no solution, so no plot was drawn")
        return Reply(text, Exit.NO_SOLUTION)
    files = {picture: plot.draw_frontier(problem, result.plans, picture.path)} if picture else {}
    return Reply(text, files=files)
