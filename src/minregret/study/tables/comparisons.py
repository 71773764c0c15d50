"""A comparison's two tables: one like Table 6.5, and one like Table 6.7."""

from collections.abc import Sequence
from dataclasses import replace

from minregret.study.analysis.dataset import Dataset
from minregret.study.analysis.outcomes import Case, cases_of, data_marks, feasible, settled
from minregret.study.analysis.statistics import Ranking, signed_rank
from minregret.study.design.families import Family, algorithm_label
from minregret.study.tables.builder import Layout, alerts, build
from minregret.study.tables.layouts import quality, stub
from minregret.study.tables.metrics import number
from minregret.study.tables.model import NOT_RUN, PENDING, Cell, Column, Row, Table
from minregret.study.tables.significance import ABOVE_DIAGONAL, basis, pair_cell, ties_note


def quality_table(dataset: Dataset, family: Family, titles: tuple[str, ...]) -> Table:
    title = f"Deviation and time on {family.label} instances"
    layout = Layout(
        f"table_{family.file_stem}", title, family, stub(family), titles, quality(family)
    )
    table, cases = build(dataset, layout), feasible(cases_of(dataset, family))
    if len(table.rows) < 2:
        return table
    whole = layout.row(cases, layout.blocks(cases))
    labels = ("all", *(str(len(cases)) * (each == "instances") for each in layout.stub[1:]))
    return replace(table, rows=(*table.rows, replace(whole, labels=labels)))


def tests_table(dataset: Dataset, family: Family, titles: Sequence[str], ranking: Ranking) -> Table:
    cases = cases_of(dataset, family)
    rows = []
    for place, title in enumerate(titles):
        pairs = (
            pair_cell(ranking, title, t) if n < place else ABOVE_DIAGONAL
            for n, t in enumerate(titles[:-1])
        )
        rows.append(
            Row((algorithm_label(title),), (_mean_rank(ranking, title), *pairs), data_marks(cases))
        )
    columns = [Column("Nemenyi's p", algorithm_label(title)) for title in titles[:-1]]
    notes = [basis(ranking, dataset.config["significance"]), ties_note(dataset)]
    if len(ranking.algorithms) == 2:
        notes.insert(1, _of_two(feasible(cases), *ranking.algorithms))
    return Table(
        f"tests_{family.file_stem}",
        f"Mean ranks and Nemenyi's p-values on {family.label} instances",
        ("algorithm",),
        (Column("", "mean rank"), *columns),
        tuple(rows),
        tuple(notes),
        alerts(dataset, family, cases, titles),
    )


def _mean_rank(ranking: Ranking, title: str) -> Cell:
    if title not in ranking.mean_ranks:
        return PENDING if title in ranking.algorithms else NOT_RUN
    return Cell(number(ranking.mean_ranks[title], 2), ranking.marks)


def _of_two(cases: Sequence[Case], one: str, other: str) -> str:
    pairs = ((case.runs[one].regret, case.runs[other].regret) for case in cases)
    differences = [settled(a) - settled(b) for a, b in pairs if a is not None and b is not None]
    return f"Wilcoxon's signed-rank test on the regrets: {signed_rank(differences)}."
