"""Time an algorithm on a folder of benchmark instances, and check it against published bounds."""

import argparse
from pathlib import Path

from minregret.cli import console, options
from minregret.cli.destination import Destination, add_force, check_suffix
from minregret.cli.reply import Exit, Reply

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
    from minregret.benchmark import improvements, peer, suite
    from minregret.benchmark.summary import contradicts, improves, line, summary
    from minregret.benchmark.trials import Log, run_ours

    listing = arguments.improved and Destination(arguments.improved, arguments.force, ())
    check_suffix(arguments.improved, "a CSV table", ".csv")
    check_suffix(arguments.log, "a line of JSON for each run", ".jsonl", ".json")
    if arguments.download:
        suite.download(arguments.folder, arguments.only, arguments.match)
    instances = suite.instances(arguments.folder, arguments.only, arguments.match)
    if arguments.draw is not None:
        instances = suite.draw(instances, arguments.draw, arguments.seed)
    if arguments.peer:
        peer.load()
    log, name, limit = Log(arguments.log), arguments.algorithm, arguments.time_limit
    ours, theirs = {}, {}
    for each in instances:
        known = log.get(each.name, name, limit, each.read)
        ours[each] = known or log.add(run_ours(each.name, each.read(), name, limit))
        if not known:
            console.tell(line(ours[each]))
        if arguments.peer:
            known = log.get(each.name, peer.NAME, limit, each.read)
            theirs[each] = known or log.add(peer.run_peer(each, limit))
            if not known:
                console.tell(line(theirs[each]))
    wrong = [each.name for each, trial in ours.items() if contradicts(trial, each)]
    improved = [(each, trial) for each, trial in ours.items() if improves(trial, each)]
    files = {listing: improvements.as_csv(improved)} if listing else {}
    return Reply(
        summary(ours, theirs, wrong, improved), Exit.NO_SOLUTION if wrong else Exit.SUCCESS, files
    )
