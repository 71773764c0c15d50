"""A plan beside the one that most people would make: the best at the nominal costs."""

from __future__ import annotations

from typing import TYPE_CHECKING

import minregret
from minregret.answers import criteria, layout
from minregret.errors import SolverError
from minregret.result import Result, Status

if TYPE_CHECKING:
    from minregret.core.problem import Problem

Limits = tuple[float | None, float | None]  # the user's seconds and megabytes
LEAST_SECONDS, TIME_SHARE = 1.0, 0.1
MOST_LISTED = 20
MEANINGS = {
    "midpoint": "with each interval at its middle",
    "average": "on the average of the scenarios",
    "nominal": "at the nominal values",
}


def _midpoint_plan(problem: Problem, results: list[Result], limits: Limits) -> Result | None:
    """AM's result. If it has to be run, it gets a second, or as long as the solve took.

    After a solve that met its time limit, it gets a tenth of that.
    """
    known = [result for result in results if result.algorithm == "am"]
    if known or any(each.status in (Status.INTERRUPTED, Status.MEMORY_LIMIT) for each in results):
        return known[0] if known else None
    seconds, (limit, memory) = max(result.seconds for result in results), limits
    if limit:
        seconds = min(seconds, max(limit - seconds, TIME_SHARE * limit))
    try:
        return minregret.solve(problem, "am", max(seconds, LEAST_SECONDS), memory_limit=memory)
    except (KeyboardInterrupt, SolverError):
        return None


def comparison(
    problem: Problem, title: str, plan: Result, results: list[Result], limits: Limits
) -> str:
    """Each plan's cost with all intervals at an end or in the middle, and where they differ."""
    nominal, scores = criteria.nominal_noun(problem), [criteria.score_noun(problem)]
    scores = ["regret"] if problem.criterion == "minmax" else scores  # the worst case is its score
    header = [criteria.amount_noun(problem), "best case", nominal, "worst case", *scores]
    rows, differences = [header, [title, *_figures(problem, plan)]], ""
    if (usual := _midpoint_plan(problem, results, limits)) and usual.solution is not None:
        is_best = usual.status in (Status.OPTIMAL, Status.FEASIBLE)
        rows.append([f"{nominal} plan" + " (unproven)" * (not is_best), *_figures(problem, usual)])
        ours, theirs = (problem.vector(each.solution or []) for each in (plan, usual))
        changes = [("Adds", ours & ~theirs), ("Leaves out", theirs & ~ours)]
        lists = [
            (verb, layout.listing(problem.labels(x), MOST_LISTED)) for verb, x in changes if x.any()
        ]
        words = f"Beside the {nominal} plan, which is best {MEANINGS[nominal]}, {title}"
        same = f"\nThe {nominal} plan makes the same choices.\n" * (
            problem.size == len(problem.lower)
        )
        differences = f"\n{words}:\n{layout.labelled(lists)}" if lists else same
    return f"\n{layout.table(rows, '<>>>>')}{differences}"


def _figures(problem: Problem, plan: Result) -> list[str]:
    cases = plan.evaluation.cases if plan.evaluation else None
    amounts = (cases.best, cases.midpoint, cases.worst) if cases else (None,) * 3
    is_minmax = problem.criterion == "minmax"
    score = layout.regret(plan) if is_minmax else criteria.guarantee(problem, plan.evaluation)
    return [*map(layout.number, amounts), score]
