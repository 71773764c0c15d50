"""What a set of trials amounts to, and how `minregret benchmark` prints that."""

import statistics
from collections.abc import Iterable, Sequence

from minregret.answers import layout
from minregret.benchmark import peer
from minregret.benchmark.suite import Instance, public_instance
from minregret.benchmark.trials import Trial

Runs = dict[Instance, Trial]
SHIFT_SECONDS = 1.0
LEGEND = "Mean times are geometric, shifted by 1 s. An unsolved run counts as the limit.\n"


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
    closed, rows = sum(trial.gap == 0 for _, trial in improved), _rows(ours, theirs)
    return (
        f"{layout.table(rows, '<' + '>' * (len(rows[0]) - 1))}{LEGEND}\n"
        f"Published bounds contradicted: {', '.join(wrong) or 'none'}\n"
        f"Open instances improved: {len(improved)}, of which closed: {closed}\n"
    )


def table(trials: Sequence[Trial]) -> str:
    """From the log of `minregret benchmark` on public instances."""
    ours, theirs = dict[Instance, Trial](), dict[Instance, Trial]()
    for trial in trials:
        (theirs if trial.solver == peer.NAME else ours)[public_instance(trial.instance)] = trial
    header, *rows = _rows(ours, theirs)
    wrong = ", ".join(f"`{it.name}`" for it, trial in ours.items() if contradicts(trial, it))
    return f"{markdown(header, rows)}\n\nPublished bounds contradicted: {wrong or 'none'}."


def markdown(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [f"| {' | '.join(cells)} |" for cells in (header, *rows)]
    return "\n".join([lines[0], "|---|" + "--:|" * (len(header) - 1), *lines[1:]])


def _rows(ours: Runs, theirs: Runs) -> list[list[str]]:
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
    return rows
