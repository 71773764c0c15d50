"""Write one of a family's tables beyond the thesis's."""

from pathlib import Path

from minregret import registry
from minregret.study.analysis.dataset import read_runs
from minregret.study.design.families import selected_families
from minregret.study.store.records import Task
from minregret.study.tables import write_table


def run(task: Task, folder: Path, *collections: Path) -> None:
    dataset = read_runs(collections, task["config"])
    (family,) = selected_families(dataset.config)
    write_table(registry.resolve(task["entry"])(dataset, task["name"], family), folder)
