"""Run one algorithm on one instance, unless the cache has that run."""

import sys
from pathlib import Path

from minregret.registry import ALGORITHMS
from minregret.study.store import cache
from minregret.study.store.records import Facts, Record, Task


def run(task: Task, instance_file: Path, facts_file: Path, folder: Path, output: Path) -> None:
    """`measure_after` is when a user asked for this run to be measured again."""
    task = dict(task)
    since = task.pop("measure_after", 0)
    checksum = Facts.read(facts_file).instance_checksum
    if record := cache.find(folder, task, checksum, since):
        print(f"not solved again: {folder} has this run", file=sys.stderr)
    else:
        record = _measure(task, instance_file)
        cache.keep(record, folder)
    record.write(output)
    print(f"{record.status} after {record.seconds:.2f} s. {record.note}".strip(), file=sys.stderr)


def _measure(task: Task, instance_file: Path) -> Record:
    # Imported here, so that a copy from the cache loads no solver.
    from minregret.inputs.files.instance import read_instance
    from minregret.study.store import measuring

    instance = read_instance(instance_file)
    if "source" not in task and task["algorithm"] in ALGORITHMS:
        return measuring.record_of(task, instance.problem, instance.checksum)
    from minregret.study.store import own_measuring

    return own_measuring.record_of(task, instance.problem, instance.checksum)
