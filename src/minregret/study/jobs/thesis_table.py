"""Write one of Tables 6.1 to 6.14."""

from pathlib import Path

from minregret.study.analysis.dataset import read_runs
from minregret.study.store.records import Task
from minregret.study.tables import write_table
from minregret.study.tables.thesis import thesis_table


def run(task: Task, folder: Path, *collections: Path) -> None:
    write_table(thesis_table(read_runs(collections, task["config"]), task["number"]), folder)
