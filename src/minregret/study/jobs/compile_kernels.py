"""Compile the solver's kernels, so that the solves that start together do not each do it."""

from pathlib import Path

from minregret.core.files import write_atomically
from minregret.kinds.program.scenario.kernels import load_kernels
from minregret.study.store.records import Task


def run(task: Task, gate: Path, mark: Path) -> None:
    load_kernels()
    gate.touch()
    write_atomically(mark, task["sources"])
