"""The state of one solve: its best solution, its bound, its counters and its clock.

Algorithms report to a `Search` and return nothing. So when an algorithm is stopped, at a limit or
by Ctrl-C, the search already holds all that the algorithm has proven.
"""

import math
import threading
import time
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field, replace
from fractions import Fraction
from numbers import Real
from typing import Generic, TypeVar

import numpy as np

from minregret import registry
from minregret.core.arrays import Mask
from minregret.core.limits import CloseEnough, Deadline, Infeasible, TimeUp, TooLarge
from minregret.core.oracle import Oracle
from minregret.core.problem import Problem
from minregret.core.scaling import TOLERANCE, just_below, rounded_up
from minregret.core.scoring import Scorer, WorstCase
from minregret.errors import SolverError
from minregret.result import Timing
from minregret.solvers.stopwatch import seconds_built

Kind = TypeVar("Kind", bound=Problem, covariant=True)

MOST_TRACED = 100


@dataclass(frozen=True)
class Progress:
    """All that a solve has to show so far."""

    best: WorstCase | None = None
    lower_bound: float = 0.0
    counters: dict[str, int] = field(default_factory=dict)
    phases: dict[str, Timing] = field(default_factory=dict)
    current_phase: tuple[str, float, float] | None = None  # name, wall and CPU clock at its start
    # The most memory that `require_memory` has granted. It is infinite after a refusal.
    memory_asked_mb: float = 0.0
    build_seconds: float = 0.0  # spent on building models
    building_since: float | None = None
    model_value: float | None = None
    trace: tuple[tuple[float, float], ...] = ()  # each better solution's time and regret
    # A fallback that the algorithm did not find. It is shown only if the algorithm is stopped.
    stand_in: WorstCase | None = None

    @property
    def optimal(self) -> bool:
        return self.best is not None and self.best.exact and self.lower_bound >= self.best.high

    @property
    def shown(self) -> WorstCase | None:
        known = [each for each in (self.best, self.stand_in) if each is not None]
        return min(known, key=lambda regret: regret.high, default=None)

    def build_seconds_at(self, now: float) -> float:
        """The seconds spent on building models up to `now`, including a build still under way."""
        return self.build_seconds + now - (self.building_since or now)


class Search(Generic[Kind]):
    def __init__(
        self,
        problem: Kind,
        oracle: Oracle,
        deadline: Deadline,
        memory_limit_mb: float = math.inf,
        report: Callable[[Progress], object] = lambda progress: None,
        rng: np.random.Generator | None = None,
        gap: float = 0.0,
    ) -> None:
        assert problem.sense == "min", "a search takes the problem as a minimisation"
        self.problem, self.oracle, self.deadline = problem, oracle, deadline
        self.scorer: Scorer = registry.resolve(registry.methods_for(problem).scorer)(
            problem, oracle
        )
        self.rng = rng or np.random.default_rng(0)  # seeded by the run
        self.progress = Progress(lower_bound=problem.least_score)
        self.free: Mask = np.ones(problem.size, dtype=bool)  # the others are fixed to zero
        self.start: Mask | None = None  # the caller's solution, if any
        self._gap, self._explored_to = gap, math.inf
        self._bound = problem.least_score  # over the solutions that `free` admits
        self.memory_limit_mb, self._report = memory_limit_mb, report
        self._scenarios: dict[Hashable, Mask] = {}
        self._regrets: dict[bytes, WorstCase] = {}
        self.began = time.monotonic()
        self._lock = threading.RLock()  # so that one thread's update cannot undo another's `offer`

    @property
    def incumbent(self) -> WorstCase | None:
        """The best solution that `free` admits."""
        best = self.progress.best
        return best if best is not None and self.admits(best.solution) else None

    @property
    def upper_bound(self) -> float:
        return math.inf if self.incumbent is None else self.incumbent.high

    @property
    def cutoff(self) -> float:
        """Any solution better than the incumbent has a regret below this."""
        return just_below(self.upper_bound, self.problem.integral)

    @property
    def proof_cutoff(self) -> float:
        """The cutoff to use in a proof: `cutoff`, lowered by the gap that the caller allows.

        A search below this cutoff shows nothing about the points above it. So once this property
        has been read, `prove` accepts no higher bound than such a search can show.
        """
        level = self.sufficient_bound if self.free.all() else self.upper_bound
        if level < self.upper_bound:
            self._explored_to = min(self._explored_to, level)
        return just_below(level, self.problem.integral)

    @property
    def sufficient_bound(self) -> float:
        return self.sufficient_for(self.upper_bound)

    def sufficient_for(self, best: float) -> float:
        """The lower bound that brings a solution with the score `best` within the allowed gap."""
        if not self._gap or best == math.inf:
            return best
        size = abs(best + self.problem.offset * (self.problem.criterion == "minmax"))
        if self.problem.integral:
            return best - math.floor(Fraction(str(self._gap)) * int(size))
        return best - self._gap * size * (1 - 1e-9)

    @property
    def closed(self) -> bool:
        """Whether the bounds have met."""
        return self._bound >= self.upper_bound

    def solve_scenario(self, position: Hashable) -> Mask:
        """An optimum of one scenario. Under intervals, its costs are l + position (u - l)."""
        if isinstance(position, Real):
            position = Fraction(str(position))
        if position not in self._scenarios:
            if self.progress.best is not None:
                self.deadline.check()
            answer = self.oracle.minimise(self.problem.scenario(position), self.deadline)
            if answer.solution is None:
                raise Infeasible if answer.proven else TimeUp
            if self.progress.best is None:
                self.hold(answer.solution)
            if not answer.proven:
                raise TimeUp
            self._scenarios[position] = answer.solution
        return self._scenarios[position].copy()

    def evaluate(self, solution: Mask) -> WorstCase:
        """The score Z(solution). The solution becomes the incumbent if it is the best so far."""
        solution = self._own_copy(solution)
        key = np.packbits(solution).tobytes()
        if key not in self._regrets:
            if self.progress.best is None:
                with suppress(TimeUp):  # even a quick bound may take an oracle some time
                    self.hold(solution)
            self._check(solution)
            regret = self.scorer.worst_case(solution, self.deadline)
            self.offer(regret)
            if not regret.exact:
                raise TimeUp
            self._regrets[key] = regret
        self.offer(self._regrets[key])
        return self._regrets[key]

    def refute(self, solution: Mask) -> WorstCase:
        """Like `evaluate`, but it may stop once the solution is known not to beat the incumbent."""
        worst = self.scorer.refute(self._own_copy(solution), self.deadline, self.upper_bound)
        if worst.high < math.inf:
            self.offer(worst)
        if not worst.exact and worst.low < self.upper_bound:
            raise TimeUp
        return worst

    def hold(self, solution: Mask) -> None:
        """Offer a solution with a quick bound on its regret, in case the run is stopped."""
        self._check(solution)
        self.offer(self.scorer.worst_case(solution, Deadline.after(0)))

    def find_stand_in(self) -> None:
        """Find a fallback solution, to be shown if the run is stopped without a better one.

        The fallback is whatever the oracle can give at once for the midpoint scenario.
        """
        answer = self.oracle.minimise(self.problem.scenario(Fraction(1, 2)), Deadline.after(0))
        if answer.solution is not None:
            self._check(answer.solution)
            stand_in = self.scorer.worst_case(answer.solution, Deadline.after(0))
            is_shown = stand_in.high < self.upper_bound
            trace = self._traced(stand_in) if is_shown else self.progress.trace
            self._update(stand_in=stand_in, trace=trace)

    def offer(self, regret: WorstCase) -> None:
        with self._lock:
            best = self.progress.best
            if best is None or self._rank(regret) < self._rank(best):
                self._update(best=regret, trace=self._traced(regret))
                self.prove(self._bound)

    def prove(self, bound: float) -> None:
        """Record a lower bound on the solutions that `free` admits.

        The caller has shown that none of them is better than both `bound` and the incumbent.
        """
        with self._lock:
            bound = min(rounded_up(bound, self.problem.integral), self._explored_to)
            best = self.incumbent
            if best is not None and bound >= best.high - 2 * TOLERANCE:
                bound = best.high if best.exact else min(bound, best.high)
            self._bound = min(max(self._bound, bound), self.upper_bound)
            if self.free.all() and self.progress.lower_bound != self._bound < math.inf:
                self._update(lower_bound=self._bound)
            if self.sufficient_bound <= self.progress.lower_bound < self.upper_bound:
                raise CloseEnough

    def adopt(self, progress: Progress) -> None:
        """Take over the progress of an inner search that works on behalf of this search."""
        self._update(**vars(progress))

    def restrict(self, free: Mask) -> None:
        """Fix the variables outside `free` to zero.

        Bounds that are proven from now on hold only for the restricted problem, and so stay out of
        the result.
        """
        self.free = free
        self._bound = self.progress.lower_bound
        for regret in self._regrets.values():
            self.offer(regret)

    def admits(self, solution: Mask) -> bool:
        return not (solution & ~self.free).any()

    def count(self, counter: str, increase: int = 1) -> None:
        with self._lock:
            counters = self.progress.counters
            self._update(counters=counters | {counter: counters.get(counter, 0) + increase})

    def note_model_value(self, value: float) -> None:
        """Record the estimate that a heuristic's own model gives of its solution's regret."""
        self._update(model_value=value)

    def note_building(self, begins: bool) -> None:
        now = time.monotonic()
        spent = self.progress.build_seconds_at(now)
        self._update(build_seconds=spent, building_since=now if begins else None)

    @contextmanager
    def phase(self, name: str) -> Iterator[None]:
        wall, cpu, built = time.monotonic(), time.process_time(), seconds_built()
        self._update(current_phase=(name, wall, cpu))
        try:
            yield
        finally:
            timing = Timing(
                time.monotonic() - wall, time.process_time() - cpu, seconds_built() - built
            )
            self._update(phases=self.progress.phases | {name: timing}, current_phase=None)

    def require_memory(self, megabytes: float, model: str) -> None:
        """Call this before building a large model."""
        if megabytes > self.progress.memory_asked_mb:
            self._update(memory_asked_mb=megabytes)
        if megabytes > self.memory_limit_mb:
            self._update(memory_asked_mb=math.inf)
            raise TooLarge(
                f"{model} needs about {megabytes:,.0f} MB, "
                f"and the limit is {self.memory_limit_mb:,.0f} MB"
            )

    def _traced(self, regret: WorstCase) -> tuple[tuple[float, float], ...]:
        """The trace of better solutions, with this one added.

        A tighter bound on the same incumbent replaces its entry, and keeps the time at which the
        incumbent was found.
        """
        best, trace = self.progress.best, self.progress.trace
        if trace and best is not None and np.array_equal(best.solution, regret.solution):
            return (*trace[:-1], (trace[-1][0], regret.high))
        kept = trace[::2] if len(trace) >= MOST_TRACED else trace
        return (*kept, (time.monotonic() - self.began, regret.high))

    def _own_copy(self, solution: Mask) -> Mask:
        """Check the solution and copy it, since a local search goes on to change its own array."""
        given, size = np.asarray(solution), self.problem.size
        if given.shape != (size,) or (given.dtype != bool and not np.isin(given, (0, 1)).all()):
            raise SolverError(f"a solution must be an array of {size} values, each 0 or 1")
        return given.astype(bool)

    def _rank(self, regret: WorstCase) -> tuple[bool, float, bool]:
        return not self.admits(regret.solution), regret.high, not regret.exact

    def _check(self, solution: Mask) -> None:
        if cause := self.problem.fault(solution):
            raise SolverError(f"an algorithm proposed an infeasible solution: {cause}")

    def _update(self, **changes: object) -> None:
        with self._lock:
            self.progress = replace(self.progress, **changes)  # type: ignore[arg-type]
            self._report(self.progress)
