"""A plan beside the one that most people would make: the best for the intervals' midpoints."""

from typing import Any

from minregret.answers import layout
from minregret.api import solve
from minregret.core.problem import Problem
from minregret.errors import SolverError
from minregret.result import Evaluation, Result, Status

LEAST_SECONDS, TIME_SHARE = 1.0, 0.1
MOST_LISTED = 20


def midpoint_plan(
    problem: Problem, results: list[Result], limit: float | None, memory: float | None = None
) -> Result | None:
    """AM's result. If it has to be run, it gets a second, or as long as the solve took.

    After a solve that met its time limit, it gets a tenth of that.
    """
    known = [result for result in results if result.algorithm == "am"]
    if known or any(each.status in (Status.INTERRUPTED, Status.MEMORY_LIMIT) for each in results):
        return known[0] if known else None
    seconds = max(result.seconds for result in results)
    if limit:
        seconds = min(seconds, max(limit - seconds, TIME_SHARE * limit))
    try:
        return solve(problem, "am", max(seconds, LEAST_SECONDS), memory_limit=memory)
    except (KeyboardInterrupt, SolverError):
        return None


def comparison(
    problem: Problem,
    title: str,
    solution: list[Any],
    evaluation: Evaluation,
    midpoint: Result | None,
) -> str:
    """Each plan's cost with all intervals at an end or in the middle, and where they differ."""
    amount = "cost" if problem.sense == "min" else "profit"
    rows = [[amount, "best case", "midpoint", "worst case", "regret"]]
    rows.append([title, *_figures(evaluation)])
    if midpoint is None or midpoint.solution is None or midpoint.evaluation is None:
        return layout.table(rows, "<>>>>")
    is_best = midpoint.status in (Status.OPTIMAL, Status.FEASIBLE)
    rows.append(["midpoint plan" + " (unproven)" * (not is_best), *_figures(midpoint.evaluation)])
    ours, theirs = problem.vector(solution), problem.vector(midpoint.solution)
    if (ours == theirs).all():
        return layout.table(rows, "<>>>>") + "\nThe midpoint plan makes the same choices.\n"
    changes = [("Adds", ours & ~theirs), ("Leaves out", theirs & ~ours)]
    lists = [
        (verb, layout.listing(problem.labels(x), MOST_LISTED)) for verb, x in changes if x.any()
    ]
    words = f"Beside the midpoint plan, which is best with each interval at its middle, {title}:"
    return f"{layout.table(rows, '<>>>>')}\n{words}\n{layout.labelled(lists)}"


def _figures(evaluation: Evaluation) -> list[str]:
    cases, regret = evaluation.cases, layout.number(evaluation.regret)
    amounts = (cases.best, cases.midpoint, cases.worst) if cases else (None,) * 3
    return [*map(layout.number, amounts), "<= " * (not evaluation.regret_exact) + regret]
