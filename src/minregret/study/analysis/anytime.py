"""How an algorithm's mean deviation falls with time."""

from collections.abc import Sequence

import numpy as np

from minregret.arrays import Floats
from minregret.study.analysis.outcomes import SHORTEST_TIME, Case


def mean_curve(cases: Sequence[Case], algorithm: str) -> tuple[Floats, Floats] | None:
    """Times and deviations, from when every run has a solution. None if one never has.

    Each instance needs a best known Z above 0.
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
