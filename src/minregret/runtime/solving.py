"""One solve or evaluation in a worker, from arguments that have been checked."""

import math
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from typing import Any

import numpy as np

from minregret import registry
from minregret.core.arrays import Mask
from minregret.core.limits import (
    CloseEnough,
    Cores,
    Deadline,
    Dependence,
    Infeasible,
    TimeUp,
    TooLarge,
)
from minregret.core.problem import Problem
from minregret.core.scaling import normalise
from minregret.core.scoring import WorstCase
from minregret.errors import InputError, SolverError
from minregret.result import Cases, Evaluation, Needs, Result, Status, Timing
from minregret.runtime.watchdog import Watched, Work, usable_memory_mb, watch
from minregret.search import Progress, Search
from minregret.solvers.stopwatch import listening

Algorithm = Callable[[Search], object]
OnProgress = Callable[[float, float | None, float], object]

# An algorithm that is still running this long after its limit is killed.
GRACE_SHARE, GRACE_SECONDS = 0.02, 0.8


@dataclass(frozen=True)
class Limits:
    seconds: float = math.inf
    megabytes: float = math.inf
    gap: float = 0.0
    threads: int = 1

    @property
    def patience(self) -> float:
        return self.seconds * (1 + GRACE_SHARE) + GRACE_SECONDS


@dataclass(frozen=True)
class _State:
    progress: Progress
    stopped_by: Status | None = None
    note: str = ""
    refusal: InputError | None = None
    least_time_limit: float | None = None  # known once the algorithm has ended


def run_algorithm(
    problem: Problem,
    algorithm: str,
    settings: Mapping[str, Any],
    limits: Limits,
    seed: int = 0,
    progress: OnProgress | None = None,
    start: Mask | None = None,
) -> Result:
    def load(scaled: Problem) -> Algorithm:
        function = registry.load_for(scaled, algorithm, settings)
        return partial(begun_from, start, function)

    is_instant = registry.is_instant(problem, algorithm)
    return run_loaded(problem, algorithm, load, limits, seed, progress, is_instant)


def begun_from(start: Mask | None, algorithm: Algorithm, search: Search) -> None:
    """On a large problem the proof of the start's regret waits, as it could take all the time."""
    search.start, is_large = start, search.problem.is_large
    if start is not None:
        (search.hold if is_large else search.evaluate)(start)
    if is_large:
        search.find_stand_in()
    algorithm(search)
    if is_large and (best := search.progress.best) is not None and not best.exact:
        search.evaluate(best.solution)


def run_evaluation(problem: Problem, solution: Mask, limits: Limits) -> tuple[Evaluation, float]:
    """With the CPU seconds that it took."""
    if cause := problem.violation(solution):
        raise InputError(f"the solution is not feasible: {cause}")
    result = run_loaded(
        problem, "evaluate", lambda _: lambda search: search.evaluate(solution), limits
    )
    if result.status is Status.INTERRUPTED:
        raise KeyboardInterrupt
    if result.evaluation is None:
        raise SolverError(f"no bound on the regret was found before the {result.status}")
    return result.evaluation, result.cpu_seconds


def run_loaded(
    problem: Problem,
    name: str,
    load: Callable[[Problem], Algorithm],
    limits: Limits,
    seed: int = 0,
    progress: OnProgress | None = None,
    is_instant: bool = False,
    restated: tuple[Problem, Fraction] | None = None,
) -> Result:
    """`load` gives the algorithm for the scaled problem, off the clock.

    `restated` is that problem and its unit, where they are not to be those of `normalise`.
    """
    limits = replace(limits, megabytes=min(limits.megabytes, usable_memory_mb()))
    scaled, unit = restated or normalise(problem)
    units = _Units(problem, scaled, unit)

    def tick(elapsed: float, state: _State) -> None:
        if progress is not None:
            best = state.progress.shown
            regret = None if best is None else units.number(best.high)
            progress(elapsed, regret, units.number(state.progress.lower_bound))

    prepare = partial(_prepare, scaled, load, limits, seed)
    is_foreign = name not in (*registry.ALGORITHMS, "evaluate")
    watched = watch(
        prepare, _State(Progress()), limits.patience, limits.megabytes, tick, is_instant, is_foreign
    )
    if watched.state.refusal is not None:
        raise watched.state.refusal
    return units.result(name, watched)


def _prepare(
    problem: Problem,
    load: Callable[[Problem], Algorithm],
    limits: Limits,
    seed: int,
) -> Work[_State]:
    """Imports and compiled kernels are loaded here, off the clock."""
    algorithm, create_oracle = load(problem), registry.oracle_for(problem)
    rng = np.random.default_rng(seed)

    def work(report: Callable[[_State], None]) -> None:
        dependence = Dependence()
        deadline = Deadline.of_run(limits.seconds, dependence)
        start = time.monotonic()
        oracle = create_oracle()
        oracle.cores = Cores(limits.threads)

        def tell(progress: Progress) -> None:
            report(_State(progress))

        search = Search(problem, oracle, deadline, limits.megabytes, tell, rng, limits.gap)
        search.began = start
        search.progress = Progress(build_seconds=time.monotonic() - start)
        with listening(search.note_building):
            state = _ending(algorithm, search)
        if state.stopped_by is not Status.TIME_LIMIT:
            state = replace(state, least_time_limit=dependence.least)
        report(state)

    return work


def _ending(algorithm: Algorithm, search: Search) -> _State:
    try:
        algorithm(search)
    except TimeUp:
        return _State(search.progress, Status.TIME_LIMIT)
    except CloseEnough:
        return _State(search.progress, Status.GAP_LIMIT)
    except Infeasible:
        return _State(replace(search.progress, lower_bound=0.0), Status.INFEASIBLE)
    except (TooLarge, MemoryError) as error:
        return _State(search.progress, Status.MEMORY_LIMIT, str(error))
    except InputError as error:
        return _State(search.progress, refusal=error)
    return _State(search.progress)


@dataclass(frozen=True)
class _Units:
    """Translates from the scaled minimisation back to the problem as the user stated it."""

    problem: Problem
    scaled: Problem
    unit: Fraction

    def number(self, value: float) -> float:
        exact = Fraction(value) * self.unit
        return int(exact) if self.problem.integral else float(exact)

    def real(self, value: float | None) -> float | None:
        return None if value is None else float(Fraction(value) * self.unit)

    def amount(self, cost: float) -> float:
        """A solution's cost or profit, with the model's constant."""
        exact = Fraction(cost) * self.unit + Fraction(str(self.problem.constant))
        exact *= -1 if self.problem.sense == "max" else 1
        return int(exact) if self.problem.integral and exact.denominator == 1 else float(exact)

    def evaluation(self, regret: WorstCase) -> Evaluation:
        sign, scaled = -1 if self.problem.sense == "max" else 1, self.scaled
        best, worst = (
            scaled.cost(regret.solution, c) + regret.certain for c in (scaled.lower, scaled.upper)
        )
        return Evaluation(
            regret=self.number(regret.high),
            regret_at_least=self.number(regret.low),
            regret_exact=regret.exact,
            objective=self.problem.objective,
            scenario=sign * self.problem.uncertainty.costs(regret.scenario) + 0.0,
            value=self.amount(regret.value),
            rival=self.problem.labels(regret.adversary),
            rival_value=self.amount(regret.value - regret.low),
            cases=Cases(*map(self.amount, (best, (best + worst) / 2, worst))),
            values=self.problem.values(regret.solution, regret.others),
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
            objective=self.problem.objective,
            lower_bound=self.number(progress.lower_bound),
            seconds=watched.seconds,
            cpu_seconds=watched.cpu_seconds,
            peak_memory_mb=watched.peak_memory_mb,
            counters=progress.counters,
            phases=_phases(watched),
            note=watched.state.note,
            needs=_needs(watched, status),
            build_seconds=min(watched.seconds, progress.build_seconds_at(time.monotonic())),
            trace=tuple((at, self.number(regret)) for at, regret in progress.trace),
            model_value=self.real(progress.model_value),
            left_out=list(self.problem.left_out),
        )
        best = progress.best if status in (Status.OPTIMAL, Status.FEASIBLE) else progress.shown
        if best is None:
            return result
        solution = best.solution
        return replace(
            result,
            x=self.problem.as_stated(solution),
            solution=self.problem.labels(solution),
            evaluation=self.evaluation(best),
        )


def _phases(watched: Watched[_State]) -> dict[str, Timing]:
    """The finished phases, and the one in which the run was killed."""
    progress = watched.state.progress
    if progress.current_phase is None:
        return progress.phases
    name, wall, cpu = progress.current_phase
    cpu_seconds = max(0.0, watched.cpu_before + watched.cpu_seconds - cpu)
    return progress.phases | {name: Timing(time.monotonic() - wall, cpu_seconds)}


def _needs(watched: Watched[_State], status: Status) -> Needs:
    seconds = None if watched.stopped_by else watched.state.least_time_limit
    asked = watched.state.progress.memory_asked_mb
    met_memory = status is Status.MEMORY_LIMIT or asked == math.inf
    return Needs(
        time_limit=None if seconds is None else max(seconds, watched.seconds),
        memory_limit_mb=None if met_memory else max(watched.peak_memory_mb, asked),
    )
