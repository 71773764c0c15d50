"""Carry the runs of earlier code over to today's, where a sample shows that nothing has changed."""

import sys
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory

from minregret.errors import InputError, SolverError
from minregret.study.analysis.dataset import read_dataset
from minregret.study.replay.sampling import Case, moved, sample
from minregret.study.replay.trial import Trial
from minregret.study.replay.versions import old_versions
from minregret.study.report.exhibits import write_exhibits
from minregret.study.store import cache
from minregret.study.store.archive import MANIFEST, Archive, archive_folder
from minregret.study.store.holdings import Holdings
from minregret.study.store.plan import Plan
from minregret.study.store.provenance import provenance_now
from minregret.study.store.records import Record, Task
from minregret.study.store.replays import Group, Replay
from minregret.study.store.snapshots import SNAPSHOTS, copy_snapshots, snapshots
from minregret.study.store.survey import Survey


def run(task: Task) -> None:
    """The archive takes part if it is of the config's scale, or if that scale has no results."""
    plan = Plan(task["config"])
    survey, folder = Survey(plan, any_code=True), Path(plan.config["archive_dir"]).expanduser()
    if not survey.records and not (folder / MANIFEST).exists():
        raise InputError(f"there is no run in {plan.layout.path()}, and no archive in {folder}")
    failures = 0
    archive = Archive.whole(folder) if (folder / MANIFEST).exists() else None
    if archive and (not survey.records or archive.plan.layout.scale == plan.layout.scale):
        failures += _replay(archive, folder, plan, task["cores"])
        if survey.records:  # they may have come from the archive
            plan.replays.add(archive.plan.replays.found.values())
            copy_snapshots(plan.replays.found.values(), folder, Path(plan.layout.path()))
        today = Holdings(archive.plan, archive.facts, archive.records, archive.certificates)
        if archive.plan.replays.found:  # its report says which runs were carried over
            write_exhibits(folder, today, archive.manifest.provenance)
    if survey.records:
        for key, certificate in survey.certificates.items():
            cache.keep(certificate, Path(plan.layout.cache(key, cache.WHOLE)))
        failures += _replay(survey, Path(plan.layout.path()), plan, task["cores"])
    if failures:
        sys.exit(f"error: {failures:,} groups could not be replayed. The next replay tries again.")


def _replay(holdings: Holdings, folder: Path, here: Plan, cores: int) -> int:
    """Each group's replay is written when it ends. Returns how many groups have failed."""
    groups, replays, seed = moved(holdings), holdings.plan.replays, here.config["audit_seed"]
    solves = {g: it for g, each in groups.items() if isinstance(it := each[0].document, Record)}
    versions = old_versions(solves, _sources(here) if solves else ())
    samples = {
        group: sample(cases, holdings, seed)
        for group, cases in groups.items()
        if group not in replays.found or (group in versions and not replays.found[group].old_code)
    }
    seconds = sum(case.seconds or 0 for each in samples.values() for case in each)
    print(
        f"{folder}: {len(groups):,} groups of results were made by earlier code, and "
        f"{len(samples):,} are left to replay. "
        f"Their samples took {seconds:,.0f} s when they were recorded.",
        flush=True,
    )
    if lacking := len(solves) - len(versions):
        print(
            f"WARNING: the old code of {lacking:,} groups is in no commit that this checkout has "
            f"and not in {folder / SNAPSHOTS}, or it ran with other versions of the libraries. "
            "So the replay can neither tell a tie from a change, nor compare times.",
            flush=True,
        )

    def attempt(group: Group) -> str | None:
        try:
            if group in samples:
                trial = Trial(holdings, here, Path(scratch), versions.get(group))
                replays.add([trial.replay(group, samples[group], seed)])
        except (InputError, SolverError) as error:
            return f"FAILED: {error}"
        return None

    failures, threads = 0, holdings.plan.config.get("threads", 1)
    with TemporaryDirectory() as scratch, ThreadPoolExecutor(max(1, cores // threads)) as pool:
        for (group, cases), failure in zip(groups.items(), pool.map(attempt, groups), strict=True):
            failures += bool(failure)
            outcome = failure or _told(replays.found[group], cases)
            print(f"{group.family}, {group.job}: {outcome}", flush=True)
    return failures


def _sources(here: Plan) -> Iterator[Path | str]:
    """The snapshots and commits that may hold the code of the runs, the likeliest first."""
    yield from snapshots(Path(here.layout.path()))
    with suppress(InputError):
        archive = Archive(archive_folder(here.config))
        yield from snapshots(archive.folder)
        yield archive.manifest.provenance.commit.removesuffix("-dirty")
        yield from (each.old_code for each in archive.replayed)
    yield from (each.old_code for each in here.replays.found.values())
    for path in Path(here.layout.path()).glob("collected/*/*.json"):
        with suppress(InputError):
            yield read_dataset(path).provenance.commit.removesuffix("-dirty")
    yield provenance_now().commit.removesuffix("-dirty")


def _told(replay: Replay, cases: list[Case]) -> str:
    if replay.refusal:
        return f"REFUSED. {replay.refusal}."
    carried = sum(replay.carries(case.document) for case in cases)
    text = f"carried over {carried:,} of {len(cases):,}, after a sample of {len(replay.sample)}."
    if ties := sum(bool(each.get("ties")) for each in replay.sample):
        text += f" In {ties} of the sample, the old code too departs from the record here."
    if replay.ratio is not None:
        text += f" The new code takes {replay.ratio:.2f} times as long."
    if carried < len(cases):
        text += " A limit stopped the others, which only code of the same speed would repeat."
    return text
