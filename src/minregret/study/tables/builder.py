"""Builds the two shapes of table: a row for each group of instances, or for each algorithm."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from statistics import fmean
from typing import ClassVar

from minregret.study.analysis.outcomes import Case, data_marks, grouped
from minregret.study.analysis.sample import Sample
from minregret.study.design.families import Family, algorithm_label
from minregret.study.design.runs import Part
from minregret.study.design.thesis_grid import B_VALUES
from minregret.study.tables import grounds
from minregret.study.tables.metrics import ANY_DEVIATION, DEVIATION, Metric
from minregret.study.tables.model import Cell, Column, Row, Table

Key = tuple[float, ...]

# "arcs" and "instances" describe a row. The other fields define it.
DESCRIPTIONS = ("arcs", "instances")
HEADINGS = {"nodes": "|N|", "arcs": "|A|", "layers": "L"}


@dataclass(frozen=True)
class Block:
    """Neighbouring columns about one algorithm, and about one value of b if that is given."""

    algorithm: str
    b: float | None = None

    @property
    def heading(self) -> str:
        return algorithm_label(self.algorithm) if self.b is None else f"b = {self.b:g}"

    def select(self, cases: Sequence[Case]) -> list[Case]:
        return [case for case in cases if self.b in (None, case.facts.b)]


@dataclass(frozen=True)
class Layout:
    name: str
    title: str
    family: Family
    stub: tuple[str, ...]  # fields of a run, or DESCRIPTIONS
    algorithms: tuple[str, ...]
    metrics: tuple[Metric, ...]
    across_b: bool = False  # one block for each b, in place of one for each algorithm
    notes: tuple[str, ...] = ()
    part: Part = Part.ALL  # the runs that it needs

    settings: ClassVar[tuple[str, ...]] = ()  # the keys of the config that it reads

    @property
    def families(self) -> tuple[Family, ...]:
        return (self.family,)

    @property
    def key_fields(self) -> tuple[str, ...]:
        return tuple(field for field in self.stub if field not in DESCRIPTIONS)

    @property
    def headings(self) -> tuple[str, ...]:
        names = HEADINGS | ({"density": "D"} if self.family.is_tree else {})
        return tuple(names.get(field, field) for field in self.stub)

    def blocks(self, cases: Sequence[Case]) -> list[Block]:
        if not self.across_b:
            return [Block(algorithm) for algorithm in self.algorithms]
        values = sorted({case.facts.b for case in cases if case.facts.b is not None}) or B_VALUES
        return [Block(algorithm, b) for algorithm in self.algorithms for b in values]

    def columns(self, blocks: Sequence[Block]) -> tuple[Column, ...]:
        return tuple(Column(block.heading, m.label) for block in blocks for m in self.metrics)

    def groups(self, cases: Sequence[Case]) -> dict[Key, list[Case]]:
        groups = grouped(cases, lambda c: tuple(getattr(c.facts, key) for key in self.key_fields))
        return dict(sorted(groups.items()))

    def row(self, cases: Sequence[Case], blocks: Sequence[Block]) -> Row:
        cells = [
            metric.cell(block.select(cases), block.algorithm)
            for block in blocks
            for metric in self.metrics
        ]
        labels = tuple(_describe(cases, field) for field in self.stub)
        return Row(labels, cells, data_marks(cases))

    def build(self, sample: Sample) -> Table:
        blocks, groups = self.blocks(sample.cases), self.groups(sample.cases).values()
        notes, alerts = (
            [*self.notes, explain(self.metrics)],
            grounds.alerts(sample, self.algorithms),
        )
        if groups:
            limits = grounds.time_limit_note(sample, self.algorithms)
            notes.append(f"Instances for each cell: {cell_sizes(groups, blocks)}. {limits}")
        if groups and ANY_DEVIATION in self.metrics:
            notes.append(grounds.best_known_note(sample))
        if DEVIATION in self.metrics:
            alerts += grounds.lacking_runs(sample)
        rows = [self.row(group, blocks) for group in groups]
        return Table(
            self.name, self.title, self.headings, self.columns(blocks), rows, notes, alerts
        )


def by_algorithm(
    sample: Sample,
    name: str,
    title: str,
    columns: Sequence[Column],
    cells: Mapping[str, Sequence[Cell]],
    notes: Sequence[str],
    shown: Sequence[str] = (),
) -> Table:
    """A row for each algorithm in `cells`."""
    rows = [Row([algorithm_label(each)], row, sample.marks) for each, row in cells.items()]
    return Table(name, title, ["algorithm"], columns, rows, notes, grounds.alerts(sample, shown))


def cell_sizes(groups: Iterable[Sequence[Case]], blocks: Sequence[Block]) -> str:
    """How many instances stand behind a cell of these rows."""
    sizes = sorted({len(block.select(group)) for group in groups for block in blocks})
    return f"{sizes[0]}" if len(sizes) == 1 else f"{sizes[0]} to {sizes[-1]}"


def explain(metrics: Sequence[Metric]) -> str:
    return "; ".join(f"{metric.label}: {metric.explanation}" for metric in metrics) + "."


def _describe(cases: Sequence[Case], field: str) -> str:
    if field == "instances":
        return str(len(cases))
    if field == "arcs":
        arcs = [case.facts.variables for case in cases if case.facts.variables is not None]
        return (f"{fmean(arcs):.0f}" if arcs else "") + "?" * (len(arcs) < len(cases))
    if isinstance(value := getattr(cases[0].facts, field), str):
        return value
    return f"{value:.2f}" if field == "density" and round(value, 2) == value else f"{value:g}"
