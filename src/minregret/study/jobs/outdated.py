"""What a file's content says about it, which Snakemake cannot see in inputs and params.

A record may be damaged, have needed more time than today's limit, or have come from an archive and
so lack Snakemake's metadata. Such a rule has one more input, a file that every launch writes anew.
It is `ancient`, which Snakemake ignores, unless the answer here is yes.
"""

import re
from pathlib import Path

from minregret.study.design.grid import Recipe
from minregret.study.design.runs import Part
from minregret.study.design.sources import NOT_DOWNLOADED
from minregret.study.store.plan import Plan
from minregret.study.store.survey import Shelf


class Outdated:
    """Snakemake asks about each job that its targets rest on, so this also learns of those."""

    def __init__(self, plan: Plan) -> None:
        self.plan, self.shelf = plan, Shelf(plan)
        self.runs: dict[tuple[str, str], Recipe] = {}  # by the instance's key and the label
        self.instances: dict[str, Recipe] = {}

    def download(self, file: str) -> bool:
        path = Path(self.plan.layout.download(file))
        return self.plan.replaces_stand_ins and path.exists() and _is_stand_in(path)

    def instance(self, recipe: Recipe) -> bool:
        self.instances[recipe.key] = recipe
        return self.shelf.facts(recipe) is None

    def record(self, recipe: Recipe, label: str) -> bool:
        self.runs[recipe.key, label] = recipe
        return self.shelf.record(recipe, label) is None

    def has_failed(self, recipe: Recipe, label: str) -> bool:
        return self.failure(recipe, label) is not None

    def failure(self, recipe: Recipe, label: str) -> str | None:
        """The error that the last attempt at this solve left in its log."""
        log = Path(self.plan.layout.solve_log(recipe.key, label))
        text = log.read_text("utf-8", "replace") if log.exists() else ""
        errors = re.findall(r"(?m)^error: (.*)", text) or re.findall(r"(?m)^Traceback", text)
        return errors[-1] if errors else None

    def certificate(self, recipe: Recipe, part: Part) -> bool:
        return not self.shelf.is_certified(recipe, part)

    def exhibit(self, path: str) -> bool:
        """Whether the target `partial` wrote this table, figure or report."""
        mark, file = Path(self.plan.layout.partial_mark), Path(path)
        return mark.exists() and file.exists() and file.stat().st_mtime <= mark.stat().st_mtime

    @property
    def downloads_needed(self) -> list[str]:
        layout, files = self.plan.layout, set()
        for key, recipe in self.instances.items():
            is_made = self.shelf.facts(recipe) and Path(layout.instance(key)).exists()
            if recipe.download and not is_made:
                path = Path(layout.download(recipe.download))
                if not path.exists() or _is_stand_in(path):
                    files.add(recipe.download)
        return sorted(files)


def _is_stand_in(download: Path) -> bool:
    return download.read_bytes() == NOT_DOWNLOADED
