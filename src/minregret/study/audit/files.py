"""The checks of an archive that need no instance."""

import csv
import io
import shutil
from collections.abc import Iterator
from itertools import zip_longest
from pathlib import Path
from tempfile import TemporaryDirectory

from minregret.study.analysis.collection import VARIED, dataset_of, write_runs
from minregret.study.audit.findings import Finding, Outcome, Topic, agrees, checked, unchecked
from minregret.study.design.outputs import SENSITIVITY, THESIS_TABLES, VERDICTS, figure_files
from minregret.study.report.exhibits import figure_checksums, presenting_code
from minregret.study.report.presentation import write_texts
from minregret.study.store.archive import Archive

SHOWN = 60  # characters of a line that differs
FIRST_COLUMNS = 34  # of runs.csv, which every release has
OTHER_WRITER = "another version of the code wrote this text, and the target `redraw` renews it"


def check_documents(archive: Archive) -> Iterator[Finding]:
    whole = len(archive.facts) + len(archive.records) + len(archive.certificates)
    whole += len(archive.replayed)
    yield agrees(Topic.DOCUMENTS, whole)
    yield from (Finding(Topic.DOCUMENTS, Outcome.MISMATCH, str(each)) for each in archive.damaged)
    if archive.manifest.complete and not archive.is_complete:
        fault = f"it calls itself complete, and holds {archive.extent}"
        yield checked(Topic.DOCUMENTS, str(archive.folder), fault)


def compare_exhibits(archive: Archive) -> list[Finding]:
    dataset = dataset_of(archive, archive.manifest.provenance)
    findings: list[Finding] = []
    with TemporaryDirectory() as name:
        rebuilt = Path(name)
        if archive.manifest.complete:
            findings += _check_figures(archive)
            _lend_figures(archive, rebuilt / "figures")
            write_texts(dataset, rebuilt)
        else:
            findings.append(unchecked(Topic.TABLES, "an unfinished archive has no tables"))
            write_runs(rebuilt / "runs.csv", dataset)
        paths = [*rebuilt.glob("*.*"), *rebuilt.glob("tables/*")]
        names = {path.relative_to(rebuilt) for path in paths}
        names |= {p.relative_to(archive.folder) for p in archive.folder.glob("tables/[!.]*")}
        for each in sorted(names):
            fault = _first_difference(archive.folder / each, rebuilt / each)
            if fault and archive.manifest.code != presenting_code():
                findings.append(_by_other_code(each, archive.folder / each, rebuilt / each, fault))
            else:
                findings.append(checked(Topic.TABLES, str(each), fault))
    return findings


def _by_other_code(name: Path, archived: Path, rebuilt: Path, fault: str) -> Finding:
    """Later code may reword things, and add columns to runs.csv. The thesis's cells must stay."""
    if archived.stem == SENSITIVITY or archived.name == VERDICTS:  # they follow the claims' rules
        return unchecked(Topic.TABLES, OTHER_WRITER)
    if not (archived.is_file() and rebuilt.is_file()):
        return checked(Topic.TABLES, str(name), fault)
    if archived.suffix != ".csv":
        return unchecked(Topic.TABLES, OTHER_WRITER)
    old, new = (
        list(csv.reader(io.StringIO(path.read_text("utf-8", "replace"), newline="")))
        for path in (archived, rebuilt)
    )
    if archived.name in ("runs.csv", VARIED):
        headings = old[0] if old else []
        kept = [place for place, heading in enumerate(new[0]) if heading in headings]
        is_same = len(kept) >= FIRST_COLUMNS and old == [[row[at] for at in kept] for row in new]
    else:  # a further table's best known Z once rested on the thesis's algorithms alone
        loose = ("notes",) if archived.stem in THESIS_TABLES else ("notes", "dev (%)")
        kept = [place for place, heading in enumerate(new[0]) if not heading.endswith(loose)]
        one, other = ([[row[at : at + 1] for at in kept] for row in rows] for rows in (old, new))
        is_same = one == other
    return checked(Topic.TABLES, str(name), None if is_same else fault)


def _check_figures(archive: Archive) -> Iterator[Finding]:
    present, listed = figure_checksums(archive.folder), archive.manifest.figures
    for name in sorted({*present, *listed, *figure_files(archive.plan.config)}):
        same = name in present and present[name] == listed.get(name)
        yield checked(Topic.FIGURES, f"figures/{name}", None if same else "missing or changed")


def _lend_figures(archive: Archive, folder: Path) -> None:
    """The report embeds them. A missing one is a finding already, and must not stop the rest."""
    folder.mkdir()
    for name in figure_files(archive.plan.config):
        (folder / name).touch()
        if (figure := archive.folder / "figures" / name).is_file():
            shutil.copyfile(figure, folder / name)


def _first_difference(archived: Path, rebuilt: Path) -> str | None:
    if not rebuilt.is_file():
        return "the records give no such file"
    if not archived.is_file():
        return "it is missing"
    lines = (path.read_bytes().decode(errors="replace").split("\n") for path in (archived, rebuilt))
    for number, (old, new) in enumerate(zip_longest(*lines), 1):
        if old != new:
            pairs = enumerate(zip_longest(old or "", new or ""))
            start = max(0, next((at for at, (a, b) in pairs if a != b), 0) - SHOWN // 2)
            old, new = ((line or "")[start : start + SHOWN] for line in (old, new))
            return f"line {number} has {old!r} where the records give {new!r}"
    return None
