"""An answer in words: what was solved, how that ended, and the solution with its explanation."""

from __future__ import annotations

import textwrap
from collections.abc import Sequence
from numbers import Real
from typing import TYPE_CHECKING, Any

from minregret.answers import criteria, layout
from minregret.answers.blocks import Block, Cell, Entries, Table, as_text
from minregret.answers.explanation import MOST_DIFFERENCES, narrowing, plans_table, worst_scenario
from minregret.answers.layout import counted, listing, name, number
from minregret.answers.midpoint import comparison, midpoint_plan
from minregret.result import Evaluation, Result, Status

if TYPE_CHECKING:
    from minregret.core.problem import Problem
    from minregret.proofs.verifying import Verification
    from minregret.runtime.solving import Limits

Lines = list[tuple[str, str]]  # labels and their texts

STATUSES = {
    Status.FEASIBLE: "the algorithm ended without a proof of optimality",
    Status.GAP_LIMIT: "stopped at the gap that was asked for",
    Status.TIME_LIMIT: "stopped at the time limit",
    Status.MEMORY_LIMIT: "stopped at the memory limit",
    Status.INTERRUPTED: "stopped by Ctrl-C",
    Status.INFEASIBLE: "no solution meets the constraints",
}
_CRITERIA = {
    "relative-regret": "the largest regret as a share of the scenario's optimum",
    "minmax": "the outcome in the worst scenario",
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


def problem_entries(problem: Problem) -> Lines:
    words = problem.wording(name)
    entries = [("Problem", ", ".join([words.title, *(counted(*each) for each in words.counts)]))]
    if words.objective:
        entries += [("Objective", f"{problem.objective}: {words.objective}")] * (
            problem.criterion == "regret"
        )
    if uncertainty := criteria.uncertainty_text(problem):
        entries.append(
            ("Uncertainty", textwrap.fill(uncertainty, layout.WIDTH - layout.LABEL_WIDTH))
        )
    if problem.criterion != "regret":
        entries.append(("Criterion", f"{problem.criterion}: {_CRITERIA[problem.criterion]}"))
    return entries


def result_summary(problem: Problem, result: Result, usual: Result | None) -> list[Block]:
    """The whole explanation of a result. `usual` is the best plan at the nominal costs."""
    entries = [
        *problem_entries(problem),
        ("Algorithm", f"{result.algorithm}, {result.seconds:.2f} s"),
        ("Status", f"{result.status}: {result.note or _status_text(problem, result.status)}"),
    ]
    label, bound = criteria.bound_label(problem), criteria.score_text(problem, result.score_bound)
    if result.solution is None:
        if result.status is not Status.INFEASIBLE:
            entries += [("Solution", "none found"), (label, bound)]
        return [Entries(entries)]
    bound += f" (gap {layout.percent(result.gap)})"
    blocks = plan_summary(problem, result, usual, entries, [(label, bound)])
    return blocks + plans_table(problem, result.plans) + narrowing(problem, result)


def _status_text(problem: Problem, status: Status) -> str:
    if status is not Status.OPTIMAL:
        return STATUSES[status]
    return f"no solution has a {criteria.better(problem)} {criteria.score_noun(problem)}"


def frontier_summary(problem: Problem, result: Result) -> list[Block]:
    status = f"{result.status}: {frontier_status(problem, result.status)}"
    status = textwrap.fill(status, layout.WIDTH - layout.LABEL_WIDTH)
    entries = [*problem_entries(problem), ("Status", status)]
    return [Entries(entries), *plans_table(problem, result.plans)]


def frontier_status(problem: Problem, status: Status) -> str:
    if status is not Status.OPTIMAL:
        return STATUSES[status] + ", so the list is cut short" * (status is not Status.INFEASIBLE)
    better = "earns more" if problem.sense == "max" else "costs less"
    return (
        f"no other plan {better} at the {criteria.nominal_noun(problem)} "
        f"{criteria.amount_noun(problem)}s without a worse {criteria.score_noun(problem)}"
    )


def plan_summary(
    problem: Problem, result: Result, usual: Result | None, above: Lines, below: Lines
) -> list[Block]:
    """A result's solution, between the entries `above` and `below`, and its explanation."""
    solution, evaluation = result.solution, result.evaluation
    assert solution is not None and evaluation is not None
    return [
        Entries([*above, *answer_entries(problem, solution, evaluation), *below]),
        *comparison(problem, "this plan", result, usual),
        *worst_scenario(problem, solution, evaluation),
    ]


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
    sign, bound = -1 if criteria.is_maximised(problem) else 1, criteria.bound_label(problem).lower()
    best = min(solved, key=lambda result: sign * (result.score or 0), default=None)
    behind = "above best" if sign > 0 else "below best"
    header = ["algorithm", "status", criteria.score_noun(problem), behind, bound, "time"]
    rows = [_row(problem, result, best.score if best else None) for result in results]
    rows += [[algorithm, "failed", *[layout.NOTHING] * 4] for algorithm in failed]
    blocks: list[Block] = [Entries(problem_entries(problem)), Table(header, rows, "<<>>>>")]
    if best is not None:
        usual = midpoint_plan(problem, results, limits)
        blocks += comparison(problem, f"{best.algorithm}'s plan", best, usual)
    return as_text(blocks)


def _row(problem: Problem, result: Result, best: float | None) -> list[Cell]:
    above = None
    if result.score is not None and (best or result.score == best):
        above = abs((result.score - best) / best) if best else 0.0
    score = criteria.guarantee(problem, result.evaluation)
    bound, time = criteria.score_text(problem, result.score_bound), f"{result.seconds:.2f} s"
    return [result.algorithm, result.status, score, layout.percent(above), bound, time]


def answer_entries(problem: Problem, solution: list[Any], evaluation: Evaluation) -> Lines:
    used = [entry for entry in evaluation.values.items() if isinstance(entry[1], Real) and entry[1]]
    values = listing(used, MOST_DIFFERENCES, lambda each: f"{name(each[0])} = {number(each[1])}")
    entries = [
        *[("Solution", listing(solution))] * bool(problem.size),
        *[("Values", values)] * bool(used),
    ]
    if problem.criterion != "regret":
        score, shown = (
            criteria.score_text(problem, each)
            for each in (evaluation.score, evaluation.score_shown)
        )
        score = score if evaluation.score_exact else f"between {shown} and {score}"
        entries.append(("Score", f"{score}, the {criteria.score_noun(problem)}"))
    regret = number(evaluation.regret)
    if not evaluation.regret_exact:
        regret = f"at most {regret}, and at least {number(evaluation.regret_at_least)}"
    return entries + [("Regret", regret)] * (evaluation.regret is not None)
