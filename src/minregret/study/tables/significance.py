"""Tables of the statistical tests: 6.7, 6.14, and the two steps that come before them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import ClassVar

from minregret.study.analysis.dataset import Dataset
from minregret.study.analysis.marks import Mark
from minregret.study.analysis.outcomes import Case, cases_of, data_marks, feasible
from minregret.study.analysis.statistics import Ranking, Significance, format_p, normality, rank
from minregret.study.design.families import Family, algorithm_label
from minregret.study.design.runs import Part
from minregret.study.tables.builder import alerts
from minregret.study.tables.grounds import lacking_runs
from minregret.study.tables.metrics import DEVIATION, number
from minregret.study.tables.model import NOT_RUN, PENDING, Cell, Column, Row, Table

ABOVE_DIAGONAL = Cell("-")
ROUGH_BELOW = 10  # instances; both tests use large-sample distributions


@dataclass(frozen=True)
class Pairs:
    """Declares a table of Nemenyi's p-values, as a `Layout` declares the others."""

    name: str
    families: tuple[Family, ...]

    part: ClassVar[Part] = Part.THESIS
    settings: ClassVar[tuple[str, ...]] = ("significance", "rank_ties")

    def table(self, dataset: Dataset) -> Table:
        return nemenyi_table(dataset, self.name, self.families)


def nemenyi_table(dataset: Dataset, name: str, families: Sequence[Family]) -> Table:
    heuristics = families[0].heuristics
    columns: list[Column] = []
    cells: dict[str, list[Cell]] = {algorithm: [] for algorithm in heuristics[1:]}
    notes: list[str] = []
    warnings: list[str] = []
    for family in families:
        cases = cases_of(dataset, family)
        ranking = rank(cases, heuristics, dataset.config)
        # A row spans both families, so here the cells say whose data are not the thesis's.
        ranking = replace(ranking, marks=ranking.marks | data_marks(cases))
        for position, other in enumerate(heuristics[:-1]):
            columns.append(Column(family.label, algorithm_label(other)))
            for algorithm, row in cells.items():
                below = heuristics.index(algorithm) > position
                row.append(pair_cell(ranking, algorithm, other) if below else ABOVE_DIAGONAL)
        warnings += alerts(dataset, family, cases)
        if cases:
            notes.append(f"{family.label}: {basis(ranking, dataset.config['significance'])}")
    labels = " and ".join(family.label for family in families)
    return Table(
        name,
        f"Nemenyi's p-values on {labels} instances",
        ("heuristic",),
        tuple(columns),
        tuple(Row((algorithm_label(a),), tuple(row)) for a, row in cells.items()),
        (*notes, ties_note(dataset)),
        tuple(dict.fromkeys(warnings)),
    )


def rank_table(dataset: Dataset, name: str, family: Family) -> Table:
    everything = cases_of(dataset, family)
    cases = feasible(everything)
    ranking = rank(cases, family.heuristics, dataset.config)
    rows = [
        Row(
            (algorithm_label(algorithm),), _rank_cells(cases, ranking, algorithm), data_marks(cases)
        )
        for algorithm in family.heuristics
    ]
    if ranking.algorithms:
        blank = (Cell(""),) * 3
        friedman = _test_cells(ranking.friedman, ranking.marks)
        rows.append(Row(("all",), blank + friedman, data_marks(cases)))
    return Table(
        name,
        f"Normality and ranks of the heuristics on {family.label} instances",
        ("heuristic",),
        (
            Column("Shapiro-Wilk", "W"),
            Column("Shapiro-Wilk", "p"),
            Column("Friedman", "mean rank"),
            Column("Friedman", "statistic"),
            Column("Friedman", "p"),
        ),
        tuple(rows),
        (
            "Shapiro-Wilk tests each heuristic's deviations.",
            basis(ranking, dataset.config["significance"]),
            ties_note(dataset),
        ),
        (*alerts(dataset, family, everything), *lacking_runs(family, cases)),
    )


def _rank_cells(cases: Sequence[Case], ranking: Ranking, algorithm: str) -> tuple[Cell, ...]:
    blank = (Cell(""),) * 2
    if algorithm not in ranking.algorithms:
        return (NOT_RUN,) * 3 + blank
    shapiro = _test_cells(normality(cases, algorithm), DEVIATION.cell(cases, algorithm).marks)
    if not ranking.mean_ranks:
        return (*shapiro, PENDING, *blank)
    return (*shapiro, Cell(number(ranking.mean_ranks[algorithm], 2), ranking.marks), *blank)


def _test_cells(test: Significance, marks: frozenset[Mark]) -> tuple[Cell, Cell]:
    if test.p_value is None or test.statistic is None:
        return Cell(""), Cell(test.reason, marks)
    return Cell(number(test.statistic, 3), marks), Cell(format_p(test.p_value), marks)


def pair_cell(ranking: Ranking, algorithm: str, other: str) -> Cell:
    if algorithm not in ranking.algorithms or other not in ranking.algorithms:
        return NOT_RUN
    return Cell(ranking.reason or format_p(ranking.nemenyi[algorithm, other]), ranking.marks)


def basis(ranking: Ranking, level: float) -> str:
    total = ranking.instances + ranking.unfinished
    sentences = [f"{ranking.instances} of {total} instances ranked."]
    if ranking.unfinished:
        sentences.append("The others have unfinished runs.")
    friedman = ranking.friedman
    if friedman.p_value is None:
        return " ".join([*sentences, f"Friedman's test: {friedman.reason}."])
    outcome = "rejects" if friedman.rejects(level) else "does not reject"
    detail = f"{friedman}, {friedman.reason}" if friedman.reason else friedman
    sentences.append(f"Friedman's test {outcome} at {level:g} ({detail}).")
    if ranking.instances < ROUGH_BELOW:
        sentences.append("With so few instances the p-values are rough.")
    return " ".join(sentences)


def ties_note(dataset: Dataset) -> str:
    by_time = dataset.config["rank_ties"] == "time"
    ties = "the faster of equals ranks first" if by_time else "equals share the mean rank"
    return f"Ranks are by Z: {ties}, and runs without a solution rank last."
