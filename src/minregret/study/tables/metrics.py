"""What a cell says about one algorithm on a group of instances."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from statistics import fmean, stdev

from minregret.result import Status
from minregret.study.analysis.dataset import MISSING, Run
from minregret.study.analysis.marks import Mark
from minregret.study.analysis.outcomes import (
    Case,
    gap_percent,
    is_new_best,
    is_uncertified,
    kept_percent,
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
        finished = [(case, run) for case, run in runs if run.status != MISSING]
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


def _doubts(runs: Iterable[Run]) -> list[Mark]:
    return [Mark.UNCERTIFIED] * any(map(is_uncertified, runs))


def _proven(finished: Finished) -> list[Run]:
    return [run for _, run in finished if run.status == Status.OPTIMAL]


def _solved(finished: Finished) -> Cell:
    proven = _proven(finished)
    return marked(Cell(str(len(proven))), _doubts(proven))


def _cuts(finished: Finished) -> Cell:
    runs = [run for _, run in finished]
    return marked(mean_cell([run.cuts for run in runs]), stop_marks(runs))


def _gap(finished: Finished) -> Cell:
    runs = [run for _, run in finished]
    return marked(mean_cell([gap_percent(run) for run in runs]), _doubts(runs))


def _open_gap(finished: Finished) -> Cell:
    # With nothing unsolved the thesis prints 0.0 ± 0.0, which is the gap over all.
    return _gap([pair for pair in finished if pair[1].status != Status.OPTIMAL] or finished)


def _proof_seconds(finished: Finished) -> Cell:
    proven = _proven(finished)
    return mean_cell([run.seconds for run in proven], TIME_DECIMALS) if proven else NONE_SOLVED


def _heuristic_mean(
    value: Callable[[Run], float | None], decimals: int = 1, spread: bool = True
) -> Callable[[Finished], Cell]:
    def summarise(finished: Finished) -> Cell:
        # A model that is refused for its size fails at once, which is no running time.
        runs = [run for _, run in finished if run.status != Status.MEMORY_LIMIT]
        return marked(mean_cell([value(run) for run in runs], decimals, spread), stop_marks(runs))

    return summarise


def _deviation(finished: Finished) -> Cell:
    cell = mean_cell([case.deviation(run.algorithm) for case, run in finished])
    return marked(cell, (m for case, run in finished for m in case.deviation_marks(run.algorithm)))


def _above_published(finished: Finished) -> Cell:
    def excess(run: Run) -> float | None:
        if run.regret is None or not run.published_regret:
            return 0.0 if run.regret == run.published_regret == 0 else None
        return 100 * (run.regret / run.published_regret - 1)

    runs = [run for _, run in finished]
    return marked(mean_cell(list(map(excess, runs)), 2, False), [*_doubts(runs), *stop_marks(runs)])


def _new_best(finished: Finished) -> Cell:
    return Cell(str(sum(any(map(is_new_best, c.seeds_of(run.algorithm))) for c, run in finished)))


def _regret(finished: Finished) -> Cell:
    runs = [run for _, run in finished]
    return marked(mean_cell([run.regret for run in runs]), [*_doubts(runs), *stop_marks(runs)])


def _single_regret(finished: Finished) -> Cell:
    ((_, run),) = finished
    cell = NO_VALUE if run.regret is None else Cell(f"{settled(run.regret):.12g}")
    return marked(cell, [*_doubts([run]), *stop_marks([run]), *[Mark.NEW_BEST] * is_new_best(run)])


def _least(finished: Finished) -> Cell:
    def is_least(case: Case, run: Run) -> bool:
        regrets = [settled(r.regret) for r in case.runs.values() if r.regret is not None]
        return run.regret is not None and settled(run.regret) == min(regrets)

    rivals = [run for case, _ in finished for run in case.runs.values()]
    marks = _doubts(rivals) + [Mark.INCOMPLETE] * any(run.status == MISSING for run in rivals)
    return marked(Cell(str(sum(is_least(*pair) for pair in finished))), marks)


def status_count(label: str, status: Status, explanation: str) -> Metric:
    def count(finished: Finished) -> Cell:
        return Cell(str(sum(run.status == status for _, run in finished)))

    return Metric(status, label, count, explanation, depends_on_machine=True, is_count=True)


SOLVED = Metric(
    "solved", "opt", _solved, "instances proven optimal", depends_on_machine=True, is_count=True
)
CUTS = Metric("cuts", "cuts", _cuts, "rows (4.1) added, over all instances")
GAP = Metric("gap_percent", "gap (%)", _gap, "over all instances", depends_on_machine=True)
OPEN_GAP = replace(GAP, summarise=_open_gap, explanation="over the unsolved instances")
PROOF_SECONDS = Metric(
    "seconds", "t (s)", _proof_seconds, "over the solved instances", depends_on_machine=True
)
SECONDS = replace(
    PROOF_SECONDS,
    summarise=_heuristic_mean(lambda run: run.seconds, TIME_DECIMALS),
    explanation="running time",
)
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
PUBLISHED_GAP = Metric("published", "pub (%)", _above_published, "excess over the published Z")
NEW_BEST = Metric(
    "new", "new", _new_best, "instances with a certified Z below the published one", is_count=True
)
KEPT = Metric("kept", "|S'|", _heuristic_mean(lambda run: run.kept), "variables left free")
KEPT_PERCENT = Metric(
    "kept_percent",
    "|S'|/|S| (%)",
    _heuristic_mean(kept_percent, spread=False),
    "their mean share",
)
FIRST_STEP = Metric(
    "preprocess_seconds",
    "t_p (s)",
    _heuristic_mean(lambda run: run.preprocess_seconds, TIME_DECIMALS),
    "time to choose them",
    depends_on_machine=True,
)
SECOND_STEP = Metric(
    "solve_seconds",
    "t_t (s)",
    _heuristic_mean(lambda run: run.solve_seconds, TIME_DECIMALS),
    "time to solve over them",
    depends_on_machine=True,
)
REGRET = Metric("regret", "Z", _regret, "the regret of the solution")
SINGLE_REGRET = replace(REGRET, summarise=_single_regret)
LEAST = Metric("least", "best", _least, "instances where no algorithm found less", is_count=True)
