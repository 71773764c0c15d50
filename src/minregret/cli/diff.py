"""Compare two folders of results: regrets, statuses, verdicts and times."""

import argparse
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Any

from minregret.answers import layout
from minregret.answers.documents import json_text
from minregret.cli import options
from minregret.cli.reply import Exit, Reply

if TYPE_CHECKING:
    from minregret.study.analysis.dataset import Run
    from minregret.study.analysis.difference import Difference, Pair

MOST_LISTED = 30


def add_arguments(parser: argparse.ArgumentParser) -> None:
    for name in ("old", "new"):
        help = "a scale's folder, a copy of one, or an archive"
        parser.add_argument(name, type=Path, metavar=name.upper(), help=help)
    options.add_json(parser)


def run(arguments: argparse.Namespace) -> Reply:
    options.require_workflow("diff")
    from minregret.study.analysis.difference import difference, read_results

    found = difference(read_results(arguments.old), read_results(arguments.new))
    text = json_text(_document(found)) if arguments.json else _summary(found)
    return Reply(text, Exit.DIFFERENT if found.disagreements else Exit.SUCCESS)


def _document(found: "Difference") -> dict[str, Any]:
    changed = [
        {
            "family": pair.old.family,
            "instance": pair.old.instance,
            "algorithm": pair.old.title,
            **({"seed": pair.old.seed} if pair.old.seed else {}),
            "old": pair.old.regret,
            "new": pair.new.regret,
            "old_status": pair.old.status,
            "new_status": pair.new.status,
            "ended_by_itself": pair.ended_by_itself,
            "same_instance": pair.same_instance,
        }
        for pair in found.changed
    ]
    return {
        "same": len(found.pairs) - len(changed),
        "only_old": found.only_old,
        "only_new": found.only_new,
        "changed": changed,
        "verdicts": [asdict(change) for change in found.verdicts],
        "time_ratios": {name: asdict(each) for name, each in found.time_ratios.items()},
        "same_processor": found.same_processor,
    }


def _summary(found: "Difference") -> str:
    changed = found.changed
    parts = [
        f"Runs: {len(found.pairs) - len(changed):,} the same, {len(changed):,} changed, "
        f"{found.only_old:,} only in OLD, {found.only_new:,} only in NEW.\n"
    ]
    if changed:
        rows = [
            ["old", "new", "algorithm", "family", "instance"],
            *map(_row, changed[:MOST_LISTED]),
        ]
        more = len(changed) - MOST_LISTED
        parts.append(layout.table(rows, "<<<<<") + f"and {more:,} more (see --json)\n" * (more > 0))
    verdicts = [f"Claim {each.claim}: {each.old} -> {each.new}\n" for each in found.verdicts]
    parts.append("".join(verdicts) or "No verdict has changed.\n")
    if ratios := found.time_ratios:
        rows = [["algorithm", "runs", "new time / old"]]
        rows += [[layout.name(name), f"{r.runs:,}", f"{r.ratio:.2f}"] for name, r in ratios.items()]
        note = "Geometric means, over the runs that ended by themselves in both.\n"
        other = "Some runs were timed on different processors.\n" * (not found.same_processor)
        parts.append(layout.table(rows, "<>>") + note + other)
    if found.disagreements:
        runs = layout.counted(found.disagreements, "run")
        parts.append(f"Another regret, with no limit met: {runs}.\n")
    elif found.pairs:
        parts.append("Every run that ended by itself in both has the same regret.\n")
    else:
        parts.append("The folders have no run in common, so no regret was compared.\n")
    return "\n".join(parts)


def _row(pair: "Pair") -> list[str]:
    old = pair.old
    instance = layout.name(old.instance) + " (another instance now)" * (not pair.same_instance)
    names = [layout.name(old.full_title), layout.name(old.family), instance]
    return [_outcome(old), _outcome(pair.new), *names]


def _outcome(run: "Run") -> str:
    is_bound = run.regret is not None and run.regret != run.regret_at_least
    return f"{'<= ' * is_bound}{layout.number(run.regret)} {run.status}"
