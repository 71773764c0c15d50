"""The one builder of every table that has groups of instances as its rows."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from statistics import fmean
from typing import ClassVar

from minregret.study.analysis.dataset import MISSING, Dataset
from minregret.study.analysis.outcomes import (
    OBJECTIVES,
    Case,
    cases_of,
    data_marks,
    feasible,
    objective_of,
    planned,
)
from minregret.study.design.families import Family, algorithm_label
from minregret.study.design.runs import Part, setting_in
from minregret.study.design.thesis_grid import B_VALUES, TIME_LIMIT
from minregret.study.tables import grounds
from minregret.study.tables.metrics import ANY_DEVIATION, DEVIATION, Metric
from minregret.study.tables.model import Column, Row, Table

Key = tuple[float, ...]

# "arcs" and "instances" describe a row. The other fields define it.
DESCRIPTIONS = ("arcs", "instances")
COMPILED = "The thesis's master problems were solved by our compiled search, and not by SCIP."
AIM_AT_INDUCED = ("milp", "vnd", "fo-sba", "fo-lr")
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

    def table(self, dataset: Dataset) -> Table:
        return build(dataset, self)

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
        groups = defaultdict(list)
        for case in feasible(cases):
            groups[tuple(getattr(case.facts, field) for field in self.key_fields)].append(case)
        return dict(sorted(groups.items()))

    def row(self, cases: Sequence[Case], blocks: Sequence[Block]) -> Row:
        cells = [
            metric.cell(block.select(cases), block.algorithm)
            for block in blocks
            for metric in self.metrics
        ]
        labels = tuple(_describe(cases, field) for field in self.stub)
        return Row(labels, tuple(cells), data_marks(cases))


def build(dataset: Dataset, layout: Layout, cases: Sequence[Case] | None = None) -> Table:
    """The table of `cases`, or of the whole family."""
    cases = cases_of(dataset, layout.family) if cases is None else cases
    blocks, groups = layout.blocks(cases), layout.groups(cases)
    notes = [*layout.notes, explain(layout.metrics)]
    if groups:
        amount = cell_sizes(groups.values(), blocks)
        notes.append(
            f"Instances for each cell: {amount}. {time_limit_note(cases, layout.algorithms)}"
        )
    if groups and ANY_DEVIATION in layout.metrics:
        notes.append(grounds.best_known_note(cases))
    lacking = grounds.lacking_runs(layout.family, cases) if DEVIATION in layout.metrics else []
    return Table(
        layout.name,
        layout.title,
        layout.headings,
        layout.columns(blocks),
        tuple(layout.row(group, blocks) for group in groups.values()),
        tuple(notes),
        (*alerts(dataset, layout.family, cases, layout.algorithms), *lacking),
    )


def cell_sizes(groups: Iterable[Sequence[Case]], blocks: Sequence[Block]) -> str:
    """How many instances stand behind a cell of these rows."""
    sizes = sorted({len(block.select(group)) for group in groups for block in blocks})
    return f"{sizes[0]}" if len(sizes) == 1 else f"{sizes[0]} to {sizes[-1]}"


def explain(metrics: Sequence[Metric]) -> str:
    return "; ".join(f"{metric.label}: {metric.explanation}" for metric in metrics) + "."


def time_limit_note(cases: Sequence[Case], algorithms: Sequence[str] = ()) -> str:
    """Of the runs of these algorithms, or else of all."""
    runs = [run for case in cases for run in case.runs.values()]
    shown = [run for run in runs if run.algorithm in algorithms] or runs
    limits = sorted({run.time_limit for run in shown})
    ours = ", ".join(f"{limit:g}" for limit in limits)
    return f"Time limit: {ours} s. The thesis's: {TIME_LIMIT} s."


def alerts(
    dataset: Dataset, family: Family, cases: Sequence[Case], shown: Sequence[str] = ()
) -> tuple[str, ...]:
    """What a reader must know about a family's runs before reading those of `shown`, or any."""
    if not cases:
        if family.is_own or family.name in dataset.config["families"]:
            return (f"The config runs no algorithm on the {family.label} family.",)
        return (f"The config does not select the {family.label} family.",)
    lines = []
    is_run = not shown or planned(cases, shown)
    if is_run and all(run.status == MISSING for case in cases for run in case.runs.values()):
        lines.append(f"No run on {family.label} instances has finished.")
    if infeasible := len(cases) - len(feasible(cases)):
        lines.append(f"Infeasible instances, left out: {infeasible} of {len(cases)}.")
    if family.treatment.has_master and setting_in(dataset.config, "master", family) == "compiled":
        lines.append(COMPILED)
    if objective := objective_of(cases):
        lines.append(OBJECTIVES[objective])
    if objective == "worst-case" and (
        aimed := [a for a in planned(cases, AIM_AT_INDUCED) if a in shown or not shown]
    ):
        names = ", ".join(map(algorithm_label, aimed))
        lines.append(f"These minimise the induced regret, and so are heuristics for Z: {names}.")
    return (*lines, *grounds.origins(cases, shown), *grounds.beside_published(cases, shown))


def format_key(field: str, value: float | str) -> str:
    if isinstance(value, str):
        return value
    return f"{value:.2f}" if field == "density" and round(value, 2) == value else f"{value:g}"


def _describe(cases: Sequence[Case], field: str) -> str:
    if field == "instances":
        return str(len(cases))
    if field == "arcs":
        arcs = [case.facts.variables for case in cases if case.facts.variables is not None]
        return (f"{fmean(arcs):.0f}" if arcs else "") + "?" * (len(arcs) < len(cases))
    return format_key(field, getattr(cases[0].facts, field))
