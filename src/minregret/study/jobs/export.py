"""Copy the finished runs into the archive."""

from pathlib import Path

from minregret.errors import InputError
from minregret.study.report.exhibits import write_exhibits
from minregret.study.store.archive import MANIFEST, Archive, Manifest, portable, write_documents
from minregret.study.store.holdings import Holdings
from minregret.study.store.plan import Plan
from minregret.study.store.provenance import provenance_now
from minregret.study.store.records import Certificate, Record, Task
from minregret.study.store.replays import REPLAYS, Group, Replays
from minregret.study.store.snapshots import SNAPSHOTS, copy_snapshots, is_committed, keep_snapshot
from minregret.study.store.survey import Survey


def run(task: Task) -> None:
    config = task["config"]
    survey, folder = Survey(Plan(config)), Path(config["archive_dir"]).expanduser()
    for error in survey.shelf.damaged.values():
        print(f"WARNING: left out {error}", flush=True)
    if not survey.records:
        raise InputError("there is no finished run to export", survey.plan.layout.path())
    holdings = Holdings(Plan(portable(config)), survey.facts, survey.records, _certified(survey))
    provenance = provenance_now()
    if (folder / MANIFEST).exists():
        _refuse_loss(archive := Archive.whole(folder), holdings)
        if dropped := sum(holdings.records.get(run) != old for run, old in archive.records.items()):
            print(
                f"Dropped {dropped:,} runs that a replay did not carry over, "
                "or on instances that another processor left unfinished."
            )
    elif folder.exists() and (folder.is_file() or any(folder.iterdir())):
        raise InputError("this is neither an archive nor empty: give another archive_dir", folder)
    # The manifest comes first, so that the next export can finish one that was interrupted.
    Manifest(holdings.plan.config, provenance, complete=False, figures={}).write(folder)
    Replays(folder / REPLAYS).add(replays := survey.plan.replays.found.values())
    copy_snapshots(replays, Path(survey.plan.layout.path()), folder)
    if not is_committed():
        keep_snapshot(folder)
        print(f"No commit holds today's package, so {folder / SNAPSHOTS} has a copy for replays.")
    write_documents(folder, holdings)
    write_exhibits(folder, holdings, provenance)
    print(f"{folder} holds {holdings.extent}.")


def _certified(survey: Survey) -> dict[str, Certificate]:
    """A certificate that is older than one of its instance's records may lack that solution."""
    return {
        key: certificate
        for key, certificate in survey.certificates.items()
        if all(map(certificate.covers, survey.records_of(key).values()))
    }


def _refuse_loss(archive: Archive, holdings: Holdings) -> None:
    lost = {
        run: old
        for run, old in archive.records.items()
        if holdings.records.get(run) != old
        and not (archive.is_stranded(run[0]) or _is_renewed(holdings, *run, old))
    }
    if lost:
        resumable = all(
            (key, label) not in holdings.records
            and _fits(holdings.plan, archive.plan.replays, key, old)
            for (key, label), old in lost.items()
        )
        advice = "Take them in with the target `resume`, give" if resumable else "Give"
        raise InputError(
            f"exporting would lose {len(lost):,} of its {len(archive.records):,} runs. "
            f"{advice} another archive_dir, or delete this folder",
            archive.folder,
        )


def _is_renewed(holdings: Holdings, key: str, label: str, old: Record) -> bool:
    """A replay did not carry the archived run over to today's code, and it was solved again."""
    if (key, label) not in holdings.records:
        return False
    code = holdings.plan.solve(holdings.plan.recipes[key], label).code
    replay = holdings.plan.replays.found.get(Group.of(key, old, code))
    return replay is not None and not replay.carries(old)


def _fits(plan: Plan, replays: Replays, key: str, record: Record) -> bool:
    recipe = plan.recipes.get(key)
    if recipe is None or record.label not in plan.algorithms(recipe):
        return False
    task = plan.solve(recipe, record.label).task
    return replays.answers(key, record, task, record.instance_checksum)
