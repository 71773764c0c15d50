"""One solve or evaluation in a worker, from arguments that have been checked."""

import math
import time
from collections.abc import Callable, Mapping
from contextlib import suppress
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
from minregret.core.scoring import Scorer
from minregret.errors import InputError, SolverError
from minregret.result import Evaluation, Result, Status
from minregret.runtime.units import State, Units
from minregret.runtime.watchdog import Work, usable_memory_mb, watch
from minregret.search import Progress, Search
from minregret.solvers.stopwatch import listening

Algorithm = Callable[[Search], object]
OnProgress = Callable[[float, float | None, float | None], object]

# An algorithm that is still running this long after its limit is killed.
GRACE_SHARE, GRACE_SECONDS = 0.02, 0.8
# Under another criterion, the plan's regret is computed after the solve. That may take this long,
# or as long as the solve took if that is more, within the time limit.
REGRET_SECONDS = 5.0


@dataclass(frozen=True)
class Limits:
    seconds: float = math.inf
    megabytes: float = math.inf
    gap: float = 0.0
    threads: int = 1

    @property
    def patience(self) -> float:
        return self.seconds * (1 + GRACE_SHARE) + GRACE_SECONDS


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
    """Run the algorithm after giving the search the caller's `start`, if there is one.

    On a large problem the start's regret is only bounded at first, since proving it could take all
    the time.
    """
    search.start = start
    is_large = search.problem.is_large and search.problem.question == registry.INTERVAL_REGRET
    if start is not None:
        (search.hold if is_large else search.evaluate)(start)
    if is_large:
        search.find_stand_in()
    algorithm(search)
    if is_large and (best := search.progress.best) is not None and not best.exact:
        search.evaluate(best.solution)


def run_evaluation(problem: Problem, solution: Mask, limits: Limits) -> tuple[Evaluation, float]:
    """Evaluate the solution in a worker. Return the evaluation and the CPU seconds that it took."""
    if cause := problem.fault(solution):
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
    """Run an algorithm in a worker, and return its result in the user's units.

    `load` gives the algorithm for the scaled problem, before the clock starts. `restated` is a
    scaled problem and its unit, to use in place of those from `normalise`.
    """
    limits = replace(limits, megabytes=min(limits.megabytes, usable_memory_mb()))
    scaled, unit = restated or normalise(problem)
    units = Units(problem, scaled, unit)

    def tick(elapsed: float, state: State) -> None:
        if progress is not None:
            best = state.progress.shown
            score = None if best is None else units.score(best.high)
            progress(elapsed, score, units.bound(state.progress))

    prepare = partial(_prepare, scaled, load, limits, seed)
    is_foreign = name not in (*registry.ALGORITHMS, "evaluate")
    blank = State(Progress(lower_bound=problem.least_score))
    watched = watch(prepare, blank, limits.patience, limits.megabytes, tick, is_instant, is_foreign)
    if watched.state.refusal is not None:
        raise watched.state.refusal
    return units.result(name, watched)


def _prepare(
    problem: Problem,
    load: Callable[[Problem], Algorithm],
    limits: Limits,
    seed: int,
) -> Work[State]:
    """Imports and compiled kernels are loaded here, off the clock."""
    algorithm, create_oracle = load(problem), registry.oracle_for(problem)
    rng, regret_of = np.random.default_rng(seed), _regret_finder(problem)

    def work(report: Callable[[State], None]) -> None:
        dependence = Dependence()
        deadline = Deadline.of_run(limits.seconds, dependence)
        start = time.monotonic()
        oracle = create_oracle()
        oracle.cores = Cores(limits.threads)

        def tell(progress: Progress) -> None:
            report(State(progress))

        search = Search(problem, oracle, deadline, limits.megabytes, tell, rng, limits.gap)
        search.began = start
        search.progress = replace(search.progress, build_seconds=time.monotonic() - start)
        with listening(search.note_building):
            state = _ending(algorithm, search)
        if state.stopped_by is not Status.TIME_LIMIT:
            state = replace(state, least_time_limit=dependence.least)
        report(state)
        if regret_of and (answer := state.answer()) and not state.refusal:
            seconds = min(max(time.monotonic() - start, REGRET_SECONDS), deadline.remaining)
            with suppress(TimeUp):
                regret = regret_of(oracle).of_plan(answer, Deadline.after(seconds).with_grace())
                report(replace(state, regret=regret))

    return work


def _regret_finder(problem: Problem) -> Callable[[Any], Scorer] | None:
    """A function that makes a scorer of the regret from an oracle, or None if none is needed.

    Under a criterion other than regret, a result also reports its plan's regret.
    """
    if problem.criterion == "regret":
        return None
    plain = replace(problem, criterion="regret", plan_rows=())
    (scorer := registry.resolve(registry.methods_for(plain).scorer)).load()
    return partial(scorer, plain)


def _ending(algorithm: Algorithm, search: Search) -> State:
    try:
        algorithm(search)
    except TimeUp:
        return State(search.progress, Status.TIME_LIMIT)
    except CloseEnough:
        return State(search.progress, Status.GAP_LIMIT)
    except Infeasible:
        return State(
            replace(search.progress, lower_bound=search.problem.least_score), Status.INFEASIBLE
        )
    except (TooLarge, MemoryError) as error:
        return State(search.progress, Status.MEMORY_LIMIT, str(error))
    except InputError as error:
        return State(search.progress, refusal=error)
    return State(search.progress)
