"""Find the solution with the least maximum regret, or the best one by another criterion."""

import argparse
import os
from contextlib import nullcontext
from pathlib import Path
from typing import TYPE_CHECKING, Any

import minregret
from minregret import registry
from minregret.answers.answer import Answer
from minregret.answers.documents import json_text, result_document
from minregret.answers.saving import JSON, check_format
from minregret.answers.summary import ending
from minregret.cli import console, options
from minregret.cli.destination import Destination, add_force, check_suffix
from minregret.cli.output import add_output, checked_output, reply
from minregret.cli.reply import Exit, Reply
from minregret.cli.settings import add_settings, algorithm_name, settings_for
from minregret.errors import InputError
from minregret.result import Coverage, Result, Status

if TYPE_CHECKING:
    from minregret.core.problem import Problem

AIMS = "threads", "gap", "proof", "best", "narrowing"
_SHORTFALLS = {
    Coverage.RELAXED: "too large for a proof's search, so the bounds are only a relaxation's",
    Coverage.REGRET: "the proof covers this tree's regret, and not the lower bound",
    Coverage.NOTHING: "nothing is proved yet, so no proof was written. Any file there is older",
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_problem(parser)
    takers: dict[str, list[str]] = {}
    for kind, problems in registry.KINDS.items():
        takers.setdefault(", ".join(registry.algorithms(kind)), []).append(str(problems))
    choices = "; ".join(f"for {', '.join(kinds)}: {names}" for names, kinds in takers.items())
    parser.add_argument(
        "--algorithm",
        type=algorithm_name,
        default="exact",
        metavar="A",
        help=f"{choices}; or your own FILE.py:FUNCTION (default: exact)",
    )
    add_settings(parser)
    options.add_time_limit(parser)
    options.add_memory_limit(parser)
    add = parser.add_argument
    add("--threads", type=int, metavar="N", help="for our compiled search (default: 1)")
    add("--gap", type=float, metavar="G", help="stop once the gap is at most G, as 0.01 for 1%%")
    add("--start", type=Path, metavar="FILE", help="begin from this solution, as from --output")
    add("--best", type=int, metavar="N", help="also list the N best solutions")
    add("--narrowing", type=int, metavar="N", help="also list the N costs most worth finding out")
    options.add_json(parser)
    add_output(parser)
    add("--proof", type=Path, metavar="FILE", help="also write a proof of the bounds, for verify")
    add_force(parser)


def run(arguments: argparse.Namespace) -> Reply:
    algorithm, proof = arguments.algorithm, arguments.proof
    output = _checked_output(arguments)
    problem = None
    try:
        problem = options.read_problem(arguments)
        if output:
            check_format(output.path, problem)
        settings = settings_for([algorithm], problem.kind, arguments.settings)
        aims = {name: getattr(arguments, name) for name in AIMS}
        given = settings[algorithm] | {name: aim for name, aim in aims.items() if aim is not None}
        if arguments.start:
            given["start"] = options.read_solution(arguments, arguments.start, problem)
        with console.tidy_when_ended() if proof else nullcontext():
            result = solve_once(problem, algorithm, given, arguments)
    except KeyboardInterrupt:
        if problem is None:
            return _unread(arguments, output)
        result = _not_started(problem, algorithm, arguments)
    if proof and result.proof is not Coverage.BOUNDS:
        console.tell(f"warning: {_SHORTFALLS[result.proof or Coverage.NOTHING]}")
    return reply(result, arguments, output)


def _unread(arguments: argparse.Namespace, output: Destination | None) -> Reply:
    result = Result(Status.INTERRUPTED, arguments.algorithm, None)
    document = json_text(result_document(None, result, arguments.warnings))
    words = "Interrupted before the problem was read.\n" + ending(None, arguments.warnings)
    files = {output: document} if output and output.path.suffix.lower() in JSON else {}
    return Reply(document if arguments.json else words, Exit.NO_SOLUTION, files)


def _checked_output(arguments: argparse.Namespace) -> Destination | None:
    """The file of --output. Before the work starts, that of --proof is checked too."""
    inputs, output, proof = [*options.inputs(arguments)], arguments.output, arguments.proof
    if registry.is_reference(arguments.algorithm):
        inputs.append(Path(registry.split_reference(arguments.algorithm)[0]))
    destination = checked_output(arguments, tuple(inputs))
    if proof:
        Destination(proof, arguments.force, (*inputs, arguments.start))
        check_suffix(proof, "a proof", ".proof", ".gz")
        if output and os.path.realpath(output) == os.path.realpath(proof):
            raise InputError("--proof and --output name the same file", proof)
    return destination


def solve_once(
    problem: "Problem", algorithm: str, settings: dict[str, Any], arguments: argparse.Namespace
) -> Answer:
    """Ctrl-C gives a result, also while the algorithm is still being imported."""
    try:
        with console.progress_line(algorithm, problem) as progress:
            return minregret.solve(
                problem,
                algorithm,
                arguments.time_limit,
                memory_limit=arguments.memory_limit,
                progress=progress,
                **settings,
            )
    except KeyboardInterrupt:
        return _not_started(problem, algorithm, arguments)


def _not_started(problem: "Problem", algorithm: str, arguments: argparse.Namespace) -> Answer:
    result = Result(Status.INTERRUPTED, algorithm, problem.objective, criterion=problem.criterion)
    return Answer.of(result, problem=problem, limits=options.limits(arguments))
