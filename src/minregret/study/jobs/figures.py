"""Write all figures."""

from pathlib import Path

from minregret.study.dataset import read_dataset
from minregret.study.figures import write_figures
from minregret.study.records import Task


def run(task: Task, dataset_file: Path) -> None:
    write_figures(read_dataset(dataset_file), dataset_file.parent / "figures")
