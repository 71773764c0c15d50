"""`solve` and `evaluate`."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from minregret import catalogue
from minregret.errors import InputError, SolverError
from minregret.limits import Deadline, Infeasible, TimeUp, TooLarge
from minregret.oracles.base import Regret, oracle_for
from minregret.problems.intervals import IntervalProblem
from minregret.problems.scaling import normalise
from minregret.result import Evaluation, Result, Status, Timing
from minregret.search import Progress, Search
from minregret.watchdog import Watched, usable_memory_mb, watch

# An algorithm that is still running this long after its limit is killed.
GRACE_SHARE, GRACE_SECONDS = 0.02, 0.8


@dataclass(frozen=True)
class _State:
    progress: Progress
    stopped_by: Status | None = None
    note: str = ""
    refusal: InputError | None = None


def solve(
    problem: IntervalProblem,
    algorithm: str = "exact",
    time_limit: float | None = None,
    *,
    memory_limit: float | None = None,
    progress: Callable[[float, float | None, float], object] | None = None,
    **settings: Any,
) -> Result:
    """Look for the solution with the least maximum regret.

    `time_limit` is in seconds and `memory_limit` in MB. At either limit, and on Ctrl-C, the result
    holds the best solution and bound so far. `progress(seconds, regret, lower_bound)` is called
    several times a second.
    """
    _check_problem(problem)
    entry = catalogue.load(algorithm, problem.kind)
    known = catalogue.settings_of(algorithm, problem.kind)
    if unknown := sorted(set(settings) - set(known)):
        raise InputError(
            f"{algorithm} has no setting {unknown[0]!r}: it reads {', '.join(known) or 'none'}"
        )
    return _run(
        problem,
        algorithm,
        lambda search: entry(search, **settings),
        time_limit,
        memory_limit,
        progress,
    )


def evaluate(problem: IntervalProblem, x: ArrayLike, time_limit: float | None = None) -> Evaluation:
    """The maximum regret of the 0-1 array `x`, or a proven interval if the time runs out."""
    _check_problem(problem)
    values = np.asarray(x).ravel()
    if values.size != problem.size or not np.isin(values, (0, 1)).all():
        raise InputError(f"a solution needs {problem.size} values, each 0 or 1")
    solution = values.astype(bool)
    if cause := problem.violation(solution):
        raise InputError(f"the solution is not feasible: {cause}")
    result = _run(problem, "evaluate", lambda search: search.evaluate(solution), time_limit)
    if result.status is Status.INTERRUPTED:
        raise KeyboardInterrupt
    if result.evaluation is None:
        raise SolverError(f"no bound on the regret was found before the {result.status}")
    return result.evaluation


def _check_problem(problem: object) -> None:
    if not isinstance(problem, IntervalProblem):
        raise InputError(
            f"expected a problem from minregret.read or minregret.from_*, "
            f"not a {type(problem).__name__}"
        )


def _limit(name: str, value: float | None) -> float:
    if value is None:
        return math.inf
    if isinstance(value, bool) or not isinstance(value, Real) or not value > 0:
        raise InputError(f"the {name} must be a positive number, not {value!r}")
    return float(value)


def _run(
    problem: IntervalProblem,
    name: str,
    algorithm: Callable[[Search], object],
    time_limit: float | None,
    memory_limit: float | None = None,
    progress: Callable[[float, float | None, float], object] | None = None,
) -> Result:
    seconds = _limit("time limit", time_limit)
    megabytes = min(_limit("memory limit", memory_limit), usable_memory_mb())
    scaled, unit = normalise(problem)
    create_oracle = oracle_for(scaled)
    units = _Units(problem, unit)

    def work(report: Callable[[_State], None]) -> None:
        deadline = Deadline.after(seconds)
        search = Search(scaled, create_oracle(), deadline, megabytes, lambda p: report(_State(p)))
        try:
            algorithm(search)
        except TimeUp:
            report(_State(search.progress, Status.TIME_LIMIT))
        except Infeasible:
            report(_State(replace(search.progress, lower_bound=0.0), Status.INFEASIBLE))
        except (TooLarge, MemoryError) as error:
            report(_State(search.progress, Status.MEMORY_LIMIT, str(error)))
        except InputError as error:
            report(_State(search.progress, refusal=error))

    def tick(elapsed: float, state: _State) -> None:
        if progress is not None:
            best = state.progress.best
            regret = None if best is None else units.number(best.high)
            progress(elapsed, regret, units.number(state.progress.lower_bound))

    last_moment = Deadline.after(seconds * (1 + GRACE_SHARE) + GRACE_SECONDS)
    watched = watch(work, _State(Progress()), last_moment, megabytes, tick)
    if watched.state.refusal is not None:
        raise watched.state.refusal
    return units.result(name, watched)


@dataclass(frozen=True)
class _Units:
    """Translates from the scaled minimisation back to the problem as the user stated it."""

    problem: IntervalProblem
    unit: Fraction

    def number(self, value: float) -> float:
        exact = Fraction(value) * self.unit
        return int(exact) if self.problem.integral else float(exact)

    def evaluation(self, regret: Regret) -> Evaluation:
        sign = -1 if getattr(self.problem, "sense", "min") == "max" else 1
        return Evaluation(
            regret=self.number(regret.high),
            regret_at_least=self.number(regret.low),
            regret_exact=regret.exact,
            objective=getattr(self.problem, "objective", None),
            scenario=sign * self.problem.induced_scenario(regret.raised) + 0.0,
            value=self.number(sign * regret.value),
            rival=self.problem.labels(regret.adversary),
            rival_value=self.number(sign * (regret.value - regret.low)),
        )

    def result(self, algorithm: str, watched: Watched[_State]) -> Result:
        progress = watched.state.progress
        status = watched.stopped_by or watched.state.stopped_by or Status.FEASIBLE
        if status is Status.FEASIBLE and progress.best is None:
            raise SolverError(f"{algorithm} ended without a solution")
        if status is Status.FEASIBLE and progress.optimal:
            status = Status.OPTIMAL
        result = Result(
            status=status,
            algorithm=algorithm,
            objective=getattr(self.problem, "objective", None),
            lower_bound=self.number(progress.lower_bound),
            seconds=watched.seconds,
            cpu_seconds=watched.cpu_seconds,
            peak_memory_mb=watched.peak_memory_mb,
            counters=progress.counters,
            phases=_phases(watched),
            note=watched.state.note,
        )
        if progress.best is None:
            return result
        solution = progress.best.solution
        return replace(
            result,
            x=solution.astype(np.int64).reshape(getattr(self.problem, "shape", None) or -1),
            solution=self.problem.labels(solution),
            evaluation=self.evaluation(progress.best),
        )


def _phases(watched: Watched[_State]) -> dict[str, Timing]:
    """The finished phases, and the one in which the run was killed."""
    progress = watched.state.progress
    if progress.current_phase is None:
        return progress.phases
    name, wall, cpu = progress.current_phase
    return progress.phases | {name: Timing(time.monotonic() - wall, watched.cpu_seconds - cpu)}
