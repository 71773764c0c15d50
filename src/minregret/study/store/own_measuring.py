"""Carry out one run of a user's own algorithm, and make its record, with what the run has read."""

from dataclasses import replace
from pathlib import Path

from minregret.core.problem import Problem
from minregret.registry import split_reference
from minregret.runtime.user_functions import evaluated, run_function
from minregret.study.own_algorithms.commands import run_command
from minregret.study.own_algorithms.recording import recording
from minregret.study.store import measuring
from minregret.study.store.measuring import as_record, limits_of
from minregret.study.store.own_code import digests_of
from minregret.study.store.records import Record, Task


def record_of(task: Task, problem: Problem, checksum: str) -> Record:
    """Run the task. One without a `source` runs a module that the user added to `algorithms/`."""
    source, arguments = task.get("source"), (task["settings"], limits_of(task), task["seed"])
    with recording() as reads:
        named = []
        if source is None:
            record = measuring.record_of(task, problem, checksum)
        elif "command" in source:
            result = run_command(problem, source["command"], *arguments, tracer=reads.tracer())
        else:
            result = run_function(problem, source["python"], *arguments)
            named = [Path(split_reference(source["python"])[0]).expanduser()]  # it may be a link
        inputs = [*reads.inputs(), *named]
    files_read = digests_of(inputs)
    if source is not None:
        record = as_record(task, problem, evaluated(problem, result, limits_of(task)), checksum)
    return replace(record, files_read=files_read)
