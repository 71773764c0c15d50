"""An instance from one of the public files."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from minregret.inputs.files.instance import Instance
from minregret.inputs.files.reading import read


def build(task: Mapping[str, Any], download: Path) -> Instance:
    return Instance(read(download, task["format"]), task)
