"""How long the solves that are left will take, from the times that the committed archive holds."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from minregret.result import Status
from minregret.study.design.grid import Recipe
from minregret.study.design.sources import ARCHIVE_FOLDER
from minregret.study.store.archive import FILES
from minregret.study.store.plan import Plan
from minregret.study.store.records import Certificate, Document, Record


@dataclass
class Estimate:
    """Times are in seconds on one core, and include certifying the solutions."""

    measured: int = 0  # solves that the archive has
    seconds: float = 0
    unmeasured: int = 0
    most_seconds: float = 0  # of the unmeasured ones, if each reaches its limits


def estimate(plan: Plan, waiting: Sequence[tuple[Recipe, str]]) -> Estimate:
    """A run that the archive stopped at a shorter limit than today's counts as unmeasured."""
    records = {(key, each["task"].get("label")): each for key, each in _archived(Record)}
    certifying = {
        key: sum(proof["cpu_seconds"] for proof in each["solutions"].values())
        for key, each in _archived(Certificate)
    }
    total = Estimate()
    for recipe, label in waiting:
        limit, record = plan.time_limit(recipe, label), records.get((recipe.key, label))
        if record and (
            record["status"] != Status.TIME_LIMIT or limit <= record["task"]["time_limit"]
        ):
            total.measured += 1
            total.seconds += min(limit, record["seconds"]) + certifying.pop(recipe.key, 0)
        else:
            task = plan.certify(recipe).settings
            total.unmeasured += 1
            total.most_seconds += limit + task["time_limit"] + task.get("worst_case_time_limit", 0)
    return total


def _archived(kind: type[Document]) -> Iterator[tuple[str, Any]]:
    """Unchecked, since that takes seconds. A missing or damaged archive must stop no run."""
    try:
        with (ARCHIVE_FOLDER / FILES[kind]).open("rb") as stream:
            for line in map(json.loads, stream):
                yield line["instance"], line["document"]
    except (OSError, ValueError):
        return
