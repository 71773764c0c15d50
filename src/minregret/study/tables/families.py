"""The tables beyond the thesis's fourteen, one family at a time."""

from minregret.result import Status
from minregret.study.catalogue import Family, algorithm_label
from minregret.study.dataset import Dataset
from minregret.study.outcomes import algorithms_in, cases_of, data_marks, feasible
from minregret.study.outputs import Output, TableKind
from minregret.study.tables import layouts
from minregret.study.tables import metrics as m
from minregret.study.tables.builder import alerts, build, explain, time_limit_note
from minregret.study.tables.model import Column, Row, Table
from minregret.study.tables.significance import nemenyi_table, rank_table
from minregret.study.tables.worst_case import worst_case_table

LAYOUTS = {
    TableKind.EXACT: layouts.exact,
    TableKind.REDUCTION: layouts.reduction,
    TableKind.HEURISTICS: layouts.heuristics,
    TableKind.ADDED: layouts.added,
}
SUMMARY = (
    m.SOLVED,
    m.status_count("time-outs", Status.TIME_LIMIT, "runs that reached the time limit"),
    m.status_count("no memory", Status.MEMORY_LIMIT, "runs that reached the memory limit"),
    m.LEAST,
    m.REGRET,
    m.DEVIATION,
    m.SECONDS,
)


def family_table(dataset: Dataset, output: Output) -> Table:
    name, family = output.name, output.family
    match TableKind(output.kind):
        case TableKind.NEMENYI:
            return nemenyi_table(dataset, name, (family,))
        case TableKind.TESTS:
            return rank_table(dataset, name, family)
        case TableKind.SUMMARY:
            return _summary(dataset, name, family)
        case TableKind.WORST_CASE:
            return worst_case_table(dataset, name, family)
        case TableKind.INSTANCES:
            return _instances(dataset, name, family)
        case TableKind.RELAXATIONS:
            setting = dataset.config["fo_lr_relaxation"]
            return build(dataset, layouts.relaxations(name, family, setting))
        case kind:
            return build(dataset, LAYOUTS[kind](name, family))


def _summary(dataset: Dataset, name: str, family: Family) -> Table:
    """A row for every algorithm that has runs, whether or not this package knows its name."""
    everything = cases_of(dataset, family)
    cases = feasible(everything)
    rows = [
        Row(
            (algorithm_label(algorithm),),
            tuple(metric.cell(cases, algorithm) for metric in SUMMARY),
            data_marks(cases),
        )
        for algorithm in algorithms_in(cases, dataset.config)
    ]
    notes = [explain(SUMMARY)]
    if cases:
        notes.append(f"Instances: {len(cases)}. {time_limit_note(cases)}")
    return Table(
        name,
        f"Every algorithm on {family.label} instances",
        ("algorithm",),
        tuple(Column("", metric.label) for metric in SUMMARY),
        tuple(rows),
        tuple(notes),
        alerts(dataset, family, everything),
    )


def _instances(dataset: Dataset, name: str, family: Family) -> Table:
    everything = cases_of(dataset, family)
    cases = feasible(everything)
    algorithms = algorithms_in(cases, dataset.config)
    rows = [
        Row(
            (case.facts.instance,),
            tuple(m.SINGLE_REGRET.cell([case], algorithm) for algorithm in algorithms),
        )
        for case in cases
    ]
    return Table(
        name,
        f"The regret Z of each algorithm's solution on each {family.label} instance",
        ("instance",),
        tuple(Column("", algorithm_label(algorithm)) for algorithm in algorithms),
        tuple(rows),
        (time_limit_note(cases),) if cases else (),
        alerts(dataset, family, everything),
    )
