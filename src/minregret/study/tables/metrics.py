"""What a cell says about one algorithm on a group of instances."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from operator import attrgetter
from statistics import fmean, stdev

from minregret.result import Status
from minregret.study.analysis.dataset import Run
from minregret.study.analysis.marks import Mark
from minregret.study.analysis.outcomes import (
    Case,
    doubts,
    gap_percent,
    is_new_best,
    kept_percent,
    regret_marks,
    settled,
    stop_marks,
)
from minregret.study.tables.model import (
    NO_VALUE,
    NONE_SOLVED,
    NOT_RUN,
    OUT_OF_MEMORY,
    PENDING,
    Cell,
)

Finished = Sequence[tuple[Case, Run]]
TIME_DECIMALS = 2  # the thesis's one decimal would print most of our times as 0.0


@dataclass(frozen=True)
class Metric:
    name: str  # as in resources/published/tables.csv
    label: str
    summarise: Callable[[Finished], Cell]
    explanation: str
    depends_on_machine: bool = False
    is_count: bool = False  # keeps its number when every run is out of memory

    def cell(self, cases: Sequence[Case], algorithm: str) -> Cell:
        runs = [(case, case.runs[algorithm]) for case in cases if algorithm in case.runs]
        finished = [(case, run) for case, run in runs if run.is_finished]
        if not finished:
            return PENDING if runs else NOT_RUN
        out_of_memory = [run.status == Status.MEMORY_LIMIT for _, run in finished]
        if self.is_count:
            cell = self.summarise(finished)
        elif all(out_of_memory):
            cell = OUT_OF_MEMORY
        else:
            cell = marked(self.summarise(finished), [Mark.MEMORY] * any(out_of_memory))
        return marked(cell, [Mark.INCOMPLETE] * (len(finished) < len(runs)))


def marked(cell: Cell, marks: Iterable[Mark]) -> Cell:
    return replace(cell, marks=cell.marks.union(marks))


def number(value: float, decimals: int = 1) -> str:
    # A true minus sign also keeps spreadsheets from reading the cell as a formula.
    return f"{value:z.{decimals}f}".replace("-", "−")


def mean_cell(values: Sequence[float | None], decimals: int = 1, spread: bool = True) -> Cell:
    """Mean ± sample standard deviation. Absent values are left out, and counted."""
    known = [value for value in values if value is not None]
    if not known:
        return NO_VALUE
    text = number(fmean(known), decimals)
    if spread:
        text += f" ± {number(stdev(known) if len(known) > 1 else 0, decimals)}"
    left_out = len(values) - len(known)
    return Cell(text, frozenset([Mark.LEFT_OUT] * bool(left_out)), left_out)


def mean(
    value: Callable[[Run], float | None],
    marks: Callable[[Sequence[Run]], Iterable[Mark]] = stop_marks,
    among: Callable[[Iterable[Run]], list[Run]] = list,
    decimals: int = 1,
    spread: bool = True,
) -> Callable[[Finished], Cell]:
    """The mean of a value of each run, over the runs that `among` selects."""

    def summarise(finished: Finished) -> Cell:
        runs = among(run for _, run in finished)
        return marked(mean_cell(list(map(value, runs)), decimals, spread), marks(runs))

    return summarise


def _unsolved(runs: Iterable[Run]) -> list[Run]:
    """The unsolved runs, or all if none is unsolved, since the thesis then prints 0.0 ± 0.0."""
    every = list(runs)
    return [run for run in every if not run.is_proven] or every


def _with_memory(runs: Iterable[Run]) -> list[Run]:
    """The runs that had enough memory. A model refused for its size has no real running time."""
    return [run for run in runs if run.status != Status.MEMORY_LIMIT]


def _time(name: str, label: str, explanation: str) -> Metric:
    """The mean of the run's field of that name."""
    summarise = mean(attrgetter(name), among=_with_memory, decimals=TIME_DECIMALS)
    return Metric(name, label, summarise, explanation, depends_on_machine=True)


def _solved(finished: Finished) -> Cell:
    proven = [run for _, run in finished if run.is_proven]
    return marked(Cell(str(len(proven))), doubts(proven))


def _proof_seconds(finished: Finished) -> Cell:
    times = [run.seconds for _, run in finished if run.is_proven]
    return mean_cell(times, TIME_DECIMALS) if times else NONE_SOLVED


def _deviation(finished: Finished) -> Cell:
    cell = mean_cell([case.deviation(run.algorithm) for case, run in finished])
    return marked(cell, (m for case, run in finished for m in case.deviation_marks(run.algorithm)))


def _above_published(run: Run) -> float | None:
    if run.regret is None or not run.published_regret:
        return 0.0 if run.regret == run.published_regret == 0 else None
    return 100 * (run.regret / run.published_regret - 1)


def _new_best(finished: Finished) -> Cell:
    return Cell(str(sum(any(map(is_new_best, c.seeds_of(run.algorithm))) for c, run in finished)))


def _single_regret(finished: Finished) -> Cell:
    ((_, run),) = finished
    cell = NO_VALUE if run.score is None else Cell(f"{settled(run.score):.12g}".replace("-", "−"))
    return marked(cell, [*regret_marks([run]), *[Mark.NEW_BEST] * is_new_best(run)])


def _least(finished: Finished) -> Cell:
    def is_least(case: Case, run: Run) -> bool:
        regrets = [settled(r.regret) for r in case.runs.values() if r.regret is not None]
        return run.regret is not None and settled(run.regret) == min(regrets)

    rivals = [run for case, _ in finished for run in case.runs.values()]
    marks = regret_marks(rivals) - stop_marks(rivals)
    return marked(Cell(str(sum(is_least(*pair) for pair in finished))), marks)


def status_count(label: str, status: Status, explanation: str) -> Metric:
    def count(finished: Finished) -> Cell:
        return Cell(str(sum(run.status == status for _, run in finished)))

    return Metric(status, label, count, explanation, depends_on_machine=True, is_count=True)


SOLVED = Metric(
    "solved", "opt", _solved, "instances proven optimal", depends_on_machine=True, is_count=True
)
CUTS = Metric("cuts", "cuts", mean(attrgetter("cuts")), "rows (4.1) added, over all instances")
GAP = Metric(
    "gap_percent",
    "gap (%)",
    mean(gap_percent, doubts),
    "over all instances",
    depends_on_machine=True,
)
OPEN_GAP = replace(
    GAP, summarise=mean(gap_percent, doubts, _unsolved), explanation="over the unsolved instances"
)
SECONDS = _time("seconds", "t (s)", "running time")
PROOF_SECONDS = replace(SECONDS, summarise=_proof_seconds, explanation="over the solved instances")
FIRST_STEP = _time("preprocess_seconds", "t_p (s)", "time to choose them")
SECOND_STEP = _time("solve_seconds", "t_t (s)", "time to solve over them")
DEVIATION = Metric(
    "deviation_percent",
    "dev (%)",
    _deviation,
    "excess over the least Z that the thesis's algorithms found",
)
ANY_DEVIATION = replace(
    DEVIATION,
    summarise=lambda finished: _deviation([(case.wide, run) for case, run in finished]),
    explanation="excess over the best known Z",
)
PUBLISHED_GAP = Metric(
    "published",
    "pub (%)",
    mean(_above_published, regret_marks, decimals=2, spread=False),
    "excess over the published Z",
)
NEW_BEST = Metric(
    "new", "new", _new_best, "instances with a certified Z below the published one", is_count=True
)
KEPT = Metric("kept", "|S'|", mean(attrgetter("kept"), among=_with_memory), "variables left free")
KEPT_PERCENT = Metric(
    "kept_percent",
    "|S'|/|S| (%)",
    mean(kept_percent, among=_with_memory, spread=False),
    "their mean share",
)
REGRET = Metric(
    "regret", "Z", mean(attrgetter("score"), regret_marks), "the regret of the solution"
)
SCORE = Metric(
    "score", "Z", mean(attrgetter("score"), regret_marks, decimals=4), "the score of the solution"
)
SINGLE_REGRET = replace(REGRET, summarise=_single_regret)
LEAST = Metric("least", "best", _least, "instances where no algorithm did better", is_count=True)
