"""An answer in words: the solution, its regret, and the scenario and the rival that cause it."""

from __future__ import annotations

import textwrap
from collections.abc import Sequence
from numbers import Real
from typing import TYPE_CHECKING, Any

from minregret.answers import criteria, layout
from minregret.answers.layout import counted, listing, name, number
from minregret.answers.midpoint import Limits, comparison
from minregret.result import Evaluation, Result, Status

if TYPE_CHECKING:
    from minregret.core.problem import Problem
    from minregret.proofs.verifying import Verification

Entries = list[tuple[str, str]]  # labels and their texts
MOST_DIFFERENCES = 20

_STATUSES = {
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


def problem_entries(problem: Problem) -> Entries:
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


def result_summary(problem: Problem | None, result: Result, limits: Limits) -> str:
    if problem is None:
        return "Interrupted before the problem was read.\n"
    entries = [
        *problem_entries(problem),
        ("Algorithm", f"{result.algorithm}, {result.seconds:.2f} s"),
        ("Status", f"{result.status}: {result.note or _status_text(problem, result.status)}"),
    ]
    label, bound = criteria.bound_label(problem), criteria.score_text(problem, result.score_bound)
    if result.solution is None:
        if result.status is not Status.INFEASIBLE:
            entries += [("Solution", "none found"), (label, bound)]
        return layout.labelled(entries)
    bound += f" (gap {layout.percent(result.gap)})"
    text = plan_summary(problem, result, limits, entries, [(label, bound)])
    return text + f"\n{plans_table(problem, result.plans)}" * bool(result.plans)


def _status_text(problem: Problem, status: Status) -> str:
    if status is not Status.OPTIMAL:
        return _STATUSES[status]
    better = "greater" if criteria.is_maximised(problem) else "smaller"
    return f"no solution has a {better} {criteria.score_noun(problem)}"


def plans_table(problem: Problem, plans: Sequence[Result]) -> str:
    """A row for each plan. One that a limit has left in doubt is marked."""
    rows = [["no.", criteria.score_noun(problem), criteria.nominal_noun(problem), "solution"]]
    for place, plan in enumerate(plans, 1):
        chosen = listing(plan.solution or [], MOST_DIFFERENCES).replace("\n", " ")
        doubt = "" if plan.status is Status.OPTIMAL else " (its place is unproven)"
        rows.append(
            [
                str(place),
                criteria.guarantee(problem, plan.evaluation),
                number(plan.nominal),
                chosen + doubt,
            ]
        )
    return layout.table(rows, ">>><")


def frontier_summary(problem: Problem, result: Result) -> str:
    better = "earns more" if problem.sense == "max" else "costs less"
    whole = (
        f"no other plan {better} at the {criteria.nominal_noun(problem)} "
        f"{criteria.amount_noun(problem)}s without a worse {criteria.score_noun(problem)}"
    )
    status = whole if result.status is Status.OPTIMAL else _STATUSES[result.status]
    status += ", so the list is cut short" * (
        result.status not in (Status.OPTIMAL, Status.INFEASIBLE)
    )
    status = textwrap.fill(f"{result.status}: {status}", layout.WIDTH - layout.LABEL_WIDTH)
    text = layout.labelled([*problem_entries(problem), ("Status", status)])
    return text + f"\n{plans_table(problem, result.plans)}" * bool(result.plans)


def plan_summary(
    problem: Problem, result: Result, limits: Limits, above: Entries, below: Entries
) -> str:
    """A result's solution, between the entries `above` and `below`, and its explanation."""
    solution, evaluation = result.solution, result.evaluation
    assert solution is not None and evaluation is not None
    return (
        layout.labelled([*above, *_answer(problem, solution, evaluation), *below])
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
    sign, bound = -1 if criteria.is_maximised(problem) else 1, criteria.bound_label(problem).lower()
    best = min(solved, key=lambda result: sign * (result.score or 0), default=None)
    rows = [
        [
            "algorithm",
            "status",
            criteria.score_noun(problem),
            "above best" if sign > 0 else "below best",
            bound,
            "time",
        ]
    ]
    rows += [_row(problem, result, best.score if best else None) for result in results]
    rows += [[algorithm, "failed", *[layout.NOTHING] * 4] for algorithm in failed]
    text = f"{layout.labelled(problem_entries(problem))}\n{layout.table(rows, '<<>>>>')}"
    if best is None:
        return text
    return text + comparison(problem, f"{best.algorithm}'s plan", best, results, limits)


def _row(problem: Problem, result: Result, best: float | None) -> list[str]:
    above = None
    if result.score is not None and (best or result.score == best):
        above = abs((result.score - best) / best) if best else 0.0
    score, bound = (
        criteria.guarantee(problem, result.evaluation),
        criteria.score_text(problem, result.score_bound),
    )
    return [
        result.algorithm,
        result.status,
        score,
        layout.percent(above),
        bound,
        f"{result.seconds:.2f} s",
    ]


def _answer(problem: Problem, solution: list[Any], evaluation: Evaluation) -> Entries:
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


def _explanation(problem: Problem, solution: list[Any], evaluation: Evaluation) -> str:
    wording, words = problem.wording(name), criteria.scenario_text(problem, evaluation)
    if evaluation.rival is None:
        verb = "earns" if problem.sense == "max" else "costs"
        words = f"{words} There the solution {verb} {number(evaluation.value)}."
        differences = _differences(problem, solution, evaluation)
        return f"\n{textwrap.fill(words, layout.WIDTH)}\n\n{differences}"
    if evaluation.score_shown == 0:
        if not evaluation.score_exact:
            return "\nThe run stopped before it found a solution that beats this one.\n"
        return f"\nNo solution beats this one in {wording.unbeaten}.\n"
    outcome = wording.outcome.format(number(evaluation.value), number(evaluation.rival_value))
    words = f"{words} There {outcome}." + " A better rival may exist." * (
        not evaluation.score_exact
    )
    return (
        f"\n{textwrap.fill(words, layout.WIDTH)}\n\n"
        + (layout.labelled([("Rival", listing(evaluation.rival))]) + "\n") * bool(problem.size)
        + _differences(problem, solution, evaluation)
    )


def _differences(problem: Problem, solution: list[Any], evaluation: Evaluation) -> str:
    """What only one of the two chooses, the largest first. Then the other uncertain variables."""
    ours, theirs = problem.vector(solution), problem.vector(evaluation.rival or [])
    differing, (lower, upper) = (ours != theirs).nonzero()[0], (problem.lower, problem.upper)
    largest = differing[(-abs(evaluation.scenario[differing])).argsort(kind="stable")].tolist()
    others = [index for index in range(problem.size, len(lower)) if lower[index] < upper[index]]
    shown = [*sorted(largest[:MOST_DIFFERENCES], key=lambda index: theirs[index]), *others]
    # Names come last, where those in wide letters cannot push a column aside.
    rows = [
        [
            "in" if evaluation.rival is None else "only in",
            "lower",
            "upper",
            "scenario",
            problem.wording(name).variable,
        ]
    ]
    for index in shown[:MOST_DIFFERENCES]:
        costs = [number(values[index]) for values in (lower, upper, evaluation.scenario)]
        owner = layout.NOTHING if index >= problem.size else "solution" if ours[index] else "rival"
        rows.append([owner, *costs, name(problem.label(index))])
    more = len(differing) + len(others) - MOST_DIFFERENCES
    return layout.table(rows, "<>>><") + (f"and {more:,} more\n" if more > 0 else "")
