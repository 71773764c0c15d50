"""A comparison's two tables: one like Table 6.5, and one like Table 6.7."""

from collections.abc import Sequence
from dataclasses import replace

from minregret.study.analysis.outcomes import Case, settled
from minregret.study.analysis.sample import Sample
from minregret.study.analysis.statistics import signed_rank
from minregret.study.design.families import algorithm_label
from minregret.study.tables.builder import Layout, by_algorithm
from minregret.study.tables.layouts import quality, stub
from minregret.study.tables.model import Table, columns
from minregret.study.tables.significance import basis, mean_rank, ties_note, triangle_row


def quality_table(sample: Sample) -> Table:
    family, cases = sample.family, sample.cases
    name, title = f"table_{family.file_stem}", f"Deviation and time on {family.label} instances"
    layout = Layout(name, title, family, stub(family), sample.compared, quality(family))
    if len((table := layout.build(sample)).rows) < 2:
        return table
    whole = layout.row(cases, layout.blocks(cases))
    labels = ("all", *(str(len(cases)) * (each == "instances") for each in layout.stub[1:]))
    return replace(table, rows=(*table.rows, replace(whole, labels=labels)))


def tests_table(sample: Sample) -> Table:
    family, ranking, names = sample.family, sample.ranking, sample.compared
    title = f"Mean ranks and Nemenyi's p-values on {family.label} instances"
    headings = columns("mean rank") + columns(
        *map(algorithm_label, names[:-1]), group="Nemenyi's p"
    )
    cells = {it: [mean_rank(ranking, it), *triangle_row(ranking, names, it)] for it in names}
    notes = [basis(sample), ties_note(sample)]
    if len(ranking.algorithms) == 2:
        notes.insert(1, _of_two(sample.cases, *ranking.algorithms))
    return by_algorithm(sample, f"tests_{family.file_stem}", title, headings, cells, notes, names)


def _of_two(cases: Sequence[Case], one: str, other: str) -> str:
    pairs = ((case.runs[one].regret, case.runs[other].regret) for case in cases)
    differences = [settled(a) - settled(b) for a, b in pairs if a is not None and b is not None]
    return f"Wilcoxon's signed-rank test on the regrets: {signed_rank(differences)}."
