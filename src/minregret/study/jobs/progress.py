"""What a run says before it starts, and after it has failed."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from minregret.study.design.grid import Recipe
from minregret.study.jobs.estimate import Estimate, estimate
from minregret.study.jobs.outdated import Outdated
from minregret.study.store.survey import Shelf

UNITS = (("days", 86_400), ("hours", 3_600), ("minutes", 60))
SMALL_SCALES = ("smoke", "quick")


def progress_message(outdated: Outdated, waiting: list[tuple[Recipe, str]], cores: int) -> str:
    """About the solves that the targets rest on. `waiting` has each one left."""
    shelf, runs, config = outdated.shelf, outdated.runs, outdated.plan.config
    total, left = len(runs), len(waiting)
    lines = [f"WARNING: {error}. It will be made again." for error in shelf.damaged.values()]
    lines.append(f"Scale {config['scale']}: {left:,} of {total:,} solves left.")
    if shelf.stale:
        lines += [f"  {line}." for line in stale_lines(shelf)]
    if shelf.has_old_code:
        lines.append("  If you have only refactored, `snakemake replay` can keep their runs.")
    if left:
        lines += _time_lines(estimate(shelf.plan, waiting), cores)
        if config["scale"] not in SMALL_SCALES:
            lines.append(
                "  For a first look in a few minutes, add `--config scale=quick`. "
                "Put all settings after one --config: a second replaces the first."
            )
        lines.append(
            "  At any time, `snakemake partial` with the same options reports what has finished."
        )
    return "\n".join(lines)


def stale_lines(shelf: Shelf) -> list[str]:
    return [
        f"{count:,} {'result is' if count == 1 else 'results are'} out of date, because {reason}"
        for reason, count in shelf.stale.most_common()
    ]


def _time_lines(time: Estimate, cores: int) -> Iterator[str]:
    def shared(seconds: float, solves: int) -> str:
        return f"{duration(seconds / min(cores, solves))} on {cores} core{'s' * (cores > 1)}"

    if time.measured:
        yield (
            f"  By the times measured in the archive, {time.measured:,} solves take about "
            f"{shared(time.seconds, time.measured)}."
        )
    if time.unmeasured:
        yield (
            f"  The archive has no running time for {time.unmeasured:,} solves. If each reaches "
            f"its limits, they take {shared(time.most_seconds, time.unmeasured)}."
        )


def failure_lines(outdated: Outdated) -> list[str]:
    """One for each algorithm whose solves have failed, with the first of them."""
    plan, shelf, failed = outdated.plan, Shelf(outdated.plan), defaultdict(list)
    for (key, label), recipe in outdated.runs.items():
        if not shelf.record(recipe, label) and (cause := outdated.failure(recipe, label)):
            name = plan.own[label].name if label in plan.own else label
            failed[name].append((key, cause[:300], plan.layout.solve_log(key, label)))
    return [
        f"Error: {name} failed on {key}{f' and in {len(more):,} more runs' * bool(more)}: "
        f"{cause}. Log: {log}"
        for name, ((key, cause, log), *more) in failed.items()
    ]


def stand_in_message(shelf: Shelf, recipes: Iterable[Recipe]) -> str | None:
    files = {each.download for each in recipes if (facts := shelf.facts(each)) and facts.stand_in}
    names = ", ".join(sorted(file for file in files if file))
    if not names:
        return None
    return (
        f"WARNING: generated stand-ins take the place of OR-Library's {names}, which could not be "
        "downloaded. Give orlib_dir=FOLDER to replace them."
    )


def duration(seconds: float) -> str:
    for unit, length in UNITS:
        if seconds >= 2 * length:
            return f"{seconds / length:,.1f} {unit}"
    return f"{seconds:.0f} seconds"
