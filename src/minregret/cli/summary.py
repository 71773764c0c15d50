"""An answer in words: the solution, its regret, and the scenario and the rival that cause it."""

import textwrap
from typing import Any

import numpy as np

from minregret.cli import layout
from minregret.cli.layout import counted, listing, name, number
from minregret.formats.reading import Problem
from minregret.problems.program import BinaryProgram
from minregret.result import Evaluation, Result, Status

MOST_DIFFERENCES = 20

_STATUSES = {
    Status.OPTIMAL: "no solution has a smaller regret",
    Status.FEASIBLE: "the algorithm ended without a proof of optimality",
    Status.TIME_LIMIT: "stopped at the time limit",
    Status.MEMORY_LIMIT: "stopped at the memory limit",
    Status.INTERRUPTED: "stopped by Ctrl-C",
    Status.INFEASIBLE: "no solution meets the constraints",
}
_OBJECTIVES = {
    "induced": "the thesis's regret, which can be below the worst case",
    "worst-case": "the largest regret over all scenarios",
}


def problem_entries(problem: Problem) -> list[tuple[str, str]]:
    if isinstance(problem, BinaryProgram):
        aim = "maximise profit" if problem.sense == "max" else "minimise cost"
        rows = counted(problem.matrix.shape[0], "constraint")
        return [("Problem", f"0-1 program, {aim}, {counted(problem.size, 'variable')}, {rows}")]
    size = f"{counted(problem.order, 'node')}, {counted(problem.size, 'arc')}"
    return [
        ("Problem", f"shortest path tree from {name(problem.nodes[problem.root])}, {size}"),
        ("Objective", f"{problem.objective}: {_OBJECTIVES[problem.objective]}"),
    ]


def result_summary(problem: Problem, result: Result) -> str:
    entries = [
        *problem_entries(problem),
        ("Algorithm", f"{result.algorithm}, {result.seconds:.2f} s"),
        ("Status", f"{result.status}: {result.note or _STATUSES[result.status]}"),
    ]
    if result.solution is None or result.evaluation is None:
        if result.status is not Status.INFEASIBLE:
            entries += [("Solution", "none found"), ("Lower bound", number(result.lower_bound))]
        return layout.labelled(entries)
    bound = f"{number(result.lower_bound)} (gap {layout.percent(result.gap)})"
    entries += [*_answer(result.solution, result.evaluation), ("Lower bound", bound)]
    return layout.labelled(entries) + _explanation(problem, result.solution, result.evaluation)


def evaluation_summary(problem: Problem, solution: list[Any], evaluation: Evaluation) -> str:
    entries = problem_entries(problem) + _answer(solution, evaluation)
    return layout.labelled(entries) + _explanation(problem, solution, evaluation)


def _answer(solution: list[Any], evaluation: Evaluation) -> list[tuple[str, str]]:
    regret = number(evaluation.regret)
    if not evaluation.regret_exact:
        regret = f"at most {regret}, and at least {number(evaluation.regret_at_least)}"
    return [("Solution", listing(solution)), ("Regret", regret)]


def _explanation(problem: Problem, solution: list[Any], evaluation: Evaluation) -> str:
    induced = evaluation.objective == "induced"
    if evaluation.regret_at_least == 0:
        if not evaluation.regret_exact:
            return "\nThe run stopped before it found a solution that beats this one.\n"
        return f"\nNo solution beats this one in {'its induced' if induced else 'any'} scenario.\n"
    if not isinstance(problem, BinaryProgram):
        outcome = "the solution's paths add up to {} and the rival's to {}"
    elif problem.sense == "max":
        outcome = "the solution earns {} and the rival earns {}"
    else:
        outcome = "the solution costs {} and the rival costs {}"
    outcome = outcome.format(number(evaluation.value), number(evaluation.rival_value))
    words = f"{_scenario(problem)} There {outcome}."
    if not evaluation.regret_exact:
        words += " A better rival may exist."
    return (
        f"\n{textwrap.fill(words, layout.WIDTH)}\n\n"
        + layout.labelled([("Rival", listing(evaluation.rival))])
        + f"\n{_differences(problem, solution, evaluation)}"
    )


def _scenario(problem: Problem) -> str:
    if isinstance(problem, BinaryProgram):
        bad, good = ("lower profit", "upper") if problem.sense == "max" else ("upper cost", "lower")
        return (
            f"The scenario that hurts most has the chosen variables at their {bad} "
            f"and all others at their {good}."
        )
    if problem.objective == "induced":
        return (
            "The induced scenario has the chosen arcs at their upper cost "
            "and all others at their lower."
        )
    return (
        "The scenario that hurts most has an arc at its upper cost if the solution sends more "
        "paths along it than the rival does, and otherwise at its lower."
    )


def _differences(problem: Problem, solution: list[Any], evaluation: Evaluation) -> str:
    """What only one of the two chooses, the largest first."""
    ours, theirs = problem.vector(solution), problem.vector(evaluation.rival)
    differing = np.flatnonzero(ours != theirs)
    largest = differing[np.argsort(-np.abs(evaluation.scenario[differing]), kind="stable")]
    if isinstance(problem, BinaryProgram):
        noun, (lower, upper) = "variable", problem.stated_intervals
    else:
        noun, lower, upper = "arc", problem.lower, problem.upper
    # Names come last, where those in wide letters cannot push a column aside.
    rows = [["only in", "lower", "upper", "scenario", noun]]
    for index in sorted(largest[:MOST_DIFFERENCES].tolist(), key=lambda index: theirs[index]):
        costs = [number(values[index]) for values in (lower, upper, evaluation.scenario)]
        rows.append(["solution" if ours[index] else "rival", *costs, name(problem.label(index))])
    more = len(differing) - MOST_DIFFERENCES
    return layout.table(rows, "<>>><") + (f"and {more:,} more\n" if more > 0 else "")
