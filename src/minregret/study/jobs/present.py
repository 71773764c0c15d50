"""Write the statistics, the figures or one comparison, with the function that the task names."""

from pathlib import Path

from minregret import registry
from minregret.study.analysis.dataset import read_runs
from minregret.study.store.records import Task


def run(task: Task, folder: Path, *collections: Path) -> None:
    write, others = registry.resolve(task["entry"]), map(Path, task["folders_read"])
    write(read_runs(collections, task["config"]), folder, *others)
