"""Carry out one run of a user's own function or command, and make its record."""

from minregret.own.checking import evaluated
from minregret.own.commands import run_command
from minregret.own.functions import run_function
from minregret.problems.intervals import IntervalProblem
from minregret.study.store.measuring import as_record, limits_of
from minregret.study.store.records import Record, Task


def record_of(task: Task, problem: IntervalProblem, checksum: str) -> Record:
    source, arguments = task["source"], (task["settings"], limits_of(task), task["seed"])
    if "command" in source:
        result = run_command(problem, source["command"], *arguments)
    else:
        result = run_function(problem, source["python"], *arguments)
    return as_record(task, evaluated(problem, result, limits_of(task)), checksum)
