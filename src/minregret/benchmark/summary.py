"""What a set of trials amounts to, and how `minregret benchmark` prints that."""

import statistics
from collections.abc import Sequence

from minregret.answers import layout
from minregret.benchmark.suite import Instance
from minregret.benchmark.trials import Trial

Runs = dict[Instance, Trial]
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


def line(trial: Trial) -> str:
    bounds = f"{layout.number(trial.lower_bound)} to {layout.number(trial.regret)}"
    return f"{trial.instance}: {trial.solver} {bounds} in {trial.seconds:.2f} s"


def summary(
    ours: Runs, theirs: Runs, wrong: list[str], improved: list[tuple[Instance, Trial]]
) -> str:
    closed = sum(trial.gap == 0 for _, trial in improved)
    return (
        f"{_table(ours, theirs)}\n"
        f"Published bounds contradicted: {', '.join(wrong) or 'none'}\n"
        f"Open instances improved: {len(improved)}, of which closed: {closed}\n"
    )


def _table(ours: Runs, theirs: Runs) -> str:
    rows = [["format", "instances", "solved", "mean time"]]
    if theirs:
        rows[0] += ["peer solved", "peer mean time", "speed-up", "gap no wider"]
    for name in dict.fromkeys(instance.format for instance in ours):
        group = [instance for instance in ours if instance.format == name]
        row, means = [name, str(len(group))], []
        for runs in filter(None, (ours, theirs)):
            means.append(shifted_geometric_mean([runs[instance] for instance in group]))
            row += [str(sum(runs[instance].solved for instance in group)), f"{means[-1]:.2f} s"]
        if theirs:
            no_wider = sum(ours[instance].gap <= theirs[instance].gap for instance in group)
            row += [f"{means[1] / means[0]:.1f}", str(no_wider)]
        rows.append(row)
    legend = "Mean times are geometric, shifted by 1 s. An unsolved run counts as the limit.\n"
    return layout.table(rows, "<" + ">" * (len(rows[0]) - 1)) + legend
