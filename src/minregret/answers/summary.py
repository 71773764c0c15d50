"""An answer in words: the solution, its regret, and the scenario and the rival that cause it."""

import textwrap
from typing import Any

import numpy as np

from minregret.answers import layout
from minregret.answers.layout import counted, listing, name, number
from minregret.answers.midpoint import comparison
from minregret.core.problem import Problem
from minregret.result import Evaluation, Result, Status

MOST_DIFFERENCES = 20

_STATUSES = {
    Status.OPTIMAL: "no solution has a smaller regret",
    Status.FEASIBLE: "the algorithm ended without a proof of optimality",
    Status.GAP_LIMIT: "stopped at the gap that was asked for",
    Status.TIME_LIMIT: "stopped at the time limit",
    Status.MEMORY_LIMIT: "stopped at the memory limit",
    Status.INTERRUPTED: "stopped by Ctrl-C",
    Status.INFEASIBLE: "no solution meets the constraints",
}


def problem_entries(problem: Problem) -> list[tuple[str, str]]:
    words = problem.wording(name)
    entries = [("Problem", ", ".join([words.title, *(counted(*each) for each in words.counts)]))]
    if words.objective:
        entries.append(("Objective", f"{problem.objective}: {words.objective}"))
    return entries


def result_summary(problem: Problem, result: Result, midpoint: Result | None = None) -> str:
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
    return layout.labelled(entries) + _details(
        problem, result.solution, result.evaluation, midpoint
    )


def evaluation_summary(
    problem: Problem, solution: list[Any], evaluation: Evaluation, midpoint: Result | None = None
) -> str:
    entries = problem_entries(problem) + _answer(solution, evaluation)
    return layout.labelled(entries) + _details(problem, solution, evaluation, midpoint)


def _details(
    problem: Problem, solution: list[Any], evaluation: Evaluation, midpoint: Result | None
) -> str:
    cases = comparison(problem, "this plan", solution, evaluation, midpoint)
    return f"\n{cases}{_explanation(problem, solution, evaluation)}"


def _answer(solution: list[Any], evaluation: Evaluation) -> list[tuple[str, str]]:
    regret = number(evaluation.regret)
    if not evaluation.regret_exact:
        regret = f"at most {regret}, and at least {number(evaluation.regret_at_least)}"
    used = [entry for entry in evaluation.values.items() if np.ndim(entry[1]) == 0 and entry[1]]
    values = listing(used, MOST_DIFFERENCES, lambda each: f"{name(each[0])} = {number(each[1])}")
    return [("Solution", listing(solution)), *[("Values", values)] * bool(used), ("Regret", regret)]


def _explanation(problem: Problem, solution: list[Any], evaluation: Evaluation) -> str:
    wording = problem.wording(name)
    if evaluation.regret_at_least == 0:
        if not evaluation.regret_exact:
            return "\nThe run stopped before it found a solution that beats this one.\n"
        return f"\nNo solution beats this one in {wording.unbeaten}.\n"
    outcome = wording.outcome.format(number(evaluation.value), number(evaluation.rival_value))
    words = f"{wording.scenario} There {outcome}."
    if not evaluation.regret_exact:
        words += " A better rival may exist."
    return (
        f"\n{textwrap.fill(words, layout.WIDTH)}\n\n"
        + layout.labelled([("Rival", listing(evaluation.rival))])
        + f"\n{_differences(problem, solution, evaluation)}"
    )


def _differences(problem: Problem, solution: list[Any], evaluation: Evaluation) -> str:
    """What only one of the two chooses, the largest first."""
    ours, theirs = problem.vector(solution), problem.vector(evaluation.rival)
    differing = np.flatnonzero(ours != theirs)
    largest = differing[np.argsort(-np.abs(evaluation.scenario[differing]), kind="stable")]
    noun, (lower, upper) = problem.wording(name).variable, (problem.lower, problem.upper)
    # Names come last, where those in wide letters cannot push a column aside.
    rows = [["only in", "lower", "upper", "scenario", noun]]
    for index in sorted(largest[:MOST_DIFFERENCES].tolist(), key=lambda index: theirs[index]):
        costs = [number(values[index]) for values in (lower, upper, evaluation.scenario)]
        rows.append(["solution" if ours[index] else "rival", *costs, name(problem.label(index))])
    more = len(differing) - MOST_DIFFERENCES
    return layout.table(rows, "<>>><") + (f"and {more:,} more\n" if more > 0 else "")
