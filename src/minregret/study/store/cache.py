"""A copy of every finished solve, kept separately from Snakemake's outputs.

Snakemake deletes a job's output before the job starts, and after its group has failed. It also
repeats a job whose input was made again with the same content. None of that may cost a run.
"""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar

from minregret.study.store.records import Certificate, Document, Record, Task, digest
from minregret.study.store.replays import REPLAYS, Replays

Kind = TypeVar("Kind", bound=Document)

# The folder, beside the cache of `certify`, for certificates from an archive or from earlier code.
WHOLE = "certificates"


def keep(document: Document, cache: Path) -> None:
    place = digest([{**document.task, "code": document.code}, document.instance_checksum])
    document.write(cache / f"{place[:16]}.json")


def find(cache: Path, task: Task, checksum: str, since: float = 0) -> Record | None:
    """The latest run that is this task's, among those that ended after the time `since`."""
    return next(_answering(Record, cache, task, checksum, since), None)


def cached_proofs(cache: Path, task: Task, checksum: str) -> dict[str, Mapping[str, Any]]:
    """The regrets that need no certifying, since a kept certificate of this task has them."""
    found = _answering(Certificate, cache.with_name(WHOLE), task, checksum)
    return {key: proof for each in found for key, proof in each.solutions.items()}


def _answering(
    kind: type[Kind], cache: Path, task: Task, checksum: str, since: float = 0
) -> Iterator[Kind]:
    """The cached documents that answer this task, the latest first.

    `cache` is results/SCALE/cache/FAMILY/INSTANCE/JOB, so its path tells which replays apply.
    """
    family, ended = cache.parent.parent, {}
    replays = Replays(family.parent.parent / REPLAYS)
    for path in cache.glob("*.json"):
        with suppress(FileNotFoundError):
            ended[path] = path.stat().st_mtime
    for path in sorted(ended, key=ended.__getitem__, reverse=True):
        document = kind.cached(path) if ended[path] >= since else None
        if document and replays.answers(family.name, document, task, checksum):
            yield document
