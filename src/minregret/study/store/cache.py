"""Every finished solve, apart from Snakemake's outputs.

Snakemake deletes a job's output before the job starts, and after its group has failed. It also
repeats a job whose input was made again with the same content. None of that may cost a run.
"""

from contextlib import suppress
from pathlib import Path

from minregret.study.store.records import Record, Task


def keep(record: Record, cache: Path) -> None:
    record.write(Record.place_in(cache, record.task, record.instance_checksum))


def find(cache: Path, task: Task, checksum: str, since: float = 0) -> Record | None:
    """The latest run that is this task's, among those that ended after the time `since`."""
    ended = {}
    for path in cache.glob("*.json"):
        with suppress(FileNotFoundError):
            ended[path] = path.stat().st_mtime
    for path in sorted(ended, key=ended.__getitem__, reverse=True):
        record = Record.cached(path) if ended[path] >= since else None
        if record and record.answers(task, checksum):
            return record
    return None
