"""Take in the archive's runs that today's code and settings would repeat."""

from pathlib import Path

from minregret.errors import InputError
from minregret.study.design.grid import Recipe
from minregret.study.store import cache
from minregret.study.store.archive import Archive, archive_folder
from minregret.study.store.plan import Plan
from minregret.study.store.records import Task
from minregret.study.store.snapshots import copy_snapshots, keep_snapshot
from minregret.study.store.survey import Shelf, Survey


def run(task: Task) -> None:
    """The instances exist by now. So the files written here are newer, as Snakemake wants them."""
    archive, plan = Archive.whole(archive_folder(task["config"])), Plan(task["config"])
    shelf, folder = Shelf(plan), Path(plan.layout.path())
    plan.replays.add(archive.replayed)
    fitting = sum(_take_in(recipe, archive, shelf) for recipe in plan.studied)
    if not fitting:
        raise InputError(
            f"none of its runs was made with today's code and settings. Its scale is "
            f"{archive.plan.config['scale']}, and its commit {archive.manifest.provenance.commit}. "
            "If the code has only been refactored since, run the target `replay` first",
            archive.folder,
        )
    keep_snapshot(folder, archive.records.values())
    copy_snapshots(archive.replayed, archive.folder, folder)
    print(f"{plan.layout.path()} now holds {Survey(plan).extent}.")
    if others := len(archive.records) - fitting:
        print(
            f"Left out: {others:,} archived runs. Your code, settings, limits or instances differ "
            "from theirs, or another kind of processor left their instance unfinished."
        )


def _take_in(recipe: Recipe, archive: Archive, shelf: Shelf) -> int:
    """How many of this instance's archived runs fit. A run that is here already stays."""
    plan, layout, key = shelf.plan, shelf.plan.layout, recipe.key
    if key not in archive.facts or (facts := shelf.facts(recipe)) is None:
        return 0
    if plan.config.get("staged") and archive.is_stranded(key):
        return 0
    checksum, labels = facts.instance_checksum, plan.algorithms(recipe)
    answers = plan.replays.answers
    fitting = {
        label: record
        for label, record in archive.records_of(key).items()
        if label in labels and answers(key, record, plan.solve(recipe, label).task, checksum)
    }
    here = {label: record for label in labels if (record := shelf.finished(recipe, label))}
    new = fitting.keys() - here.keys()
    for label in new:
        cache.keep(fitting[label], Path(layout.cache(key, f"solve_{label}")))
        fitting[label].write(Path(layout.record(key, label)))
    certificate, held = archive.certificates.get(key), fitting | here
    if new and certificate and answers(key, certificate, plan.certify(recipe).task, checksum):
        cache.keep(certificate, Path(layout.cache(key, cache.WHOLE)))
        for part in plan.certified_parts(recipe):
            records = [held.get(label) for label in plan.algorithms(recipe, part)]
            if all(record and certificate.covers(record) for record in records):
                certificate.write(Path(layout.certificate(key, part)))
    return len(fitting)
