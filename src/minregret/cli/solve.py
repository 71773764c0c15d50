"""Find the solution with the least maximum regret."""

import argparse
import os
from contextlib import nullcontext
from pathlib import Path
from typing import TYPE_CHECKING, Any

import minregret
from minregret import registry
from minregret.answers import layout
from minregret.answers.documents import json_text, result_document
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
    options.add_json(parser)
    add(
        "--output", type=Path, metavar="FILE", help="also save the JSON object, or the plan as .csv"
    )
    add("--proof", type=Path, metavar="FILE", help="also write a proof of the bounds, for verify")
    add_force(parser)


def run(arguments: argparse.Namespace) -> Reply:
    algorithm = arguments.algorithm
    script = (
        Path(registry.split_reference(algorithm)[0]) if registry.is_reference(algorithm) else None
    )
    inputs = arguments.file, arguments.intervals, script
    outputs = []
    if arguments.output:
        outputs = [Destination(arguments.output, arguments.force, inputs)]
        if arguments.output.suffix.lower() not in ("", ".json", ".csv"):
            cause = "--output writes JSON or CSV: name a .csv for a spreadsheet, or a .json"
            raise InputError(cause, arguments.output)
    if proof := arguments.proof:
        Destination(proof, arguments.force, (*inputs, arguments.start))
        check_suffix(proof, "a proof", ".proof", ".gz")
        if arguments.output and os.path.realpath(arguments.output) == os.path.realpath(proof):
            raise InputError("--proof and --output name the same file", proof)
    problem = None
    try:
        problem = options.read_problem(arguments)
        settings = settings_for([algorithm], problem.kind, arguments.settings)
        given = settings[algorithm] | _aims(problem, arguments)
        with console.tidy_when_ended() if proof else nullcontext():
            result = solve_once(problem, algorithm, given, arguments)
    except KeyboardInterrupt:
        result = _not_started(problem, algorithm)
    if proof and result.proof is not Coverage.BOUNDS:
        console.tell(f"warning: {_SHORTFALLS[result.proof or Coverage.NOTHING]}")
    document = json_text(result_document(problem, result, arguments.warnings))
    files = dict.fromkeys(outputs, document)
    if outputs and arguments.output.suffix.lower() == ".csv":
        files = _plan(outputs[0], problem, result)
    return Reply(
        document if arguments.json else _summary(problem, result, arguments),
        Exit.NO_SOLUTION if result.solution is None else Exit.SUCCESS,
        files,
    )


def _plan(output: Destination, problem: "Problem | None", result: Result) -> dict[Destination, str]:
    from minregret.inputs.files.plans import plan_text

    if problem is None or result.solution is None:
        console.tell(f"warning: there is no solution, so {output.path} was not written")
        return {}
    return {output: plan_text(problem, result.solution, result.values)}


def _aims(problem: "Problem", arguments: argparse.Namespace) -> dict[str, Any]:
    from minregret.inputs.files.solutions import read_solution

    given = {
        "threads": arguments.threads,
        "gap": arguments.gap,
        "proof": arguments.proof,
    }
    aims = {name: value for name, value in given.items() if value is not None}
    if arguments.start:
        with options.warnings_told(arguments):
            aims["start"] = read_solution(arguments.start, problem, arguments.encoding)
    return aims


def solve_once(
    problem: "Problem", algorithm: str, settings: dict[str, Any], arguments: argparse.Namespace
) -> Result:
    """Ctrl-C gives a result, also while the algorithm is still being imported."""
    try:
        with progress_line(algorithm, problem.objective) as progress:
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
    return Result(
        status=Status.INTERRUPTED,
        algorithm=algorithm,
        objective=problem.objective if problem else None,
        lower_bound=0,
        seconds=0.0,
        cpu_seconds=0.0,
        peak_memory_mb=0.0,
    )


def _summary(problem: "Problem | None", result: Result, arguments: argparse.Namespace) -> str:
    if problem is None:
        return "Interrupted before the problem was read.\n"
    from minregret.answers.midpoint import midpoint_plan
    from minregret.answers.summary import result_summary

    midpoint = (
        None
        if result.solution is None
        else midpoint_plan(problem, [result], arguments.time_limit, arguments.memory_limit)
    )
    remarks = layout.remarks(problem.left_out, arguments.warnings)
    return result_summary(problem, result, midpoint) + remarks
