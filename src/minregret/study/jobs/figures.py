"""Draw the figures."""

from pathlib import Path

from minregret.study.analysis.dataset import read_runs
from minregret.study.figures import write_figures
from minregret.study.store.records import Task


def run(task: Task, folder: Path, statistics: Path, *collections: Path) -> None:
    write_figures(read_runs(collections, task["config"]), folder, statistics)
