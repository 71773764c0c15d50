"""Runs gathered by instance, and the quantities of chapter 6 that follow from them."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TypeVar

from minregret.result import Status
from minregret.study.analysis.dataset import Dataset, Run
from minregret.study.analysis.marks import Mark
from minregret.study.analysis.seeds import over_seeds
from minregret.study.design.families import THESIS_ALGORITHMS, Family

Key = TypeVar("Key")

SHORTEST_TIME = 1e-3  # seconds; less is clock noise, and has no logarithm to speak of
STOPS: dict[str, Mark] = {
    Status.TIME_LIMIT: Mark.STOPPED,
    Status.MEMORY_LIMIT: Mark.MEMORY,
    Status.GAP_LIMIT: Mark.GAP,
}


def settled(value: float) -> float:
    """Drop the rounding noise of sums of fractional costs, so that equal regrets tie."""
    return float(value) if float(value).is_integer() else float(f"{round(value, 9):.12g}")


def is_stopped(run: Run) -> bool:
    return run.status in STOPS


def is_uncertified(run: Run) -> bool:
    return run.regret is not None and not run.certified


def is_new_best(run: Run) -> bool:
    if run.regret is None or run.published_regret is None:
        return False
    return run.certified and run.regret < run.published_regret


def measurable_seconds(run: Run) -> float:
    return max(run.seconds or 0, SHORTEST_TIME)


def gap_percent(run: Run) -> float:
    """100 (upper - lower) over the larger of the two bounds' absolute values.

    The gap is at most 100, and is 100 if either bound is missing.
    """
    if run.is_proven:
        return 0.0
    if run.regret is None or run.lower_bound is None:
        return 100.0
    size = max(abs(run.regret), abs(run.lower_bound))
    return 100 * min(max(0.0, run.regret - run.lower_bound), size) / size if settled(size) else 0.0


def floor_of(runs: Iterable[Run]) -> float:
    """The greatest lower bound on the optimum that any of the runs proved."""
    return settled(max((run.floor for run in runs), default=-math.inf))


def kept_percent(run: Run) -> float | None:
    return 100 * run.kept / run.variables if run.kept is not None and run.variables else None


def stop_marks(runs: Iterable[Run]) -> set[Mark]:
    return {STOPS[run.status] for run in runs if run.status in STOPS}


def doubts(runs: Iterable[Run]) -> set[Mark]:
    return {Mark.UNCERTIFIED for run in runs if is_uncertified(run)}


def regret_marks(runs: Sequence[Run]) -> set[Mark]:
    """All that qualifies a figure which rests on these runs' regrets."""
    return stop_marks(runs) | doubts(runs) | {Mark.INCOMPLETE for r in runs if not r.is_finished}


def percent_above(regret: float, best: float) -> float:
    excess = regret if math.isinf(regret) else settled(regret) - best
    return 100 * excess / abs(best) if best else (math.inf if excess else 0.0)


@dataclass(frozen=True, eq=False)
class Case:
    """One instance with every run planned on it, by algorithm, each the mean of its seeds."""

    runs: Mapping[str, Run]
    seeds: Mapping[str, Sequence[Run]] = field(default_factory=dict)
    is_wide: bool = False  # whether the best known Z rests on more than the thesis's algorithms

    @cached_property
    def wide(self) -> "Case":
        return self if self.is_wide else replace(self, is_wide=True)

    def seeds_of(self, algorithm: str) -> Sequence[Run]:
        return self.seeds.get(algorithm) or [self.runs[algorithm]]

    @cached_property
    def _evidence(self) -> list[Run]:
        if not self.is_wide:
            return self.thesis_runs
        return [run for algorithm in self.runs for run in self.seeds_of(algorithm)]

    @cached_property
    def _known_elsewhere(self) -> list[float]:
        regrets = (self.facts.baseline_regret, self.facts.published_regret) if self.is_wide else ()
        return [settled(regret) for regret in regrets if regret is not None]

    @cached_property
    def facts(self) -> Run:
        """A run to read the instance's own fields from. Finished ones know the most."""
        return min(self.runs.values(), key=lambda run: run.variables is None)

    @cached_property
    def is_infeasible(self) -> bool:
        return any(run.status == Status.INFEASIBLE for run in self.runs.values())

    @cached_property
    def best_known(self) -> float | None:
        """The least Z of the thesis's algorithms.

        With `is_wide`, it is the least of any run, baseline or paper.
        """
        regrets = [settled(run.regret) for run in self._evidence if run.regret is not None]
        return min(regrets + self._known_elsewhere, default=None)

    @cached_property
    def floor(self) -> float:
        return floor_of(self.runs.values())

    @cached_property
    def optimum(self) -> float | None:
        """The best known Z, if a run, a baseline or a paper has proven it optimal."""
        bounds = self.floor, self.facts.baseline_bound, self.facts.published_lower_bound
        best, floor = self.best_known, max(settled(each) for each in bounds if each is not None)
        return best if best is not None and floor >= best else None

    @cached_property
    def best_known_marks(self) -> frozenset[Mark]:
        """The marks that say why the best known Z might still change, from the runs behind it."""
        runs, best = self._evidence, self.best_known
        floor = floor_of(runs)
        marks = set()
        if not all(run.is_finished for run in runs) and (best is None or floor < best):
            marks.add(Mark.INCOMPLETE)
        if best is not None:
            attained = best in self._known_elsewhere or any(
                run.certified and run.regret is not None and settled(run.regret) == best
                for run in runs
            )
            may_be_less = any(
                max(floor, settled(floor if run.regret_at_least is None else run.regret_at_least))
                < best
                for run in runs
                if is_uncertified(run)
            )
            if may_be_less or not attained:
                marks.add(Mark.UNCERTIFIED)
        return frozenset(marks)

    def deviation(self, algorithm: str) -> float | None:
        return self.deviation_of(self.runs[algorithm].regret)

    def deviation_of(self, regret: float | None) -> float | None:
        """Percent above the best known Z. None without a regret, or above a best known Z of 0."""
        if regret is None or self.best_known is None:
            return None
        percent = percent_above(regret, self.best_known)
        return percent if math.isfinite(percent) else None

    def deviation_marks(self, algorithm: str) -> set[Mark]:
        run = self.runs[algorithm]
        return regret_marks([run]) | (self.best_known_marks if run.is_finished else set())

    @property
    def thesis_runs(self) -> list[Run]:
        return [run for name, run in self.runs.items() if name in THESIS_ALGORITHMS]


def cases_of(dataset: Dataset, family: Family) -> list[Case]:
    """A family's instances in the order of their names, the infeasible ones included."""
    runs: dict[str, dict[str, list[Run]]] = defaultdict(lambda: defaultdict(list))
    for run in dataset.runs:
        if run.family == family.name:
            runs[run.instance][run.title].append(run)
    ordered = (dict(runs[name]) for name in sorted(runs))
    return [Case({title: over_seeds(each) for title, each in it.items()}, it) for it in ordered]


def feasible(cases: Iterable[Case]) -> list[Case]:
    return [case for case in cases if not case.is_infeasible]


def planned(cases: Sequence[Case], algorithms: Iterable[str]) -> tuple[str, ...]:
    """Those of `algorithms` that the config runs on these instances."""
    return tuple(name for name in algorithms if cases and all(name in c.runs for c in cases))


def data_marks(cases: Iterable[Case]) -> frozenset[Mark]:
    runs = [run for case in cases for run in case.runs.values()]
    stand_in = frozenset(Mark.STAND_IN for run in runs if run.stand_in)
    return stand_in | {Mark.REDUCED for run in runs if run.reduced}


def grouped(cases: Iterable[Case], key: Callable[[Case], Key]) -> dict[Key, list[Case]]:
    groups = defaultdict(list)
    for case in cases:
        groups[key(case)].append(case)
    return groups
