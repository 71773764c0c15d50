"""The runs of one algorithm on one instance, as one run."""

from collections.abc import Sequence
from dataclasses import replace
from statistics import fmean
from typing import Any

from minregret.result import Status
from minregret.study.analysis.dataset import MISSING, Run, best_bound

AVERAGED = (
    *("regret", "regret_at_least", "worst_case", "worst_case_at_least"),
    *("seconds", "cpu_seconds", "cuts", "kept", "preprocess_seconds", "solve_seconds"),
)
# The averaged run gets the first of these statuses that any seed has.
STATUSES = (MISSING, Status.MEMORY_LIMIT, Status.TIME_LIMIT, Status.GAP_LIMIT, Status.FEASIBLE)


def over_seeds(runs: Sequence[Run]) -> Run:
    """One run with the means over these seeds, named after its variant.

    A value that any seed lacks has no mean.
    """
    first = runs[0]
    if first.variant:
        first = replace(first, algorithm=first.title, variant="")
    if len(runs) == 1:
        return first
    means: dict[str, Any] = {}
    for name in AVERAGED:
        values = [getattr(run, name) for run in runs]
        means[name] = None if None in values else fmean(values)
    present = {run.status for run in runs}
    return replace(
        first,
        status=next((status for status in STATUSES if status in present), first.status),
        lower_bound=best_bound(runs),
        certified=all(run.certified for run in runs),
        worst_case_certified=all(run.worst_case_certified for run in runs),
        **means,
    )
