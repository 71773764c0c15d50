"""Why a plan has its score, which plans come next, and what would be worth finding out."""

from __future__ import annotations

from collections.abc import Sequence
from math import inf
from typing import TYPE_CHECKING, Any

from minregret.answers import criteria, layout
from minregret.answers.blocks import Block, Cell, Entries, Paragraph, Table
from minregret.answers.layout import listing, name, number
from minregret.result import Evaluation, Result, Status

if TYPE_CHECKING:
    from minregret.core.problem import Problem

MOST_DIFFERENCES = 20


def worst_scenario(problem: Problem, solution: list[Any], evaluation: Evaluation) -> list[Block]:
    wording, words = problem.wording(name), criteria.scenario_text(problem, evaluation)
    if evaluation.rival is None:
        verb = "earns" if problem.sense == "max" else "costs"
        words = f"{words} There the solution {verb} {number(evaluation.value)}."
        return [Paragraph(words), _differences(problem, solution, evaluation)]
    if evaluation.score_shown == 0:
        if not evaluation.score_exact:
            return [Paragraph("The run stopped before it found a solution that beats this one.")]
        return [Paragraph(f"No solution beats this one in {wording.unbeaten}.")]
    outcome = wording.outcome.format(number(evaluation.value), number(evaluation.rival_value))
    doubt = "" if evaluation.score_exact else " A better rival may exist."
    return [
        Paragraph(f"{words} There {outcome}.{doubt}"),
        *[Entries([("Rival", listing(evaluation.rival))])] * bool(problem.size),
        _differences(problem, solution, evaluation),
    ]


def _differences(problem: Problem, solution: list[Any], evaluation: Evaluation) -> Table:
    """A table of the variables that only the solution or only its rival chooses.

    Those of largest cost are shown. The uncertain variables that are not 0-1 follow them.
    """
    ours, theirs = problem.vector(solution), problem.vector(evaluation.rival or [])
    differing, (lower, upper) = (ours != theirs).nonzero()[0], (problem.lower, problem.upper)
    largest = differing[(-abs(evaluation.scenario[differing])).argsort(kind="stable")].tolist()
    others = [index for index in range(problem.size, len(lower)) if lower[index] < upper[index]]
    shown = [*sorted(largest[:MOST_DIFFERENCES], key=lambda index: theirs[index]), *others]
    rows: list[list[Cell]] = []
    for index in shown[:MOST_DIFFERENCES]:
        costs = [float(values[index]) for values in (lower, upper, evaluation.scenario)]
        owner = layout.NOTHING if index >= problem.size else "solution" if ours[index] else "rival"
        rows.append([owner, *costs, name(problem.label(index))])
    # Names come last, where those in wide letters cannot push a column aside.
    owners, noun = "in" if evaluation.rival is None else "only in", problem.wording(name).variable
    more = len(differing) + len(others) - MOST_DIFFERENCES
    header = [owners, "lower", "upper", "scenario", noun]
    return Table(header, rows, "<>>><", f"and {more:,} more" * (more > 0))


def plans_table(problem: Problem, plans: Sequence[Result]) -> list[Block]:
    """A row for each plan. A plan is marked if a limit left its place in the list unproven."""
    rows: list[list[Cell]] = []
    for place, plan in enumerate(plans, 1):
        chosen = listing(plan.solution or [], MOST_DIFFERENCES).replace("\n", " ")
        chosen += "" if plan.status is Status.OPTIMAL else " (its place is unproven)"
        rows.append(
            [
                place,
                criteria.score_cell(problem, plan.evaluation),
                layout.rounded(plan.nominal),
                chosen,
            ]
        )
    header = ["no.", criteria.score_noun(problem), criteria.nominal_noun(problem), "solution"]
    return [Table(header, rows, ">>><")] if rows else []


def narrowing(problem: Problem, result: Result) -> list[Block]:
    if result.narrowing_complete is None:
        return []
    amount, noun = criteria.amount_noun(problem), problem.wording(name).variable
    if problem.uncertainty.name == "drivers":
        amount = noun = "driver"
    if not result.narrowing:
        cause = "only an interval can be" if result.narrowing_complete else "a limit came first"
        return [Paragraph(f"No {amount} was narrowed: {cause}.")]
    value = "nominal value" if getattr(problem.uncertainty, "budget", inf) < inf else "midpoint"
    words = (
        f"If one {amount} were known to be at its {value}, the least regret would be as follows."
    )
    note = "" if result.narrowing_complete else f"A limit came before every {amount} was tried."
    rows: list[list[Cell]] = [[each.regret, name(each.variable)] for each in result.narrowing]
    return [Paragraph(words), Table(["least regret", f"known {noun}"], rows, "><", note)]
