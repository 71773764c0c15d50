"""What `minregret diff` prints, as JSON and as text."""

from dataclasses import asdict
from typing import Any

from minregret.answers import layout
from minregret.study.analysis.dataset import Run
from minregret.study.analysis.difference import Difference, Pair
from minregret.study.store.losses import PROFIT

MOST_LISTED = 30


def document(found: Difference) -> dict[str, Any]:
    changed = [
        {
            "family": pair.old.family,
            "instance": pair.old.instance,
            "algorithm": pair.old.title,
            **({"seed": pair.old.seed} if pair.old.seed else {}),
            **({"variation": pair.old.variation} if pair.old.variation else {}),
            **({"objective": pair.new.objective} if pair.new.objective else {}),
            "old": pair.old.score,
            "new": pair.new.score,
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


def summary(found: Difference) -> str:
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


def _row(pair: Pair) -> list[str]:
    old = pair.old
    instance = layout.name(old.instance) + f" ({old.variation})" * bool(old.variation)
    instance += " (another instance now)" * (not pair.same_instance)
    names = [layout.name(old.full_title), layout.name(old.family), instance]
    return [_outcome(old), _outcome(pair.new), *names]


def _outcome(run: Run) -> str:
    induced = " (induced)" * (run.objective == "induced")
    sign = ">= " if run.measure == PROFIT else "<= "
    is_bound = run.regret is not None and run.regret != run.regret_at_least
    return f"{sign * is_bound}{layout.number(run.score)} {run.status}{induced}"
