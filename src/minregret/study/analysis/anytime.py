"""What runs had found at each point in time."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from minregret.core.arrays import Floats
from minregret.result import Status
from minregret.study.analysis.dataset import Run
from minregret.study.analysis.outcomes import SHORTEST_TIME, Case

# A record holds these for the end of its run only.
AT_THE_END = (
    *("lower_bound", "cpu_seconds", "peak_memory_mb", "build_seconds", "model_value"),
    *("cuts", "kept", "freed", "preprocess_seconds", "solve_seconds"),
)


def cut_short(run: Run, seconds: float, floor: float | None) -> Run:
    """The run as if that time limit had stopped it. `floor` is a lower bound on any regret."""
    trace = [point for point in run.trace if point[0] <= seconds]
    changes: dict[str, Any] = dict.fromkeys(AT_THE_END) | {"trace": trace, "counters": {}}
    if not trace or trace[-1] != run.trace[-1]:  # only the last solution was kept and certified
        changes |= {"regret": None, "regret_at_least": None, "certified": False}
        changes |= {"worst_case": None, "worst_case_at_least": None, "worst_case_certified": False}
        changes |= {"regret": trace[-1][1], "regret_at_least": floor} if trace else {}
    return replace(
        run, status=Status.TIME_LIMIT.value, seconds=seconds, time_limit=seconds, **changes
    )


def mean_curve(cases: Sequence[Case], algorithm: str) -> tuple[Floats, Floats] | None:
    """The algorithm's mean deviation over time, as arrays of times and of deviations.

    The curve starts once every run has a solution, and is None if some run never has one. Each
    instance needs a best known Z other than 0.
    """
    steps, first = list[tuple[float, float]](), 0.0
    for case in cases:
        runs = case.seeds_of(algorithm)
        for run in runs:
            if not run.trace:
                return None
            times, regrets = np.transpose(run.trace)
            shares = np.array([case.deviation_of(regret) for regret in regrets]) / len(runs)
            steps += zip(times, np.diff(shares, prepend=0) / len(cases), strict=True)
            first = max(first, times[0])
    times, changes = np.transpose(sorted(steps))
    shown = np.append(times[1:] > times[:-1], True) & (times >= first)
    return np.maximum(times[shown], SHORTEST_TIME), np.maximum(changes.cumsum()[shown], 0)
