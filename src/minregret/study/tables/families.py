"""The tables beyond the thesis's fourteen, one family at a time."""

from minregret.result import Status
from minregret.study.analysis.dataset import Dataset
from minregret.study.analysis.outcomes import algorithms_in, cases_of, data_marks, feasible
from minregret.study.design.families import Family, algorithm_label
from minregret.study.design.outputs import Output, TableKind
from minregret.study.design.runs import setting_in
from minregret.study.tables import layouts
from minregret.study.tables import metrics as m
from minregret.study.tables.builder import alerts, build, explain, time_limit_note
from minregret.study.tables.grounds import best_known_note
from minregret.study.tables.model import Column, Row, Table
from minregret.study.tables.significance import nemenyi_table, rank_table
from minregret.study.tables.worst_case import worst_case_table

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
    return build(dataset, layouts.exact(name, family))


def of_reduction(dataset: Dataset, name: str, family: Family) -> Table:
    return build(dataset, layouts.reduction(name, family))


def of_heuristics(dataset: Dataset, name: str, family: Family) -> Table:
    return build(dataset, layouts.heuristics(name, family))


def of_added(dataset: Dataset, name: str, family: Family) -> Table:
    return build(dataset, layouts.added(name, family))


def of_relaxations(dataset: Dataset, name: str, family: Family) -> Table:
    setting = setting_in(dataset.config, "fo_lr_relaxation", family)
    return build(dataset, layouts.relaxations(name, family, setting))


def of_nemenyi(dataset: Dataset, name: str, family: Family) -> Table:
    return nemenyi_table(dataset, name, (family,))


def of_tests(dataset: Dataset, name: str, family: Family) -> Table:
    return rank_table(dataset, name, family)


def of_worst_case(dataset: Dataset, name: str, family: Family) -> Table:
    return worst_case_table(dataset, name, family)


def of_summary(dataset: Dataset, name: str, family: Family) -> Table:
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
        notes.append(best_known_note(cases))
    return Table(
        name,
        f"Every algorithm on {family.label} instances",
        ("algorithm",),
        tuple(Column("", metric.label) for metric in SUMMARY),
        tuple(rows),
        tuple(notes),
        alerts(dataset, family, everything),
    )


def of_instances(dataset: Dataset, name: str, family: Family) -> Table:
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


# A function for each kind, and so a fingerprint of its own.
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
