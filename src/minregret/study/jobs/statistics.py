"""Test each family's heuristics, as section 6.1.3 does."""

from pathlib import Path

from minregret.study.analysis.dataset import read_runs
from minregret.study.analysis.statistics_file import write_statistics
from minregret.study.store.records import Task


def run(task: Task, folder: Path, *collections: Path) -> None:
    write_statistics(read_runs(collections, task["config"]), folder)
