"""Carry out one run of a user's own function or command, and make its record."""

from minregret.errors import SolverError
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
    if result.solution is not None and (
        cause := problem.violation(problem.vector(result.solution))
    ):
        raise SolverError(f"its solution is not feasible: {cause}")
    return as_record(task, result, checksum)
