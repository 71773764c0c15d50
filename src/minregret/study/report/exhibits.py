"""The part of an archive that people read, and its manifest."""

import hashlib
import shutil
from pathlib import Path

from minregret.study.analysis.collection import dataset_of, write_runs
from minregret.study.design.outputs import REPORTS, VERDICTS
from minregret.study.report.presentation import present
from minregret.study.store.archive import Manifest
from minregret.study.store.fingerprint import fingerprint
from minregret.study.store.holdings import Holdings
from minregret.study.store.provenance import Provenance


def write_exhibits(folder: Path, holdings: Holdings, provenance: Provenance) -> None:
    """Write an archive's tables, figures, reports and manifest.

    An unfinished run gets only runs.csv, so that committing it often adds little to git.
    """
    for name in ("tables", "figures"):
        shutil.rmtree(folder / name, ignore_errors=True)
    for name in (*REPORTS, VERDICTS):
        (folder / name).unlink(missing_ok=True)
    dataset = dataset_of(holdings, provenance)
    if holdings.is_complete:
        present(dataset, folder)
    else:
        write_runs(folder / "runs.csv", dataset)
    carried_to = sorted({it.new for run in holdings.records if (it := holdings.replay_of(*run))})
    shown = figure_checksums(folder), presenting_code(), carried_to
    Manifest(dataset.config, provenance, holdings.is_complete, *shown).write(folder)


def presenting_code() -> str:
    return fingerprint((present.__module__, "minregret.study.tables.thesis"))


def figure_checksums(folder: Path) -> dict[str, str]:
    paths = sorted(path for path in folder.glob("figures/[!.]*") if path.is_file())
    return {path.name: hashlib.sha256(path.read_bytes()).hexdigest() for path in paths}
