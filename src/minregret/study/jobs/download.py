"""Fetch one file of instances."""

from pathlib import Path

from minregret.core.files import write_atomically
from minregret.study.design.download import Unreachable, fetch
from minregret.study.design.sources import NOT_DOWNLOADED
from minregret.study.store.records import Task


def run(task: Task, output: Path) -> None:
    try:
        content = fetch(task)
    except Unreachable as error:
        if not task["stand_in_allowed"]:
            raise
        print(f"WARNING: using a generated stand-in. {error}", flush=True)
        content = NOT_DOWNLOADED
    write_atomically(output, content)
