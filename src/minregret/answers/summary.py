"""An answer in words: the solution, its regret, and the scenario and the rival that cause it."""

from __future__ import annotations

import textwrap
from collections.abc import Sequence
from numbers import Real
from typing import TYPE_CHECKING, Any

from minregret.answers import layout
from minregret.answers.layout import counted, listing, name, number
from minregret.answers.midpoint import Limits, comparison
from minregret.result import Evaluation, Result, Status

if TYPE_CHECKING:
    from minregret.core.problem import Problem
    from minregret.proofs.verifying import Verification

Entries = list[tuple[str, str]]  # labels and their texts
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
_VERDICTS = {
    Status.OPTIMAL: "the solution is optimal",
    Status.FEASIBLE: "the solution is feasible, and these bounds hold",
    Status.INFEASIBLE: "no solution meets the constraints",
}


def ending(problem: Problem | None, warnings: Sequence[str]) -> str:
    """The end of every answer: the nodes that are left out, and what looked wrong in the input."""
    entries = [("Left out", listing(problem.left_out))] if problem and problem.left_out else []
    entries += [("Warning", layout.printable(warning)) for warning in warnings]
    return f"\n{layout.labelled(entries)}" if entries else ""


def problem_entries(problem: Problem) -> Entries:
    words = problem.wording(name)
    entries = [("Problem", ", ".join([words.title, *(counted(*each) for each in words.counts)]))]
    if words.objective:
        entries.append(("Objective", f"{problem.objective}: {words.objective}"))
    return entries


def result_summary(problem: Problem | None, result: Result, limits: Limits) -> str:
    if problem is None:
        return "Interrupted before the problem was read.\n"
    entries = [
        *problem_entries(problem),
        ("Algorithm", f"{result.algorithm}, {result.seconds:.2f} s"),
        ("Status", f"{result.status}: {result.note or _STATUSES[result.status]}"),
    ]
    if result.solution is None:
        if result.status is not Status.INFEASIBLE:
            entries += [("Solution", "none found"), ("Lower bound", number(result.lower_bound))]
        return layout.labelled(entries)
    bound = f"{number(result.lower_bound)} (gap {layout.percent(result.gap)})"
    return plan_summary(problem, result, limits, entries, [("Lower bound", bound)])


def plan_summary(
    problem: Problem, result: Result, limits: Limits, above: Entries, below: Entries
) -> str:
    """A result's solution, between the entries `above` and `below`, and its explanation."""
    solution, evaluation = result.solution, result.evaluation
    assert solution is not None and evaluation is not None
    return (
        layout.labelled([*above, *_answer(solution, evaluation), *below])
        + comparison(problem, "this plan", result, [result], limits)
        + _explanation(problem, solution, evaluation)
    )


def verification_summary(problem: Problem, found: Verification) -> str:
    entries = [("Verified", _VERDICTS[found.status])]
    if found.objective:
        entries = [
            ("Verified", f"{_VERDICTS[found.status]} for the {found.objective} objective"),
            *problem_entries(problem.with_objective(found.objective))[1:],
        ]
    if found.solution is not None:
        at_most = "" if found.status is Status.OPTIMAL else "at most "
        uncovered = "" if found.covers_lower_bound else " (proofs do not cover it for a tree)"
        entries += [
            ("Solution", listing(found.solution)),
            ("Regret", f"{at_most}{found.regret}"),  # in full: a rounded bound may be false
            ("Lower bound", f"{found.lower_bound}{uncovered}"),
        ]
    return layout.labelled(entries)


def comparison_summary(
    problem: Problem, results: list[Result], failed: list[str], limits: Limits
) -> str:
    """A row for each algorithm, and the best of their plans beside the midpoint plan."""
    solved = [result for result in reversed(results) if result.solution is not None]
    best = min(solved, key=lambda result: result.regret or 0, default=None)
    rows = [["algorithm", "status", "regret", "above best", "lower bound", "time"]]
    rows += [_row(result, best.regret if best else None) for result in results]
    rows += [[algorithm, "failed", *[layout.NOTHING] * 4] for algorithm in failed]
    text = f"{layout.labelled(problem_entries(problem))}\n{layout.table(rows, '<<>>>>')}"
    if best is None:
        return text
    return text + comparison(problem, f"{best.algorithm}'s plan", best, results, limits)


def _row(result: Result, best: float | None) -> list[str]:
    above = None
    if result.regret is not None and (best or result.regret == best):
        above = (result.regret - best) / best if best else 0.0
    regret = layout.regret(result)
    bound, seconds = layout.number(result.lower_bound), f"{result.seconds:.2f} s"
    return [result.algorithm, result.status, regret, layout.percent(above), bound, seconds]


def _answer(solution: list[Any], evaluation: Evaluation) -> Entries:
    regret = number(evaluation.regret)
    if not evaluation.regret_exact:
        regret = f"at most {regret}, and at least {number(evaluation.regret_at_least)}"
    used = [entry for entry in evaluation.values.items() if isinstance(entry[1], Real) and entry[1]]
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
    differing = (ours != theirs).nonzero()[0]
    largest = differing[(-abs(evaluation.scenario[differing])).argsort(kind="stable")]
    noun, (lower, upper) = problem.wording(name).variable, (problem.lower, problem.upper)
    # Names come last, where those in wide letters cannot push a column aside.
    rows = [["only in", "lower", "upper", "scenario", noun]]
    for index in sorted(largest[:MOST_DIFFERENCES].tolist(), key=lambda index: theirs[index]):
        costs = [number(values[index]) for values in (lower, upper, evaluation.scenario)]
        rows.append(["solution" if ours[index] else "rival", *costs, name(problem.label(index))])
    more = len(differing) - MOST_DIFFERENCES
    return layout.table(rows, "<>>><") + (f"and {more:,} more\n" if more > 0 else "")
