"""A benchmark's view of the study's records, and the log from which it resumes."""

import json
import math
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from minregret import registry
from minregret.core.problem import Problem
from minregret.errors import InputError
from minregret.inputs.files.instance import Instance
from minregret.study.store.fingerprint import job_fingerprint
from minregret.study.store.measuring import record_of
from minregret.study.store.records import Record, reading

# A log holds our runs as records, and those of another solver in this format.
FORMAT, VERSION = "minregret-trial", 2


@dataclass(frozen=True)
class Trial:
    instance: str
    solver: str
    time_limit: float
    seconds: float
    lower_bound: float = 0.0
    regret: float | None = None  # None without a solution
    solution: list[Any] | None = None
    peak_memory_mb: float | None = None
    checksum: str = ""  # of the instance. Version 1 lacks it
    record: Record | None = field(default=None, compare=False, repr=False)

    @classmethod
    def of(cls, instance: str, record: Record) -> "Trial":
        figures = record.seconds, record.floor, record.regret, record.solution
        limit, memory = record.task["time_limit"] or math.inf, record.peak_memory_mb or None
        return cls(
            instance, record.label, limit, *figures, memory, record.instance_checksum, record
        )

    @property
    def solved(self) -> bool:
        return self.lower_bound == self.regret and self.seconds <= self.time_limit

    @property
    def gap(self) -> float:
        if self.regret is None:
            return 1.0
        return (self.regret - self.lower_bound) / self.regret if self.regret else 0.0


def run_ours(
    name: str,
    problem: Problem,
    algorithm: str,
    time_limit: float,
    memory_limit: float | None = None,
    settings: dict[str, Any] | None = None,
    start: list[Any] | None = None,
) -> Trial:
    registry.entry_of(algorithm, problem.kind)
    task: dict[str, Any] = {
        "algorithm": algorithm,
        "kind": problem.kind,
        "settings": settings or {},
        **({"objective": problem.objective} if problem.objective else {}),
        **({} if start is None else {"start": start}),
    }
    task["code"] = job_fingerprint("solve", task)
    task |= {"time_limit": _finite(time_limit), "memory_limit_mb": _finite(memory_limit)}
    return Trial.of(name, record_of(task, problem, Instance(problem).checksum))


def _finite(limit: float | None) -> float | None:
    """JSON has no infinity."""
    return None if limit == math.inf else limit


class Log:
    """One record a line, as in an archive. Without a path it remembers nothing."""

    def __init__(self, path: Path | None) -> None:
        self._path = path
        self._trials: dict[tuple[str, str, float], Trial] = {}
        if path is None:
            return
        try:
            path.touch()
            lines = path.read_bytes().splitlines()
        except OSError as error:
            raise InputError(f"cannot use the log: {error.strerror}", path) from None
        for number, line in enumerate(lines, 1):
            trial = _parse(line, path, number)
            self._trials[trial.instance, trial.solver, trial.time_limit] = trial

    @property
    def trials(self) -> list[Trial]:
        """The last run of each solver on each instance that the file held."""
        return list(self._trials.values())

    def get(
        self, instance: str, solver: str, time_limit: float, read: Callable[[], Problem]
    ) -> Trial | None:
        """A run of other code, or on other data than `read` gives, does not count."""
        trial = self._trials.get((instance, solver, time_limit))
        task = trial.record.task if trial and trial.record else {}
        if trial is None or ("code" in task and task["code"] != job_fingerprint("solve", task)):
            return None
        return trial if not trial.checksum or trial.checksum == Instance(read()).checksum else None

    def add(self, trial: Trial) -> Trial:
        if self._path is not None:
            plain = {"format": FORMAT, "version": VERSION} | vars(trial)
            with self._path.open("a", encoding="utf-8") as file:
                file.write(
                    trial.record.line(trial.instance) if trial.record else f"{json.dumps(plain)}\n"
                )
        return trial


def _parse(line: bytes, path: Path, number: int) -> Trial:
    with reading(Record.FORMAT, path, number):
        fields = dict(json.loads(line))
        if fields.pop("format", None) == FORMAT and fields.pop("version") <= VERSION:
            return Trial(**fields)
        return Trial.of(fields["instance"], Record.unsealed(fields["document"]))
