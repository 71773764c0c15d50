"""An instance from its recipe, and the facts that are kept about it."""

import hashlib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from minregret import registry
from minregret.errors import InputError
from minregret.inputs.files.instance import Instance
from minregret.study.design.sources import NOT_DOWNLOADED
from minregret.study.store.records import Facts, Task


def build(builder: str, task: Mapping[str, Any], download: Path | None = None) -> Instance:
    """Make an instance from the `builder` and the `task` of its recipe."""
    if download is None or (content := download.read_bytes()) == NOT_DOWNLOADED:
        return registry.resolve(builder)(task)
    if hashlib.sha256(content).hexdigest() != task["sha256"]:
        raise InputError("wrong checksum: delete the file, and it is fetched again", download)
    return registry.resolve(builder)(task, download)


def facts_of(instance: Instance, task: Task) -> Facts:
    problem = instance.problem
    return Facts(
        task=task,
        instance_checksum=instance.checksum,
        variables=problem.size,
        rows=problem.sizes.get("rows"),
        nodes=problem.sizes.get("nodes"),
        stand_in=instance.about.get("stand_in", False),
    )
