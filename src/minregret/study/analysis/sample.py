"""Instances of one family under one config: what a table, a figure or a claim's check is about."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from statistics import mode
from typing import Any, Self

from minregret.errors import InputError
from minregret.result import Status
from minregret.study.analysis.dataset import Dataset, Run
from minregret.study.analysis.marks import Mark
from minregret.study.analysis.outcomes import Case, cases_of, data_marks, feasible, planned
from minregret.study.analysis.statistics import Ranking, rank
from minregret.study.design import thesis_grid
from minregret.study.design.families import Family, algorithm_label
from minregret.study.store.losses import PROFIT, REGRET

AIM_AT_INDUCED = ("milp", "vnd", "fo-sba", "fo-lr")


@dataclass(frozen=True)
class Sample:
    family: Family
    config: Mapping[str, Any]
    cases: Sequence[Case]  # the feasible instances
    infeasible: int  # how many others the family has
    compared: tuple[str, ...]  # the algorithms to rank
    stored_ranking: Ranking | None = None
    is_for_paper: bool = False  # a user's own, whose notes do not speak of the thesis
    remarks: tuple[str, ...] = ()  # on how it was selected

    @classmethod
    def of(cls, dataset: Dataset, family: Family) -> Self:
        cases = feasible(every := cases_of(dataset, family))
        return cls(family, dataset.config, cases, len(every) - len(cases), family.heuristics)

    def where(self, condition: Callable[[Case], object]) -> Self:
        return replace(self, cases=list(filter(condition, self.cases)))

    def finished(self, algorithms: Sequence[str]) -> Self:
        return self.where(lambda case: all(case.runs[name].is_finished for name in algorithms))

    def widened(self) -> Self:
        """The sample with a best known Z that rests on every run, baseline and paper."""
        return replace(self, cases=[case.wide for case in self.cases])

    def split(self) -> tuple[Self, Self]:
        """The instances that may be compared with the thesis's, and the others."""
        settings, objective = thesis_grid.instance_counts(self.family), self.objective

        def is_alike(case: Case) -> bool:
            is_on_grid = self.setting_of(case) in settings and not data_marks([case])
            return is_on_grid and objective != "worst-case"

        return self.where(is_alike), self.where(lambda case: not is_alike(case))

    def setting_of(self, case: Case) -> thesis_grid.Setting:
        fields = (*thesis_grid.SHAPE_FIELDS[self.family], "b")
        return tuple(getattr(case.facts, field) for field in fields)

    def runs(self, algorithms: Iterable[str] = ()) -> list[Run]:
        """Each seed's run of these algorithms, or else of all."""
        wanted = set(algorithms) or set(self.algorithms)
        titles = ((case, title) for case in self.cases for title in case.runs if title in wanted)
        return [run for case, title in titles for run in case.seeds_of(title)]

    @cached_property
    def algorithms(self) -> list[str]:
        """Every algorithm with a run here, in the config's order, whether or not we know it."""
        present = {algorithm for case in self.cases for algorithm in case.runs}
        order = dict.fromkeys([*self.config.get("algorithms", ()), *sorted(present)])
        return [algorithm for algorithm in order if algorithm in present]

    @cached_property
    def objective(self) -> str | None:
        """What Z means on these trees. None for 0-1 programs, and without an instance."""
        objectives = sorted({run.objective for run in self.runs() if run.objective})
        if len(objectives) > 1:
            raise InputError(
                f"the runs on {self.family.name} mix the objectives {' and '.join(objectives)}, "
                "whose values cannot be compared"
            )
        return next(iter(objectives), self.family.objective if self.cases else None)

    @cached_property
    def meaning(self) -> list[str]:
        """A sentence that says what Z is, if the criterion is not the regret."""
        measures = {run.measure for run in self.runs() if run.is_finished} - {REGRET}
        better = ", and a greater profit is better" * (PROFIT in measures)
        return [f"Z is the {' or the '.join(sorted(measures))}{better}."] if measures else []

    def other_aims(self, shown: Sequence[str] = ()) -> list[str]:
        """Names the algorithms, of `shown` or of all, that do not minimise Z."""
        aiming = [a for a in planned(self.cases, AIM_AT_INDUCED) if a in shown or not shown]
        if self.objective != "worst-case" or not aiming:
            return []
        names = ", ".join(map(algorithm_label, aiming))
        return [f"These minimise the induced regret, and so are heuristics for Z: {names}."]

    def other_processors(self, shown: Sequence[str] = ()) -> list[str]:
        """Names the algorithms, of `shown` or of all, that had another processor than most."""
        odd = list[Run]()
        for case in self.cases:
            timed = {name: run for name, run in case.runs.items() if run.cpu}
            usual = mode([run.cpu for run in timed.values()] or [None])
            odd += [
                run for a, run in timed.items() if run.cpu != usual and (a in shown or not shown)
            ]
        if not odd:
            return []
        names = ", ".join(dict.fromkeys(algorithm_label(run.algorithm) for run in odd))
        return [
            f"On {len({run.instance for run in odd})} of {len(self.cases)} instances, {names} ran "
            "on another processor than the other algorithms, so compare times with care."
        ]

    @cached_property
    def ranking(self) -> Ranking:
        return self.stored_ranking or rank(self.cases, self.compared, self.config)

    @cached_property
    def marks(self) -> frozenset[Mark]:
        return data_marks(self.cases)

    @property
    def level(self) -> float:
        return float(self.config["significance"])

    @property
    def thesis_size(self) -> int:
        return thesis_grid.instance_counts(self.family).total()

    @property
    def is_full(self) -> bool:
        """Whether the sample is as large as the thesis's, so that a test has the same power."""
        return len(self.cases) >= self.thesis_size

    def is_cut_short(self, run: Run) -> bool:
        """Whether a limit that is tighter than the thesis's stopped the run."""
        if run.status == Status.GAP_LIMIT:
            return True
        if run.status == Status.MEMORY_LIMIT:
            return bool(self.config["memory_limit_mb"] < thesis_grid.MEMORY_LIMIT_MB)
        return run.status == Status.TIME_LIMIT and run.time_limit < thesis_grid.TIME_LIMIT
