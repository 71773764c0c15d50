"""The tables beyond the thesis's fourteen, one family at a time."""

from minregret.result import Status
from minregret.study.analysis.dataset import Dataset
from minregret.study.analysis.sample import Sample
from minregret.study.design.families import RELAXATIONS, Family, algorithm_label
from minregret.study.design.outputs import Output, TableKind
from minregret.study.design.runs import setting_in
from minregret.study.tables import layouts
from minregret.study.tables import metrics as m
from minregret.study.tables.builder import Layout, by_algorithm, explain
from minregret.study.tables.grounds import alerts, best_known_note, time_limit_note
from minregret.study.tables.layouts import PROOF, quality, stub
from minregret.study.tables.model import Row, Table, columns
from minregret.study.tables.significance import Pairs, of_tests
from minregret.study.tables.worst_case import of_worst_case

SUMMARY = (
    m.SOLVED,
    m.status_count("time-outs", Status.TIME_LIMIT, "runs that reached the time limit"),
    m.status_count("no memory", Status.MEMORY_LIMIT, "runs that reached the memory limit"),
    m.LEAST,
    m.REGRET,
    m.ANY_DEVIATION,
    m.SECONDS,
)


def family_table(dataset: Dataset, output: Output) -> Table:
    return LAYOUTS[TableKind(output.kind)](dataset, output.name, output.family)


def of_exact(dataset: Dataset, name: str, family: Family) -> Table:
    return layouts.exact(name, family).build(Sample.of(dataset, family))


def of_reduction(dataset: Dataset, name: str, family: Family) -> Table:
    return layouts.reduction(name, family).build(Sample.of(dataset, family))


def of_heuristics(dataset: Dataset, name: str, family: Family) -> Table:
    return layouts.heuristics(name, family).build(Sample.of(dataset, family))


def of_nemenyi(dataset: Dataset, name: str, family: Family) -> Table:
    return Pairs(name, (family,)).build(Sample.of(dataset, family))


def of_added(dataset: Dataset, name: str, family: Family) -> Table:
    if family.is_tree:
        title = f"Our exact method beside the MILP on {family.label} graphs"
        rows = stub(family) if family.is_own else (*stub(family), "b")
        layout = Layout(name, title, family, rows, family.exact + family.added, PROOF)
    else:
        # `ids` usually ends without a proof, so its deviation and time say more than its gap.
        title = f"Our own methods on {family.label} instances"
        metrics = (m.SOLVED, m.GAP, *quality(family))
        layout = Layout(name, title, family, stub(family), family.added, metrics)
    return layout.build(Sample.of(dataset, family))


def of_relaxations(dataset: Dataset, name: str, family: Family) -> Table:
    title = f"FO-LR's two relaxations on {family.label} instances"
    metrics = (m.KEPT, m.ANY_DEVIATION, m.FIRST_STEP, m.SECOND_STEP)
    note = (
        f"FO-LR uses the {setting_in(dataset.config, 'fo_lr_relaxation', family)} relaxation, "
        "and fo-lr-full the full one. Both are reconstructions."
    )
    layout = Layout(name, title, family, stub(family), RELAXATIONS, metrics, notes=(note,))
    return layout.build(Sample.of(dataset, family))


def of_summary(dataset: Dataset, name: str, family: Family) -> Table:
    """A row for every algorithm that has runs, whether or not this package knows its name."""
    sample, title = Sample.of(dataset, family), f"Every algorithm on {family.label} instances"
    metrics = [m.SCORE if it is m.REGRET and sample.meaning else it for it in SUMMARY]
    cells = {a: [metric.cell(sample.cases, a) for metric in metrics] for a in sample.algorithms}
    notes = [explain(metrics)]
    if count := len(sample.cases):
        notes += [f"Instances: {count}. {time_limit_note(sample)}", best_known_note(sample)]
    return by_algorithm(sample, name, title, columns(*(it.label for it in SUMMARY)), cells, notes)


def of_instances(dataset: Dataset, name: str, family: Family) -> Table:
    sample = Sample.of(dataset, family)
    noun = "score" if sample.meaning else "regret"
    title = f"The {noun} Z of each algorithm's solution on each {family.label} instance"
    headings = columns(*map(algorithm_label, sample.algorithms))
    rows = [
        Row([case.facts.instance], [m.SINGLE_REGRET.cell([case], a) for a in sample.algorithms])
        for case in sample.cases
    ]
    notes = [time_limit_note(sample)] if rows else []
    return Table(name, title, ["instance"], headings, rows, notes, alerts(sample))


# Each kind of table has its own function, and so its own fingerprint.
LAYOUTS = {
    TableKind.EXACT: of_exact,
    TableKind.REDUCTION: of_reduction,
    TableKind.HEURISTICS: of_heuristics,
    TableKind.NEMENYI: of_nemenyi,
    TableKind.TESTS: of_tests,
    TableKind.ADDED: of_added,
    TableKind.RELAXATIONS: of_relaxations,
    TableKind.WORST_CASE: of_worst_case,
    TableKind.SUMMARY: of_summary,
    TableKind.INSTANCES: of_instances,
}
