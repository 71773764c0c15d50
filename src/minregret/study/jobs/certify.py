"""Recompute the feasibility and the regret of each solution of one instance, and check the runs."""

from pathlib import Path

from minregret.core.problem import Problem
from minregret.errors import InputError
from minregret.inputs.files.instance import read_instance
from minregret.runtime.solving import Limits, run_evaluation
from minregret.study.store.cache import cached_proofs
from minregret.study.store.consistency import Proof, contradiction, slack_of
from minregret.study.store.losses import measure_of, turned
from minregret.study.store.records import Certificate, Record, Task, digest


def run(task: Task, instance_file: Path, cache: Path, output: Path, *files: Path) -> None:
    """The files are records. The cache has the regrets that a narrower part has certified."""
    instance = read_instance(instance_file)
    problem, checksum = instance.problem, instance.checksum
    known = cached_proofs(cache, task, checksum)
    records = {path: Record.read(path) for path in files}
    proofs: dict[str, Proof] = {}
    for path, record in records.items():
        if record.instance_checksum != checksum:
            raise InputError(f"this is a run on another instance than {instance_file}", path)
        if record.solution is not None and (key := record.plan_digest) not in proofs:
            try:
                proofs[key] = known.get(key) or _proofs(task, problem, record, cache)
            except InputError as error:
                raise InputError(error.cause, path) from None
    for path, record in records.items():
        if cause := contradiction(record, proofs, slack_of(problem)):
            raise InputError(cause, path)
    Certificate(task=task, instance_checksum=checksum, solutions=proofs).write(output)


def _proofs(task: Task, problem: Problem, record: Record, cache: Path) -> Proof:
    """A true maximum regret, where that differs, has a limit and a cache of its own."""
    proof = _proof(task, problem, record, cache)
    if not task.get("worst_case_time_limit"):
        return proof
    limited = {**task, "time_limit": task["worst_case_time_limit"]}
    truly = problem.with_objective("worst-case")
    true = _proof(limited, truly, record, cache / "worst-case")
    return {**proof, "worst_case": true, "cpu_seconds": proof["cpu_seconds"] + true["cpu_seconds"]}


def _proof(task: Task, problem: Problem, record: Record, cache: Path) -> Proof:
    """An exact regret is never computed twice, and an interval only when there is more time."""
    key, checksum = record.plan_digest, record.instance_checksum
    entry = cache / f"{digest([task['code'], checksum, key])[:16]}.json"
    known = Certificate.cached(entry)
    if known and (known.solutions[key]["exact"] or known.task["time_limit"] >= task["time_limit"]):
        return known.solutions[key]
    solution, limits = problem.vector(record.solution or ()), Limits(task["time_limit"])
    evaluation, cpu_seconds = run_evaluation(problem.pinned(record.amounts or []), solution, limits)
    proof = {
        "regret_at_least": turned(evaluation.score_shown, measure_of(problem)),
        "regret": turned(evaluation.score, measure_of(problem)),
        "exact": evaluation.score_exact,
        "cpu_seconds": cpu_seconds,
    }
    Certificate(task=task, instance_checksum=checksum, solutions={key: proof}).write(entry)
    return proof
