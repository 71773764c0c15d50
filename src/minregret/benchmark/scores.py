"""What a set of trials amounts to."""

import statistics
from collections.abc import Sequence

from minregret.benchmark.suite import Instance
from minregret.benchmark.trials import Trial

SHIFT_SECONDS = 1.0


def shifted_geometric_mean(trials: Sequence[Trial]) -> float:
    """Of the running times. An unsolved run counts as its time limit."""
    seconds = [trial.seconds if trial.solved else trial.time_limit for trial in trials]
    return statistics.geometric_mean(each + SHIFT_SECONDS for each in seconds) - SHIFT_SECONDS


def contradicts(trial: Trial, instance: Instance) -> bool:
    too_low = trial.regret is not None and trial.regret < instance.lower_bound
    return too_low or trial.lower_bound > instance.upper_bound


def improves(trial: Trial, instance: Instance) -> bool:
    """Whether the trial narrows the published bounds of an open instance."""
    if not instance.open or trial.regret is None or contradicts(trial, instance):
        return False
    return trial.regret < instance.upper_bound or trial.lower_bound > instance.lower_bound
