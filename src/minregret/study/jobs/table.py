"""Write one of Tables 6.1 to 6.14, or one of a family's further tables."""

from pathlib import Path

from minregret import registry
from minregret.study.analysis.dataset import read_runs
from minregret.study.design.families import selected_families
from minregret.study.store.records import Task
from minregret.study.tables import write_table
from minregret.study.tables.thesis import thesis_table


def run(task: Task, folder: Path, *collections: Path) -> None:
    dataset = read_runs(collections, task["config"])
    if "number" in task:
        table = thesis_table(dataset, task["number"])
    else:
        (family,) = selected_families(dataset.config)
        table = registry.resolve(task["entry"])(dataset, task["name"], family)
    write_table(table, folder)
