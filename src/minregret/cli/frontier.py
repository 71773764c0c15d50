"""List the solutions that trade nominal value against regret, none better in both."""

import argparse
from dataclasses import replace

import minregret
from minregret.answers import plot
from minregret.cli import console, options
from minregret.cli.destination import Destination, add_force
from minregret.cli.output import add_output, checked_output, reply
from minregret.cli.reply import Reply


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_problem(parser)
    parser.add_argument("--time-limit", type=options.positive, metavar="S", help="seconds in all")
    options.add_memory_limit(parser)
    options.add_json(parser)
    options.add_plot(parser)
    add_output(parser)
    add_force(parser)


def run(arguments: argparse.Namespace) -> Reply:
    if arguments.plot:
        plot.check(arguments.plot)
    inputs, megabytes = options.inputs(arguments), arguments.memory_limit
    picture = arguments.plot and Destination(arguments.plot, arguments.force, inputs)
    output, problem = checked_output(arguments, inputs), options.read_problem(arguments)
    with console.progress_line("frontier", problem) as progress:
        answer = minregret.frontier(
            problem, arguments.time_limit, memory_limit=megabytes, progress=progress
        )
    made = reply(answer, arguments, output)
    if picture and answer.plans:
        drawn = {picture: plot.draw_frontier(problem, answer.plans, picture.path)}
        return replace(made, files={**made.files, **drawn})
    if picture:
        console.tell("warning: there is no solution, so no plot was drawn")
    return made
