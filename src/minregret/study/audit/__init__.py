"""Check an archive against its instances, a second solver and today's code."""

from collections.abc import Mapping
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from minregret.study.audit import files, inspection
from minregret.study.audit.findings import Finding
from minregret.study.audit.sampling import dossiers
from minregret.study.design.download import Unreachable
from minregret.study.store.archive import Archive
from minregret.study.store.plan import Plan


def audit(archive: Archive, config: Mapping[str, Any], cores: int) -> list[Finding]:
    """`config` is today's: it says where OR-Library's files are, and how much to sample."""
    work = dossiers(archive, config)
    with TemporaryDirectory() as scratch:
        downloads = _downloads(archive, Plan(config), Path(scratch))
        inspect = partial(inspection.inspect, downloads, config["audit_time_limit"])
        # A solve forks, which is safe only in a process that has started no threads.
        with ProcessPoolExecutor(cores, get_context("spawn")) as pool:
            exhibits = pool.submit(files.compare_exhibits, archive)
            inspected = [finding for found in pool.map(inspect, work) for finding in found]
            return [*files.check_documents(archive), *inspected, *exhibits.result()]


def _downloads(archive: Archive, here: Plan, scratch: Path) -> dict[str, Path]:
    """The first file that is out of reach ends the attempt."""
    recipes, found = archive.plan.recipes, {}
    real = {recipes[key].download for key, facts in archive.facts.items() if not facts.stand_in}
    try:
        for file in sorted(filter(None, real)):
            found[file] = here.fetched(file, scratch)
    except Unreachable as error:
        print(f"WARNING: {error}", flush=True)
    return found
