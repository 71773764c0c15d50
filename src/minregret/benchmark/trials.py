"""One solver's run on one instance, and the log from which a benchmark resumes."""

import json
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from minregret.api import solve
from minregret.errors import InputError
from minregret.problems.intervals import IntervalProblem
from minregret.result import Status

FORMAT, VERSION = "minregret-trial", 1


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
    problem: IntervalProblem,
    algorithm: str,
    time_limit: float,
    memory_limit: float | None = None,
) -> Trial:
    result = solve(problem, algorithm, time_limit, memory_limit=memory_limit)
    if result.status is Status.INTERRUPTED:
        raise KeyboardInterrupt
    figures = result.seconds, result.lower_bound, result.regret, result.solution
    return Trial(name, algorithm, time_limit, *figures, result.peak_memory_mb)


class Log:
    """One JSON object a line. Without a path it remembers nothing."""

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

    def get(self, instance: str, solver: str, time_limit: float) -> Trial | None:
        return self._trials.get((instance, solver, time_limit))

    def add(self, trial: Trial) -> Trial:
        if self._path is not None:
            with self._path.open("a", encoding="utf-8") as file:
                file.write(
                    json.dumps({"format": FORMAT, "version": VERSION} | asdict(trial)) + "\n"
                )
        return trial


def _parse(line: bytes, path: Path, number: int) -> Trial:
    try:
        fields = json.loads(line)
        if (fields.pop("format"), fields.pop("version")) == (FORMAT, VERSION):
            return Trial(**fields)
    except (ValueError, KeyError, TypeError, AttributeError):
        pass
    raise InputError(f"this line is not a {FORMAT} of version {VERSION}", path, number)
