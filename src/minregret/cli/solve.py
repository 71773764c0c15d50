"""Find the solution with the least maximum regret, or the best one by another criterion."""

import argparse
import os
from contextlib import nullcontext
from pathlib import Path
from typing import TYPE_CHECKING, Any

import minregret
from minregret import registry
from minregret.answers.documents import json_text, result_document
from minregret.answers.summary import ending, result_summary
from minregret.cli import console, options
from minregret.cli.destination import Destination, add_force, check_suffix
from minregret.cli.progress import progress_line
from minregret.cli.reply import Exit, Reply
from minregret.cli.settings import add_settings, algorithm_name, settings_for
from minregret.errors import InputError
from minregret.result import Coverage, Result, Status

if TYPE_CHECKING:
    from minregret.core.problem import Problem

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
    options.add_json(parser)
    add(
        "--output", type=Path, metavar="FILE", help="also save the JSON object, or the plan as .csv"
    )
    add("--proof", type=Path, metavar="FILE", help="also write a proof of the bounds, for verify")
    add_force(parser)


def run(arguments: argparse.Namespace) -> Reply:
    algorithm, proof = arguments.algorithm, arguments.proof
    output = _checked_output(arguments)
    problem = None
    try:
        problem = options.read_problem(arguments)
        settings = settings_for([algorithm], problem.kind, arguments.settings)
        aims = {name: getattr(arguments, name) for name in ("threads", "gap", "proof", "best")}
        given = settings[algorithm] | {name: aim for name, aim in aims.items() if aim is not None}
        if arguments.start:
            given["start"] = options.read_solution(arguments, arguments.start, problem)
        with console.tidy_when_ended() if proof else nullcontext():
            result = solve_once(problem, algorithm, given, arguments)
    except KeyboardInterrupt:
        result = _not_started(problem, algorithm)
    if proof and result.proof is not Coverage.BOUNDS:
        console.tell(f"warning: {_SHORTFALLS[result.proof or Coverage.NOTHING]}")
    document, files = result_document(problem, result, arguments.warnings), {}
    if output and output.path.suffix.lower() != ".csv":
        files[output] = json_text(document)
    elif output and problem and result.solution is not None:
        from minregret.answers.plans import plan_text

        files[output] = plan_text(problem, result.solution, result.values)
    elif output:
        console.tell(f"warning: there is no solution, so {output.path} was not written")
    if arguments.json:
        text = json_text(document)
    else:
        text = result_summary(problem, result, options.limits(arguments))
        text += ending(problem, arguments.warnings)
    return Reply(text, Exit.NO_SOLUTION if result.solution is None else Exit.SUCCESS, files)


def _checked_output(arguments: argparse.Namespace) -> Destination | None:
    """The file of --output. Before the work starts, that of --proof is checked too."""
    inputs, output, proof = [*options.inputs(arguments)], arguments.output, arguments.proof
    if registry.is_reference(arguments.algorithm):
        inputs.append(Path(registry.split_reference(arguments.algorithm)[0]))
    destination = output and Destination(output, arguments.force, tuple(inputs))
    if output and output.suffix.lower() not in ("", ".json", ".csv"):
        cause = "--output writes JSON or CSV: name a .csv for a spreadsheet, or a .json"
        raise InputError(cause, output)
    if proof:
        Destination(proof, arguments.force, (*inputs, arguments.start))
        check_suffix(proof, "a proof", ".proof", ".gz")
        if output and os.path.realpath(output) == os.path.realpath(proof):
            raise InputError("--proof and --output name the same file", proof)
    return destination


def solve_once(
    problem: "Problem", algorithm: str, settings: dict[str, Any], arguments: argparse.Namespace
) -> Result:
    """Ctrl-C gives a result, also while the algorithm is still being imported."""
    try:
        with progress_line(algorithm, problem) as progress:
            return minregret.solve(
                problem,
                algorithm,
                arguments.time_limit,
                memory_limit=arguments.memory_limit,
                progress=progress,
                **settings,
            )
    except KeyboardInterrupt:
        return _not_started(problem, algorithm)


def _not_started(problem: "Problem | None", algorithm: str) -> Result:
    if problem is None:
        return Result(Status.INTERRUPTED, algorithm, None)
    return Result(Status.INTERRUPTED, algorithm, problem.objective, criterion=problem.criterion)
