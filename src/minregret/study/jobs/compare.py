"""Write one comparison's tables, figures and report."""

from pathlib import Path

from minregret.study.analysis.dataset import read_runs
from minregret.study.report.own_comparison import write_comparisons
from minregret.study.store.records import Task


def run(task: Task, results_folder: Path, *collections: Path) -> None:
    write_comparisons(read_runs(collections, task["config"]), results_folder)
