"""An instance from its recipe, and the facts that are kept about it."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from minregret import registry
from minregret.inputs.files.instance import Instance
from minregret.study.store.records import Facts, Task


def build(builder: str, task: Mapping[str, Any], download: Path | None = None) -> Instance:
    """`builder` and `task` are a recipe's."""
    return registry.resolve(builder)(task, *filter(None, [download]))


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
