"""What a run would have measured under the thesis's limits, as a range.

The range is a point unless a tighter limit stopped the run, or its regret is not certified.
"""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace

from minregret.result import Status
from minregret.study.analysis.dataset import Run
from minregret.study.analysis.outcomes import (
    SHORTEST_TIME,
    Case,
    is_stopped,
    kept_percent,
    percent_above,
    settled,
)
from minregret.study.analysis.sample import Sample

CLOSE_TIMES = 1.1
BUILDING = "the time spent on building models"
# Left to run, these may end with a worse solution than the one that they hold when stopped.
MAY_END_WORSE = ("lph", "fo-lr")


@dataclass(frozen=True)
class Range:
    low: float
    high: float
    seen: float | None  # what the run did measure


@dataclass(frozen=True)
class Measure:
    name: str
    unit: str
    of: Callable[[Sample, Case, Run], Range | None]  # None: the thesis's limits give no value
    by_ratio: bool = False  # compare two values by their ratio, not by their difference
    is_time: bool = False
    # The same measure with one choice made the other way, by the name of that choice. The thesis
    # leaves these choices open.
    otherwise: Mapping[str, "Measure"] = field(default_factory=dict, hash=False)


def seen_values(ranges: Iterable[Range | None]) -> list[float]:
    return [each.seen for each in ranges if each and each.seen is not None]


def _growing(
    value: Callable[[Run], float | None], ended: Callable[[Run], bool], least: float
) -> Callable[[Sample, Case, Run], Range | None]:
    """A quantity that only grows while a run goes on."""

    def of(sample: Sample, case: Case, run: Run) -> Range | None:
        seen = value(run)
        low = max(seen or 0, least)
        if not ended(run):
            if sample.is_cut_short(run):
                return Range(low, math.inf, seen)
            if run.status == Status.MEMORY_LIMIT:
                return None
        return None if seen is None else Range(low, low, seen)

    return of


def _solved(sample: Sample, case: Case, run: Run) -> Range:
    seen = 100.0 * run.is_proven
    return Range(seen, 100.0 if sample.is_cut_short(run) else seen, seen)


def _kept(sample: Sample, case: Case, run: Run) -> Range | None:
    if (share := kept_percent(run)) is not None:
        return Range(share, share, share)
    return Range(0, 100, None) if sample.is_cut_short(run) else None


def _deviation(sample: Sample, case: Case, run: Run) -> Range | None:
    """The deviation from the best known Z, with that Z taken as given."""
    if case.best_known is None:
        return Range(0, math.inf, None) if sample.is_cut_short(run) else None
    low, high = (percent_above(each, case.best_known) for each in final_regret(sample, case, run))
    return Range(low, high, case.deviation(run.algorithm))


def final_regret(sample: Sample, case: Case, run: Run) -> tuple[float, float]:
    """The least and the most that the run's final regret can be under the thesis's limits.

    A run without a solution has an infinite regret.
    """
    most = math.inf if run.regret is None else settled(run.regret)
    if sample.is_cut_short(run):
        return case.floor, math.inf if run.algorithm in MAY_END_WORSE else most
    least = most if run.certified or run.regret is None else settled(run.regret_at_least or 0)
    return max(least, case.floor), most


def _capped_seconds(run: Run) -> float | None:
    # Two runs that reach the same limit tie, however late each noticed it.
    if run.seconds is None:
        return None
    return run.time_limit if run.status == Status.TIME_LIMIT else min(run.seconds, run.time_limit)


def _has_ended(run: Run) -> bool:
    return not is_stopped(run)


def _time(
    name: str,
    seconds: Callable[[Run], float | None],
    ended: Callable[[Run], bool],
    building: Callable[[Run], float | None],
) -> Measure:
    """A measure of time, with a variant that leaves out the time spent on building models.

    Where `building` is not recorded, it may be any part of the whole run's building time.
    """
    of = _growing(seconds, ended, SHORTEST_TIME)

    def without_building(sample: Sample, case: Case, run: Run) -> Range | None:
        if (timed := of(sample, case, run)) is None:
            return None
        built = building(run)
        least, most = (0, run.build_seconds or 0) if built is None else (built, built)
        low, high = (max(end, SHORTEST_TIME) for end in (timed.low - most, timed.high - least))
        return Range(low, high, timed.seen and max(timed.seen - most, SHORTEST_TIME))

    measure = Measure(name, " s", of, by_ratio=True, is_time=True)
    return replace(measure, otherwise={BUILDING: replace(measure, of=without_building)})


SECONDS = _time("time", _capped_seconds, _has_ended, lambda run: run.build_seconds)
FIRST_STEP = _time(
    "time of the first step",
    lambda run: run.preprocess_seconds,
    lambda run: run.kept is not None,
    lambda run: run.preprocess_build_seconds,
)
CUTS = Measure("number of cuts", "", _growing(lambda run: run.cuts, _has_ended, 1), by_ratio=True)
SOLVED = Measure("share solved", "%", _solved)
KEPT = Measure("share kept", "%", _kept)
DEVIATION = Measure("deviation", "%", _deviation)
