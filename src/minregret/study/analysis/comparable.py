"""Which instances may be compared with the thesis's."""

from collections.abc import Iterable

from minregret.study.analysis.dataset import Run
from minregret.study.analysis.outcomes import Case, data_marks, objective_of
from minregret.study.design.families import Family
from minregret.study.design.thesis_grid import SHAPE_FIELDS, Setting, instance_counts


def setting_of(family: Family, run: Run) -> Setting:
    return (*(getattr(run, field) for field in SHAPE_FIELDS[family]), run.b)


def split(family: Family, cases: Iterable[Case]) -> tuple[list[Case], list[Case]]:
    """The instances that may be compared with the thesis's, and the others."""
    settings = instance_counts(family)
    comparable: list[Case] = []
    others: list[Case] = []
    for case in cases:
        alike = setting_of(family, case.facts) in settings and not data_marks([case])
        (comparable if alike and objective_of([case]) != "worst-case" else others).append(case)
    return comparable, others
