"""What `minregret benchmark` prints."""

from minregret.answers import layout
from minregret.benchmark.scores import shifted_geometric_mean
from minregret.benchmark.suite import Instance
from minregret.benchmark.trials import Trial

Runs = dict[Instance, Trial]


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
