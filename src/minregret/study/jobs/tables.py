"""Write all tables."""

from pathlib import Path

from minregret.study.dataset import read_dataset
from minregret.study.records import Task
from minregret.study.tables import write_tables


def run(task: Task, dataset_file: Path) -> None:
    write_tables(read_dataset(dataset_file), dataset_file.parent / "tables")
