"""An instance from one of the public files."""

import hashlib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from minregret.errors import InputError
from minregret.inputs.files.instance import Instance
from minregret.inputs.files.reading import read


def build(task: Mapping[str, Any], download: Path) -> Instance:
    if hashlib.sha256(download.read_bytes()).hexdigest() != task["sha256"]:
        raise InputError("wrong checksum: delete the file, and it is fetched again", download)
    return Instance(read(download, task["format"]), task)
