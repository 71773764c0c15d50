"""Join the families' runs into dataset.json and runs.csv."""

from dataclasses import replace
from pathlib import Path

from minregret.study.analysis.collection import write_runs
from minregret.study.analysis.dataset import read_runs, write_dataset
from minregret.study.store.provenance import provenance_now
from minregret.study.store.records import Task


def run(task: Task, dataset_file: Path, runs_file: Path, *collections: Path) -> None:
    dataset = replace(read_runs(collections, task["config"]), provenance=provenance_now())
    write_dataset(dataset_file, dataset)
    write_runs(runs_file, dataset)
