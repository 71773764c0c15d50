"""Tables of the statistical tests: 6.7, 6.14, and the two steps that come before them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import ClassVar

from minregret.study.analysis.dataset import Dataset
from minregret.study.analysis.marks import Mark
from minregret.study.analysis.sample import Sample
from minregret.study.analysis.statistics import Ranking, Significance, format_p, normality
from minregret.study.design.families import Family, algorithm_label
from minregret.study.design.runs import Part
from minregret.study.tables.builder import by_algorithm
from minregret.study.tables.grounds import alerts, lacking_runs
from minregret.study.tables.metrics import DEVIATION, number
from minregret.study.tables.model import BLANK, NOT_RUN, PENDING, Cell, Row, Table, columns

ABOVE_DIAGONAL = Cell("-")
ROUGH_BELOW = 10  # instances; both tests use large-sample distributions


@dataclass(frozen=True)
class Pairs:
    """Declares a table of Nemenyi's p-values, as a `Layout` declares the others."""

    name: str
    families: tuple[Family, ...]

    part: ClassVar[Part] = Part.THESIS
    settings: ClassVar[tuple[str, ...]] = ("significance", "rank_ties")

    @property
    def title(self) -> str:
        return f"Nemenyi's p-values on {' and '.join(f.label for f in self.families)} instances"

    def build(self, *samples: Sample) -> Table:
        """A block of columns for each sample."""
        names = samples[0].compared
        labels = list(map(algorithm_label, names))
        headings = [each for s in samples for each in columns(*labels[:-1], group=s.family.label)]
        # A row spans both families, so here the cells say whose data are not the thesis's.
        rankings = [replace(s.ranking, marks=s.ranking.marks | s.marks) for s in samples]
        rows = [
            Row([label], [cell for each in rankings for cell in triangle_row(each, names, name)])
            for label, name in zip(labels[1:], names[1:], strict=True)
        ]
        notes = [f"{sample.family.label}: {basis(sample)}" for sample in samples if sample.cases]
        notes.append(ties_note(samples[0]))
        warnings = list(dict.fromkeys(line for it in samples for line in alerts(it, it.compared)))
        return Table(self.name, self.title, ["heuristic"], headings, rows, notes, warnings)


def of_tests(dataset: Dataset, name: str, family: Family) -> Table:
    sample = Sample.of(dataset, family)
    ranking, cells = sample.ranking, {each: _rank_cells(sample, each) for each in family.heuristics}
    if ranking.algorithms:
        cells["all"] = [BLANK] * 3 + _test_cells(ranking.friedman, ranking.marks)
    title = f"Normality and ranks of the heuristics on {family.label} instances"
    headings = columns("W", "p", group="Shapiro-Wilk")
    headings += columns("mean rank", "statistic", "p", group="Friedman")
    notes = ["Shapiro-Wilk tests each heuristic's deviations.", basis(sample), ties_note(sample)]
    table = by_algorithm(sample, name, title, headings, cells, notes, family.heuristics)
    return replace(table, stub=["heuristic"], alerts=[*table.alerts, *lacking_runs(sample)])


def _rank_cells(sample: Sample, algorithm: str) -> list[Cell]:
    shapiro = [NOT_RUN] * 2
    if algorithm in sample.ranking.algorithms:
        marks = DEVIATION.cell(sample.cases, algorithm).marks
        shapiro = _test_cells(normality(sample.cases, algorithm), marks)
    return [*shapiro, mean_rank(sample.ranking, algorithm), BLANK, BLANK]


def _test_cells(test: Significance, marks: frozenset[Mark]) -> list[Cell]:
    if test.p_value is None or test.statistic is None:
        return [BLANK, Cell(test.reason, marks)]
    return [Cell(number(test.statistic, 3), marks), Cell(format_p(test.p_value), marks)]


def mean_rank(ranking: Ranking, algorithm: str) -> Cell:
    if algorithm not in ranking.mean_ranks:
        return PENDING if algorithm in ranking.algorithms else NOT_RUN
    return Cell(number(ranking.mean_ranks[algorithm], 2), ranking.marks)


def triangle_row(ranking: Ranking, names: Sequence[str], algorithm: str) -> list[Cell]:
    """Nemenyi's p-values against the names before it, in a column for each name but the last."""
    cells = [pair_cell(ranking, algorithm, other) for other in names[: names.index(algorithm)]]
    return cells + [ABOVE_DIAGONAL] * (len(names) - 1 - len(cells))


def pair_cell(ranking: Ranking, algorithm: str, other: str) -> Cell:
    if algorithm not in ranking.algorithms or other not in ranking.algorithms:
        return NOT_RUN
    return Cell(ranking.reason or format_p(ranking.nemenyi[algorithm][other]), ranking.marks)


def basis(sample: Sample) -> str:
    ranking, level = sample.ranking, sample.level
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
        rough = "Nemenyi's" if sample.is_for_paper else "the"
        sentences.append(f"With so few instances {rough} p-values are rough.")
    return " ".join(sentences)


def ties_note(sample: Sample) -> str:
    by_time = sample.config["rank_ties"] == "time"
    ties = "the faster of equals ranks first" if by_time else "equals share the mean rank"
    return f"Ranks are by Z: {ties}, and runs without a solution rank last."
