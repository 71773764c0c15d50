"""Checks that hold a count or a mean against a figure that the thesis states."""

import math
from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from functools import partial
from statistics import fmean

from minregret.study.analysis.claims.measures import DEVIATION, KEPT, Range, seen_values
from minregret.study.analysis.claims.orderings import cut_short_note, short
from minregret.study.analysis.claims.verdicts import Check, Finding, Verdict
from minregret.study.analysis.outcomes import Case, is_stopped, is_uncertified, percent_above
from minregret.study.analysis.sample import Sample
from minregret.study.analysis.statistics import MIN_INSTANCES
from minregret.study.design import thesis_grid
from minregret.study.design.families import ORLIB, algorithm_label

ROUNDING = 0.05  # the thesis prints one decimal


def solves_all(algorithm: str, most_nodes: float = math.inf) -> Check:
    def decide(sample: Sample) -> Finding:
        cases = [case for case in sample.cases if (case.facts.nodes or 0) <= most_nodes]
        runs = [case.runs[algorithm] for case in cases]
        solved = [run for run in runs if run.is_proven]
        figures = f"{algorithm_label(algorithm)} solves {len(solved)} of {len(runs)}."
        if failed := [run for run in runs if is_stopped(run) and not sample.is_cut_short(run)]:
            figures += f" It fails on {failed[0].instance} within the thesis's limits."
            return Finding(Verdict.CONTRADICTED, figures, is_final=True)
        if cut := sum(map(sample.is_cut_short, runs)):
            return Finding(Verdict.UNDECIDED, f"{figures} {cut_short_note(cut)}")
        if doubtful := sum(map(is_uncertified, solved)):
            return Finding(Verdict.UNDECIDED, f"{figures} Regrets not certified: {doubtful}.")
        if len(solved) < len(runs) or not _covers_grid(sample, cases, most_nodes):
            return Finding(Verdict.UNDECIDED, f"{figures} Too few instances to say 'every'.")
        return Finding(Verdict.CONFIRMED, figures)

    return Check((algorithm,), decide, counts_solved=True)


def keeps_under(algorithm: str, percent: float) -> Check:
    def decide(sample: Sample) -> Finding:
        shares = [r for case in sample.cases if (r := KEPT.of(sample, case, case.runs[algorithm]))]
        seen = seen_values(shares)
        name = algorithm_label(algorithm)
        if len(seen) < MIN_INSTANCES:
            return Finding(Verdict.UNDECIDED, f"{name} ends its first step on too few instances.")
        figures = f"{name} keeps a mean {short(fmean(seen))}% on {len(seen)} instances."
        if len(seen) < len(shares):
            figures += f" {cut_short_note(len(shares) - len(seen))}"
        if fmean(share.high for share in shares) < percent:
            return Finding(Verdict.CONFIRMED, figures)
        exceeds = fmean(share.low for share in shares) >= percent
        return Finding(Verdict.CONTRADICTED if exceeds else Verdict.UNDECIDED, figures)

    return Check((algorithm,), decide)


def deviates_at_most(algorithm: str, percent: float) -> Check:
    """Check that the mean deviation is at most `percent` in every row of Table 6.12 or 6.13.

    The claim's outcome counts only the rows for which the thesis had a reference.
    """

    def decide(sample: Sample, left_out: Collection[thesis_grid.Setting] = ()) -> Finding:
        rows = deviations_by_row(sample, algorithm, left_out)
        means = row_means(rows)
        name = algorithm_label(algorithm)
        if not means:
            return Finding(Verdict.UNDECIDED, f"{name} has no deviation.")
        figures = f"{name}'s largest mean deviation in {len(means)} rows is {short(max(means))}%."
        limit, row_size = percent + ROUNDING, thesis_grid.REPLICATES * len(thesis_grid.B_VALUES)
        # A short row fails only if it still would with zeros for the instances that it lacks.
        if any(sum(d.low for d in row) >= limit * max(len(row), row_size) for row in rows):
            return Finding(Verdict.CONTRADICTED, figures)
        if max(means) >= limit or not _covers_grid(sample, sample.cases):
            return Finding(Verdict.UNDECIDED, f"{figures} Too few instances, or runs cut short.")
        if any(fmean(d.high for d in row) >= limit for row in rows):
            return Finding(Verdict.UNDECIDED, f"{figures} The best known Z may still fall.")
        return Finding(Verdict.CONFIRMED, figures)

    in_its_rows = partial(decide, left_out=thesis_grid.ROWS_WITHOUT_REFERENCE)
    return Check((algorithm,), decide, parts=(Check((algorithm,), in_its_rows),))


def deviations_by_row(
    sample: Sample, algorithm: str, left_out: Collection[thesis_grid.Setting]
) -> list[list[Range]]:
    rows = defaultdict(list)
    for case in sample.cases:
        if deviation := _deviation_from_final_best(sample, case, algorithm):
            rows[sample.setting_of(case)[:-1]].append(deviation)
    return [row for shape, row in rows.items() if shape not in left_out]


def row_means(rows: Sequence[Sequence[Range]]) -> list[float]:
    return [fmean(seen) for row in rows if (seen := seen_values(row))]


def _deviation_from_final_best(sample: Sample, case: Case, algorithm: str) -> Range | None:
    """The range of a run's deviation, given that the best known Z may still fall.

    Runs that are unfinished, cut short or not certified could lower that Z.
    """
    run = case.runs[algorithm]
    deviation = DEVIATION.of(sample, case, run)
    if deviation is None or (deviation.seen is None and not sample.is_cut_short(run)):
        return None  # the table's mean leaves it out too
    most = deviation.high
    may_fall = case.best_known_marks or any(map(sample.is_cut_short, case.thesis_runs))
    if run.regret is not None and may_fall:
        most = percent_above(run.regret, case.floor)
    return Range(max(deviation.low, 0), most, deviation.seen)


def _covers_grid(sample: Sample, cases: Sequence[Case], most_nodes: float = math.inf) -> bool:
    """Whether the cases have all the thesis's OR-Library files, or each generated setting once."""
    present = Counter(sample.setting_of(case) for case in cases)
    return all(
        present[setting] >= (count if sample.family == ORLIB else 1)
        for setting, count in thesis_grid.instance_counts(sample.family).items()
        if not sample.family.is_tree or (setting[0] or 0) <= most_nodes
    )
