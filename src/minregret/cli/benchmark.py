"""Time an algorithm on a folder of benchmark instances, and check it against published bounds."""

import argparse
from pathlib import Path
from typing import TYPE_CHECKING

from minregret.answers import layout
from minregret.cli import console, options
from minregret.cli.destination import Destination, add_force, check_suffix
from minregret.cli.reply import Exit, Reply

if TYPE_CHECKING:
    from minregret.benchmark.suite import Instance
    from minregret.benchmark.trials import Trial

    Runs = dict[Instance, Trial]

TIME_LIMIT = 60


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("folder", type=Path, help="holds scp/, kp/, mkp/, gap/ or bip/, and perhaps published.csv")
    add("--only", choices=("race", "open", "closed"), help="by their published bounds")
    add("--download", action="store_true", help="first fetch the public instances that it lacks")
    add("--match", nargs="+", default=[], metavar="PATTERN", help="names such as 'scp/B4*'")
    add(
        "--draw", type=int, metavar="N", help="a random N of each format, subfamilies in proportion"
    )
    add("--seed", type=int, default=0, help="of that draw (default: 0)")
    add("--algorithm", default="exact", metavar="A", help="(default: exact)")
    options.add_time_limit(parser, TIME_LIMIT)
    add("--peer", action="store_true", help="run mmrbipy's branch-and-cut after each of our runs")
    add("--log", type=Path, metavar="FILE", help="keep each run here, and skip those that it holds")
    add("--improved", type=Path, metavar="CSV", help="list improved open instances, rechecked")
    add_force(parser)


def run(arguments: argparse.Namespace) -> Reply:
    from minregret.benchmark import improvements, scores

    listing = arguments.improved and Destination(arguments.improved, arguments.force, ())
    if listing:
        check_suffix(listing.path, "a CSV table", ".csv")
    if arguments.log:
        check_suffix(arguments.log, "a line of JSON for each run", ".jsonl", ".json")
    ours, theirs = _run_all(arguments)
    wrong = [each.name for each, trial in ours.items() if scores.contradicts(trial, each)]
    improved = [(each, trial) for each, trial in ours.items() if scores.improves(trial, each)]
    text = _table(ours, theirs) + "\n"
    text += f"Published bounds contradicted: {', '.join(wrong) or 'none'}\n"
    closed = sum(trial.gap == 0 for _, trial in improved)
    text += f"Open instances improved: {len(improved)}, of which closed: {closed}\n"
    files = {listing: improvements.as_csv(improved)} if listing else {}
    return Reply(text, Exit.NO_SOLUTION if wrong else Exit.SUCCESS, files)


def _run_all(arguments: argparse.Namespace) -> tuple["Runs", "Runs"]:
    from minregret.benchmark import peer, suite
    from minregret.benchmark.trials import Log, run_ours

    if getattr(arguments, "download", False):
        suite.download(arguments.folder, arguments.only, arguments.match)
    instances = suite.instances(arguments.folder, arguments.only, arguments.match)
    if (count := getattr(arguments, "draw", None)) is not None:
        instances = suite.draw(instances, count, arguments.seed)
    if arguments.peer:
        peer.load()
    log, name, limit = Log(arguments.log), arguments.algorithm, arguments.time_limit
    ours, theirs = {}, {}
    for each in instances:
        known = log.get(each.name, name, limit)
        ours[each] = known or _told(log.add(run_ours(each.name, each.read(), name, limit)))
        if arguments.peer:
            known = log.get(each.name, peer.NAME, limit)
            theirs[each] = known or _told(log.add(peer.run_peer(each, limit)))
    return ours, theirs


def _told(trial: "Trial") -> "Trial":
    bounds = f"{layout.number(trial.lower_bound)} to {layout.number(trial.regret)}"
    console.tell(f"{trial.instance}: {trial.solver} {bounds} in {trial.seconds:.2f} s")
    return trial


def _table(ours: "Runs", theirs: "Runs") -> str:
    from minregret.benchmark.scores import shifted_geometric_mean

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
