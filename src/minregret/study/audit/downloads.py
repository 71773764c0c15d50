"""OR-Library's files for an audit, as far as they are within reach."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from minregret.core.files import write_atomically
from minregret.study.design.download import Unreachable, fetch
from minregret.study.store.archive import Archive
from minregret.study.store.plan import Plan


def download_all(archive: Archive, config: Mapping[str, Any], folder: Path) -> None:
    """Each goes into the folder under its name. The first that is out of reach ends the attempt."""
    recipes, plan = archive.plan.recipes, Plan(config)
    real = {recipes[key].download for key, facts in archive.facts.items() if not facts.stand_in}
    for file in sorted(filter(None, real)):
        try:
            write_atomically(folder / file, fetch(plan.download(file).task))
        except Unreachable as error:
            print(f"WARNING: {error}", flush=True)
            return
