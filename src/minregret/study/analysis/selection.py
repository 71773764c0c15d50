"""Which values of a sweep a comparison shows, and on which instances."""

import math
from collections.abc import Sequence
from dataclasses import replace
from fnmatch import fnmatchcase
from statistics import fmean

from minregret.errors import InputError
from minregret.study.analysis.outcomes import Case
from minregret.study.analysis.sample import Sample
from minregret.study.design.families import algorithm_label
from minregret.study.design.outputs import Comparison


def selected(sample: Sample, comparison: Comparison) -> Sample:
    """The sample with the algorithms that the comparison shows.

    Each value of a sweep stands under its own title, unless `tune_on` chooses one of them.
    """
    owners = {run.title: run.algorithm for run in sample.runs()}
    sweeps = [[it for it in owners if name in (it, owners[it])] for name in comparison.algorithms]
    if comparison.tune_on:
        sample, sweeps = _tuned(sample, sweeps, comparison)
    return replace(sample, compared=tuple(dict.fromkeys(it for each in sweeps for it in each)))


def _tuned(
    sample: Sample, sweeps: list[list[str]], comparison: Comparison
) -> tuple[Sample, list[list[str]]]:
    def is_for_tuning(case: Case) -> bool:
        return any(fnmatchcase(case.facts.instance, each) for each in comparison.tune_on)

    tuning, rest = sample.where(is_for_tuning), sample.where(lambda case: not is_for_tuning(case))
    if not tuning.cases or not rest.cases:
        raise InputError(
            f"comparisons.{comparison.name}.tune_on must match some instances of "
            f"{sample.family.name} and leave others, and matches {len(tuning.cases)} of "
            f"{len(sample.cases)}"
        )
    chosen = [sorted(each, key=lambda it: _loss(tuning.cases, it))[:1] for each in sweeps]
    names = [algorithm_label(c[0]) for c, each in zip(chosen, sweeps, strict=True) if len(each) > 1]
    remark = f"{len(tuning.cases)} further instances were kept for tuning, and are not shown."
    if names:
        remark += f" The least mean deviation on them chose {' and '.join(names)}."
    if not all(run.is_finished for run in tuning.runs(it for each in sweeps for it in each)):
        remark += " Some of their runs have not finished, so that choice may change."
    return replace(rest, remarks=(remark,)), chosen


def _loss(cases: Sequence[Case], title: str) -> tuple[int, float]:
    """A key to sort a sweep's values: how often a run has no deviation, then the mean deviation."""
    known = [value for case in cases if (value := case.deviation(title)) is not None]
    return len(cases) - len(known), fmean(known) if known else math.inf
