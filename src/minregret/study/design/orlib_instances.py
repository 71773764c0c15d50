"""An instance from an OR-Library file."""

import hashlib
from pathlib import Path

from minregret.errors import InputError
from minregret.inputs.files.instance import Instance
from minregret.inputs.files.orlib import read_orlib
from minregret.study.design.instances import Task, stand_in, with_intervals
from minregret.study.design.sources import NOT_DOWNLOADED


def build(task: Task, download: Path | None = None) -> Instance:
    if download is None or (content := download.read_bytes()) == NOT_DOWNLOADED:
        return stand_in(task)
    if hashlib.sha256(content).hexdigest() != task["sha256"]:
        raise InputError("wrong checksum: delete the file, and it is fetched again", download)
    return Instance(with_intervals(task, *read_orlib(download)), {**task, "stand_in": False})
