"""From a search's progress on the scaled minimisation, back to the problem as it was stated."""

import math
import time
from dataclasses import dataclass, replace
from fractions import Fraction

from minregret.core.arrays import Floats
from minregret.core.problem import Problem
from minregret.core.scaling import WHOLE_RATIO
from minregret.core.scoring import Scenario, WorstCase
from minregret.errors import InputError, SolverError
from minregret.result import Cases, Evaluation, Needs, Result, Status, Timing
from minregret.runtime.watchdog import Watched
from minregret.search import Progress


@dataclass(frozen=True)
class State:
    """What a worker reports."""

    progress: Progress
    stopped_by: Status | None = None
    note: str = ""
    refusal: InputError | None = None
    least_time_limit: float | None = None  # known once the algorithm has ended
    regret: WorstCase | None = None  # of the answer's plan, under another criterion than regret

    def answer(self, stopped_by: Status | None = None) -> WorstCase | None:
        return self.progress.shown if stopped_by or self.stopped_by else self.progress.best


@dataclass(frozen=True)
class Units:
    problem: Problem
    scaled: Problem
    unit: Fraction

    def score(self, value: float) -> float:
        if self.problem.criterion == "relative-regret":
            return value / WHOLE_RATIO
        return self._amount(value) if self.problem.criterion == "minmax" else self._regret(value)

    def bound(self, progress: Progress) -> float | None:
        return self.score(progress.lower_bound) if math.isfinite(progress.lower_bound) else None

    def _regret(self, value: float) -> float:
        exact = Fraction(value) * self.unit
        return int(exact) if self.problem.integral else float(exact)

    def _amount(self, cost: float) -> float:
        """A solution's cost or profit, with the model's constant."""
        exact = Fraction(cost) * self.unit + Fraction(str(self.problem.constant))
        exact *= -1 if self.problem.sense == "max" else 1
        return int(exact) if self.problem.integral and exact.denominator == 1 else float(exact)

    def _cases(self, worst: WorstCase) -> Cases:
        uncertainty = self.scaled.uncertainty
        usage = self.scaled.usage(worst.solution, worst.others)[: len(uncertainty.lower)]
        best, dearest = (uncertainty.costs(uncertainty.worst_for(s * usage)) for s in (-1, 1))
        values = (math.fsum(costs * usage) for costs in (best, uncertainty.nominal, dearest))
        return Cases(*(self._amount(value + worst.certain) for value in values))

    def _costs(self, scenario: Scenario) -> Floats:
        return (-1 if self.problem.sense == "max" else 1) * self.problem.uncertainty.costs(
            scenario
        ) + 0.0

    def evaluation(self, worst: WorstCase, regret: WorstCase | None) -> Evaluation:
        problem, has_rival = self.problem, self.problem.criterion != "minmax"
        rival_value = worst.value - worst.low if worst.rival_value is None else worst.rival_value
        regret = worst if problem.criterion == "regret" else regret
        regret = regret if regret and regret.high < math.inf else None
        return Evaluation(
            regret=self._regret(regret.high) if regret else None,
            regret_at_least=self._regret(regret.low) if regret else None,
            regret_exact=bool(regret and regret.exact),
            objective=problem.objective,
            scenario=self._costs(worst.scenario),
            value=self._amount(worst.value),
            rival=problem.labels(worst.adversary) if has_rival else None,
            rival_value=self._amount(rival_value) if has_rival else None,
            score=self.score(worst.high),
            score_shown=self.score(worst.low if worst.low > -math.inf else worst.high),
            score_exact=worst.exact,
            criterion=problem.criterion,
            cases=self._cases(worst),
            values=problem.values(worst.solution, worst.others),
            details=problem.uncertainty.details(worst.scenario),
        )

    def result(self, algorithm: str, watched: Watched[State]) -> Result:
        problem, progress = self.problem, watched.state.progress
        status = watched.stopped_by or watched.state.stopped_by or Status.FEASIBLE
        if status is Status.FEASIBLE and progress.best is None:
            raise SolverError(f"{algorithm} ended without a solution")
        if status is Status.FEASIBLE and progress.optimal:
            status = Status.OPTIMAL
        is_regret, model_value = problem.criterion == "regret", progress.model_value
        result = Result(
            status=status,
            algorithm=algorithm,
            objective=problem.objective,
            lower_bound=self._regret(progress.lower_bound) if is_regret else 0,
            seconds=watched.seconds,
            cpu_seconds=watched.cpu_seconds,
            peak_memory_mb=watched.peak_memory_mb,
            counters=progress.counters,
            phases=_phases(watched),
            note=watched.state.note,
            needs=_needs(watched, status),
            build_seconds=min(watched.seconds, progress.build_seconds_at(time.monotonic())),
            trace=tuple((at, self.score(score)) for at, score in progress.trace),
            model_value=None if model_value is None else float(Fraction(model_value) * self.unit),
            left_out=list(problem.left_out),
            criterion=problem.criterion,
            other_bound=None if is_regret else self.bound(progress),
        )
        if (best := watched.state.answer(watched.stopped_by)) is None:
            return result
        return replace(
            result,
            x=problem.as_stated(best.solution, best.others),
            solution=problem.labels(best.solution),
            evaluation=self.evaluation(best, watched.state.regret),
        )


def _phases(watched: Watched[State]) -> dict[str, Timing]:
    """The finished phases, and the one in which the run was killed."""
    progress = watched.state.progress
    if progress.current_phase is None:
        return progress.phases
    name, wall, cpu = progress.current_phase
    cpu_seconds = max(0.0, watched.cpu_before + watched.cpu_seconds - cpu)
    return progress.phases | {name: Timing(time.monotonic() - wall, cpu_seconds)}


def _needs(watched: Watched[State], status: Status) -> Needs:
    seconds = None if watched.stopped_by else watched.state.least_time_limit
    asked = watched.state.progress.memory_asked_mb
    met_memory = status is Status.MEMORY_LIMIT or asked == math.inf
    return Needs(
        time_limit=None if seconds is None else max(seconds, watched.seconds),
        memory_limit_mb=None if met_memory else max(watched.peak_memory_mb, asked),
    )
