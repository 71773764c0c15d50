"""Compute the maximum regret of a given solution, or its score by another criterion."""

import argparse
import time
from pathlib import Path

import minregret
from minregret.answers.blocks import as_text
from minregret.answers.documents import answer_document, json_text
from minregret.answers.midpoint import midpoint_plan
from minregret.answers.summary import ending, plan_summary, problem_entries
from minregret.cli import options
from minregret.cli.reply import Reply
from minregret.registry import oracle_for
from minregret.result import Evaluation, Result, Status


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_problem(parser)
    parser.add_argument(
        "--solution",
        type=Path,
        required=True,
        metavar="FILE",
        help="JSON or CSV, as from solve --output, or a JSON list of the chosen variables",
    )
    options.add_time_limit(parser)
    options.add_json(parser)


def run(arguments: argparse.Namespace) -> Reply:
    problem = options.read_problem(arguments)
    x = options.read_solution(arguments, arguments.solution, problem)
    from minregret.inputs.files.solutions import read_values

    values = read_values(arguments.solution, problem, arguments.encoding)
    # Both steps import code, which stays off the clock.
    evaluate = minregret.evaluate
    oracle_for(problem)
    start = time.monotonic()
    evaluation = evaluate(problem, x, arguments.time_limit, values=values)
    seconds = time.monotonic() - start
    result = Result(
        status=_status(evaluation),
        algorithm="evaluate",
        objective=evaluation.objective,
        seconds=seconds,
        solution=problem.labels(x),
        evaluation=evaluation,
        criterion=problem.criterion,
        other_bound=0 if problem.least_score == 0 else None,
    )
    if arguments.json:
        return Reply(json_text(answer_document(problem, result, arguments.warnings)))
    usual = midpoint_plan(problem, [result], options.limits(arguments))
    text = as_text(plan_summary(problem, result, usual, problem_entries(problem), []))
    return Reply(text + ending(problem, arguments.warnings))


def _status(evaluation: Evaluation) -> Status:
    if not evaluation.score_exact:
        return Status.TIME_LIMIT
    return Status.OPTIMAL if evaluation.regret == 0 else Status.FEASIBLE
