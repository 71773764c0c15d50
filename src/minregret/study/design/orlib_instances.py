"""An instance from an OR-Library file."""

from pathlib import Path

from minregret.inputs.files.instance import Instance
from minregret.inputs.files.orlib import read_orlib
from minregret.study.design.instances import Task, stand_in, with_intervals


def build(task: Task, download: Path | None = None) -> Instance:
    if download is None:
        return stand_in(task)
    return Instance(with_intervals(task, *read_orlib(download)), {**task, "stand_in": False})
