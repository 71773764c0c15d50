"""A plan beside the one that most people would make: the best at the nominal costs."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from typing import TYPE_CHECKING

from minregret.answers import criteria, layout
from minregret.answers.blocks import Block, Cell, Entries, Paragraph, Table
from minregret.errors import SolverError
from minregret.result import Result, Status

if TYPE_CHECKING:
    from minregret.core.problem import Problem
    from minregret.runtime.solving import Limits

LEAST_SECONDS, TIME_SHARE = 1.0, 0.1
MOST_LISTED = 20
MEANINGS = {
    "midpoint": "with each interval at its middle",
    "average": "on the average of the scenarios",
    "nominal": "at the nominal values",
}


def side_limits(results: Sequence[Result], limits: Limits) -> Limits:
    """The limits for an extra solve whose only purpose is to explain these results.

    It gets as long as the slowest of them took, and at least a second. After a solve that met its
    time limit, it gets a tenth of that limit.
    """
    seconds = max(result.seconds for result in results)
    seconds = min(seconds, max(limits.seconds - seconds, TIME_SHARE * limits.seconds))
    return type(limits)(max(seconds, LEAST_SECONDS), limits.megabytes)


def midpoint_plan(problem: Problem, results: Sequence[Result], limits: Limits) -> Result | None:
    """The best plan at the nominal costs, from AM, which is run unless `results` has it."""
    from minregret.runtime.solving import run_algorithm

    plan = next((result for result in results if result.algorithm == "am"), None)
    if not plan and not {r.status for r in results} & {Status.INTERRUPTED, Status.MEMORY_LIMIT}:
        with suppress(KeyboardInterrupt, SolverError):
            plan = run_algorithm(problem, "am", {}, side_limits(results, limits))
    return plan if plan and plan.solution is not None else None


def comparison(problem: Problem, title: str, plan: Result, usual: Result | None) -> list[Block]:
    """Each plan's cost in its best, nominal and worst scenario, and where the two differ."""
    nominal, score = criteria.nominal_noun(problem), criteria.score_noun(problem)
    # Under minmax, the column "worst case" already shows the score.
    score = "regret" if problem.criterion == "minmax" else score
    header = [criteria.amount_noun(problem), "best case", nominal, "worst case", score]
    rows = [[title, *_figures(problem, plan)]]
    if usual is None:
        return [Table(header, rows, "<>>>>")]
    is_best = usual.status in (Status.OPTIMAL, Status.FEASIBLE)
    rows.append([f"{nominal} plan" + " (unproven)" * (not is_best), *_figures(problem, usual)])
    blocks: list[Block] = [Table(header, rows, "<>>>>")]
    ours, theirs = (problem.vector(each.solution or []) for each in (plan, usual))
    changes = [("Adds", ours & ~theirs), ("Leaves out", theirs & ~ours)]
    lists = [(v, layout.listing(problem.labels(x), MOST_LISTED)) for v, x in changes if x.any()]
    if lists:
        lead = f"Beside the {nominal} plan, which is best {MEANINGS[nominal]}, {title}:"
        blocks.append(Entries(lists, lead))
    elif problem.size == len(problem.lower):
        blocks.append(Paragraph(f"The {nominal} plan makes the same choices."))
    return blocks


def _figures(problem: Problem, plan: Result) -> list[Cell]:
    cases = plan.evaluation.cases if plan.evaluation else None
    amounts = (cases.best, layout.rounded(cases.midpoint), cases.worst) if cases else (None,) * 3
    if problem.criterion == "minmax":
        return [*amounts, plan.regret if plan.regret_exact else layout.regret(plan)]
    return [*amounts, criteria.score_cell(problem, plan.evaluation)]
