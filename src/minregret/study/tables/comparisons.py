"""A comparison's tables, as a referee asks for them."""

from collections.abc import Sequence
from dataclasses import replace
from statistics import fmean, stdev

from minregret.study.analysis.marks import Mark
from minregret.study.analysis.outcomes import Case, planned, regret_marks, settled
from minregret.study.analysis.pairs import MOST_PERMUTED, RESAMPLES, Pair
from minregret.study.analysis.sample import Sample
from minregret.study.analysis.statistics import format_p
from minregret.study.design.families import algorithm_label
from minregret.study.tables import grounds
from minregret.study.tables.builder import Layout, by_algorithm
from minregret.study.tables.layouts import quality, stub
from minregret.study.tables.metrics import ANY_DEVIATION, marked, mean_cell, number
from minregret.study.tables.model import NO_VALUE, Cell, Row, Table, columns
from minregret.study.tables.significance import basis, mean_rank, ties_note, triangle_row

STUB_MEANINGS = {
    "b": "Each cost lies within about (1 ± b) times a nominal cost.",
    "set": "The sets are those of OR-Library.",
    "density": "The density is the share of the columns that cover a row.",
    "|N|": "|N| is the number of nodes.",
    "D": "D is the graph's density.",
    "L": "L is the number of layers.",
}


def quality_table(sample: Sample) -> Table:
    family, cases = sample.family, sample.cases
    name, title = f"table_{family.file_stem}", f"Deviation and time on {family.label} instances"
    layout = Layout(name, title, family, stub(family), sample.compared, quality(family))
    table, groups = layout.build(sample), list(layout.groups(cases).values())
    rows, step = list(table.rows), len(layout.metrics)
    if len(rows) > 1:
        labels = ("all", *(str(len(cases)) * (each == "instances") for each in layout.stub[1:]))
        rows.append(replace(layout.row(cases, layout.blocks(cases)), labels=labels))
    for place, (row, group) in enumerate(zip(rows, [*groups, cases], strict=False)):
        cells = list(row.cells)
        cells[::step] = _least_in_bold(cells[::step], _means(group, sample.compared))
        rows[place] = replace(row, cells=cells)
    legend = [STUB_MEANINGS[heading] for heading in layout.headings if heading in STUB_MEANINGS]
    legend += ["A cell has the mean ± the standard deviation.", "The least deviation is in bold."]
    return replace(table, rows=rows, notes=[*table.notes, " ".join(legend)])


def _means(cases: Sequence[Case], names: Sequence[str]) -> list[float | None]:
    """Each algorithm's mean deviation. None if it lacks an instance, and so is not comparable."""
    cases = [c for c in cases if any(n in c.runs and c.deviation(n) is not None for n in names)]
    values = [
        [case.deviation(name) if name in case.runs else None for case in cases] for name in names
    ]
    return [None if None in each or not each else fmean(v or 0 for v in each) for each in values]


def _least_in_bold(cells: Sequence[Cell], values: Sequence[float | None]) -> list[Cell]:
    least = min((value for value in values if value is not None), default=None)
    is_least = [v is not None and settled(v) == settled(least or 0) for v in values]
    return [replace(cell, is_best=best) for cell, best in zip(cells, is_least, strict=True)]


def seeds_table(sample: Sample) -> Table:
    family, names = sample.family, planned(sample.cases, sample.compared)
    cases = sample.finished(names).cases
    solved = [case for case in cases if case.optimum is not None]
    headings = columns("seeds") + columns("any seed", "every seed", group="optima reached by")
    headings += columns("best", "mean", "worst", "st. dev.", group="deviation over seeds (%)")
    notes = [
        f"The optimum is proven on {len(solved)} of {len(cases)} instances. Each statistic over "
        "the seeds is taken on each instance, and then averaged over the instances.",
        grounds.best_known_note(sample),
    ]
    cells = {name: _over_seeds(cases, solved, name) for name in names if cases}
    title = f"Optima and variation over seeds on {family.label} instances"
    return by_algorithm(sample, f"seeds_{family.file_stem}", title, headings, cells, notes, names)


def _over_seeds(cases: Sequence[Case], solved: Sequence[Case], name: str) -> list[Cell]:
    marks, count = (
        ANY_DEVIATION.cell(cases, name).marks - {Mark.LEFT_OUT},
        len(cases[0].seeds_of(name)),
    )
    hits = [
        [run.regret is not None and settled(run.regret) == c.optimum for run in c.seeds_of(name)]
        for c in solved
    ]
    found = [[case.deviation_of(run.regret) for run in case.seeds_of(name)] for case in cases]
    whole = [None if None in each else [value or 0 for value in each] for each in found]
    cells = [Cell(str(sum(map(rule, hits)))) if solved else NO_VALUE for rule in (any, all)]
    for statistic in (min, fmean, max, stdev):
        is_defined = count > 1 or statistic is not stdev
        values = [statistic(each) if each and is_defined else None for each in whole]
        cells.append(mean_cell(values, 2, spread=False))
    return [Cell(str(count)), *(marked(cell, marks) for cell in cells)]


def pairs_table(sample: Sample, pairs: Sequence[Pair]) -> Table:
    family, rows = sample.family, []
    for pair in pairs:
        marks = frozenset(regret_marks(sample.runs((pair.one, pair.other))))
        texts = [*map(str, (pair.wins, pair.ties, pair.losses)), format_p(pair.p_value)]
        adjusted = Cell(format_p(pair.adjusted), marks, is_best=pair.adjusted < sample.level)
        cells = [*map(Cell, texts), adjusted, Cell(number(pair.effect, 2))]
        rows.append(Row([*map(algorithm_label, (pair.one, pair.other))], cells, sample.marks))
    notes = [
        "A wins where its Z is better, after averaging over seeds. A run without a solution "
        "loses to any other.",
        "p: Wilcoxon's two-sided signed-rank test on the differences in deviation, without the "
        f"ties. It is exact for up to {RESAMPLES.bit_length() - 1} differences, by {RESAMPLES:,} "
        f"random permutations for up to {MOST_PERMUTED}, and by the normal approximation beyond.",
        f"Holm: p corrected for all pairs, in bold if below {sample.level:g}. "
        "r: the rank-biserial correlation, from 1 if only A wins to −1 if only B does.",
    ]
    title = f"Pairwise comparisons on {family.label} instances"
    headings = columns("wins", "ties", "losses", "p", "Holm", "r")
    alerts = grounds.alerts(sample, sample.compared)
    return Table(f"pairs_{family.file_stem}", title, ["A", "B"], headings, rows, notes, alerts)


def tests_table(sample: Sample) -> Table:
    family, ranking, names = sample.family, sample.ranking, sample.compared
    title = f"Mean ranks and Nemenyi's p-values on {family.label} instances"
    headings = columns("mean rank")
    headings += columns(*map(algorithm_label, names[:-1]), group="Nemenyi's p")
    ranks = [mean_rank(ranking, name) for name in names]
    ranks = _least_in_bold(ranks, list(map(ranking.mean_ranks.get, names)))
    cells = {it: [c, *triangle_row(ranking, names, it)] for it, c in zip(names, ranks, strict=True)}
    notes = [basis(sample), ties_note(sample)]
    return by_algorithm(sample, f"tests_{family.file_stem}", title, headings, cells, notes, names)
