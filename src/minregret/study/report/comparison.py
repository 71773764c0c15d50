"""Tables 6.1 to 6.14 beside the published ones.

Only instances of the thesis's sizes and settings ever share a table with a published number.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import combinations

from minregret.study.analysis.claims.principles import NOT_INDEPENDENT, OTHER_RULE
from minregret.study.analysis.dataset import Dataset
from minregret.study.analysis.sample import Sample
from minregret.study.design import thesis_grid
from minregret.study.design.families import algorithm_label
from minregret.study.report.published import Published, PublishedRow
from minregret.study.tables import builder
from minregret.study.tables.builder import Block, Key, Layout
from minregret.study.tables.grounds import alerts, time_limit_note
from minregret.study.tables.model import Cell, Column, Row, Table
from minregret.study.tables.significance import basis, pair_cell
from minregret.study.tables.thesis import DECLARED

OURS, THESIS = "here", "thesis"
PORTABLE = "Figures that do not depend on the machine, unless a limit stopped the run"
MACHINE_BOUND = "Figures that depend on the machine and the solver: the thesis's are only context"
APART = "Instances that are not the thesis's, and are compared with nothing"

REMARKS = {
    2: ("The published gaps of 0.1 to 0.5 may be fractions, not percentages.",),
    3: (NOT_INDEPENDENT,),
    4: (NOT_INDEPENDENT,),
    9: (OTHER_RULE,),
    10: (NOT_INDEPENDENT,),
    11: (
        NOT_INDEPENDENT,
        OTHER_RULE,
        "Several published standard deviations look ten times too small beside Table 6.13. "
        "They are shown as printed.",
    ),
    13: (OTHER_RULE,),
    14: ("Our copy of the thesis lacks this table's body. Its text puts every p below 0.05.",),
}


@dataclass
class Comparison:
    number: int
    title: str
    remarks: list[str] = field(default_factory=list)
    beside: list[Table] = field(default_factory=list)  # the published rows, and any of ours
    apart: list[Table] = field(default_factory=list)  # our rows on other instances
    has_ours: bool = False


def compare(dataset: Dataset, published: Published, number: int) -> Comparison:
    declared = DECLARED[number]
    found = Comparison(number, declared.title)
    for family in declared.families:
        sample = Sample.of(dataset, family)
        comparable, others = sample.split()
        found.has_ours |= bool(comparable.cases)
        found.remarks += [line for line in alerts(sample) if line not in found.remarks]
        if isinstance(declared, Layout):
            found.remarks += declared.notes
            rows = published.rows(number, declared)
            found.beside += [_beside(part, comparable, rows) for part in _parts(declared)]
        else:
            found.beside.append(_p_values_beside(published, comparable))
        if others.cases:
            found.apart.append(replace(declared.build(others), title=APART, alerts=()))
    found.remarks += REMARKS.get(number, ())
    return found


def _parts(layout: Layout) -> Iterator[Layout]:
    for title, bound in ((PORTABLE, False), (MACHINE_BOUND, True)):
        if metrics := tuple(m for m in layout.metrics if m.depends_on_machine == bound):
            yield replace(layout, title=title, metrics=metrics)


def _beside(layout: Layout, sample: Sample, published: dict[Key, PublishedRow]) -> Table:
    blocks, groups = layout.blocks([]), layout.groups(sample.cases)
    rows = []
    for key, printed in published.items():
        if group := groups.get(key):
            ours = layout.row(group, blocks)
            size = builder.cell_sizes([group], blocks)
            rows.append(replace(ours, labels=(*ours.labels, size, OURS)))
        cells = [printed.cell(block, metric.name) for block in blocks for metric in layout.metrics]
        labels = (*map(printed.label, layout.stub), str(_thesis_size(layout, key, blocks[0])))
        rows.append(Row((*labels, THESIS), cells))
    notes = [f"n: instances for each cell; {builder.explain(layout.metrics)}"]
    if sample.cases:
        notes.append(time_limit_note(sample, layout.algorithms))
    stub = (*layout.headings, "n", "source")
    return Table(layout.name, layout.title, stub, layout.columns(blocks), rows, notes)


def _thesis_size(layout: Layout, key: Key, block: Block) -> int:
    fields = (*thesis_grid.SHAPE_FIELDS[layout.family], "b")
    wanted = dict(zip(layout.key_fields, key, strict=True)) | ({"b": block.b} if block.b else {})
    return sum(
        count
        for setting, count in thesis_grid.instance_counts(layout.family).items()
        if wanted.items() <= dict(zip(fields, setting, strict=True)).items()
    )


def _p_values_beside(published: Published, sample: Sample) -> Table:
    family, ranking = sample.family, sample.ranking
    pairs = list(combinations(family.heuristics, 2))
    printed = [
        Cell("<0.05" if family.is_tree else published.p_values[family.name, later, first])
        for first, later in pairs
    ]
    rows, notes = [Row([str(sample.thesis_size), THESIS], printed)], []
    if sample.cases:
        cells = [pair_cell(ranking, *pair) for pair in pairs]
        rows.insert(0, Row([str(ranking.instances), OURS], cells))
        notes.append(basis(sample))
    columns = [Column(f"{algorithm_label(a)} against", algorithm_label(b)) for a, b in pairs]
    return Table("", family.label, ["n", "source"], columns, rows, notes)
