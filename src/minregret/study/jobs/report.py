"""Write report.html and report.md."""

from pathlib import Path

from minregret.study.analysis.dataset import read_dataset
from minregret.study.design.sources import PUBLISHED_FOLDER
from minregret.study.report import write_report
from minregret.study.store.records import Task


def run(task: Task, dataset_file: Path) -> None:
    write_report(read_dataset(dataset_file), dataset_file.parent, PUBLISHED_FOLDER)
