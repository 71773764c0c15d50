"""Make the archive's tables, figures and report again from its own records."""

from minregret.study.report.exhibits import write_exhibits
from minregret.study.store.archive import Archive, archive_folder
from minregret.study.store.records import Task


def run(task: Task) -> None:
    archive = Archive.whole(archive_folder(task["config"]))
    write_exhibits(archive.folder, archive, archive.manifest.provenance)
    print(f"{archive.folder} is redrawn from {archive.extent}.")
