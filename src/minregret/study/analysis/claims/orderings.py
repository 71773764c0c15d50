"""Checks that order two algorithms by a paired test, or find a trend by a rank test."""

import math
from collections import defaultdict
from collections.abc import Sequence
from statistics import fmean, geometric_mean

from minregret.study.analysis.claims.measures import CLOSE_TIMES, SOLVED, Measure, Range
from minregret.study.analysis.claims.verdicts import Check, Finding, Verdict
from minregret.study.analysis.dataset import Run
from minregret.study.analysis.outcomes import gap_percent, grouped, measurable_seconds
from minregret.study.analysis.sample import Sample
from minregret.study.analysis.statistics import MIN_INSTANCES, Significance, signed_rank, trend
from minregret.study.design.families import algorithm_label
from minregret.study.design.thesis_grid import SHAPE_FIELDS

HARDLY = 1.5  # "hardly matters" means within this factor
# If more than this share of a trend's runs were cut short, the unsolved ones tie, and are not
# ranked by their gaps.
MOST_CUT_SHORT = 0.5
UNSOLVED = 1e9  # ranks after any time in seconds


def less(measure: Measure, one: str, other: str, also_in_mean: bool = False) -> Check:
    """Check that `one` measures less than `other`, wherever the values lie within their ranges."""

    def decide(sample: Sample) -> Finding:
        ranges = [
            (measure.of(sample, case, case.runs[one]), measure.of(sample, case, case.runs[other]))
            for case in sample.cases
            if not measure.is_time or case.runs[one].cpu == case.runs[other].cpu
        ]
        pairs = [(first, second) for first, second in ranges if first and second]
        worst = signed_rank([_difference(measure, a.high, b.low) for a, b in pairs])
        best = signed_rank([_difference(measure, a.low, b.high) for a, b in pairs])
        verdict, test = Verdict.UNDECIDED, worst
        if _direction(worst, sample.level) < 0:
            verdict = Verdict.CONFIRMED
        elif _direction(best, sample.level) > 0:
            verdict, test = Verdict.CONTRADICTED, best

        names = f"{algorithm_label(one)} against {algorithm_label(other)}"
        if not (means := _means(pairs)):
            return Finding(verdict, f"{names}: no instance has a {measure.name} for both.")
        figures = f"{names}: mean {measure.name} "
        figures += " against ".join(f"{short(mean)}{measure.unit}" for mean in means)
        open_pairs = sum(a.low < a.high or b.low < b.high for a, b in pairs)
        if verdict is Verdict.UNDECIDED and open_pairs:
            figures += f" on {len(pairs)} pairs, with {open_pairs} known only within bounds, "
            return Finding(
                verdict, figures + "and no ordering is significant for all their values."
            )
        figures += f" (Wilcoxon on {len(pairs)} pairs: {test})."
        if measure.is_time and max(means) < CLOSE_TIMES * min(means):
            return Finding(Verdict.UNDECIDED, f"{figures} The means are too close to order.")
        agrees = (means[0] < means[1]) == (verdict is Verdict.CONFIRMED)
        if verdict is Verdict.UNDECIDED or agrees:
            return Finding(verdict, figures)
        wins = sum(a.high < b.low for a, b in pairs), sum(b.high < a.low for a, b in pairs)
        figures += " The test and the means disagree: "
        figures += f"the first is lower on {wins[0]}, and the second on {wins[1]}."
        return Finding(Verdict.UNDECIDED if also_in_mean else verdict, figures)

    otherwise = {choice: less(each, one, other) for choice, each in measure.otherwise.items()}
    return Check(
        (one, other),
        decide,
        counts_solved=measure is SOLVED,
        compares_times=measure.is_time,
        measured_otherwise=otherwise,
    )


def harder_with(algorithm: str, field: str, direction: int) -> Check:
    """Check that instances get harder (+1) or easier (-1) as `field` grows."""

    def decide(sample: Sample) -> Finding:
        runs = [case.runs[algorithm] for case in sample.cases]
        levels = [getattr(case.facts, field) for case in sample.cases]
        by_gap = (cut := sum(map(sample.is_cut_short, runs))) <= MOST_CUT_SHORT * len(runs)
        others = [each for each in (*SHAPE_FIELDS[sample.family], "b") if each != field]
        strata = [tuple(getattr(run, each) for each in others) for run in runs]
        test = trend(levels, [_hardness(run, by_gap) for run in runs], strata)
        steps = [
            _effort([run for run, at in zip(runs, levels, strict=True) if at == level])
            + f" at {field} = {level:g}"
            for level in sorted(set(levels))
        ]
        tau = "" if test.statistic is None else f"τ = {test.statistic:.2f}, "
        figures = f"{algorithm_label(algorithm)} solves {'; '.join(steps)} (Kendall: {tau}{test})."
        if not by_gap:
            figures += f" {cut_short_note(cut)} They count as ties."
        verdicts = {direction: Verdict.CONFIRMED, -direction: Verdict.CONTRADICTED}
        return Finding(verdicts.get(_direction(test, sample.level), Verdict.UNDECIDED), figures)

    return Check((algorithm,), decide)


def b_hardly_matters(algorithm: str, most_nodes: int) -> Check:
    def decide(sample: Sample) -> Finding:
        small = sample.where(lambda case: (case.facts.nodes or 0) <= most_nodes)
        shapes = grouped(small.cases, lambda case: sample.setting_of(case)[:-1])
        table = ([case.runs[algorithm] for case in cases] for cases in shapes.values())
        solved = [runs for runs in table if all(run.is_proven for run in runs)]
        times = _relative_times(solved)
        if len(solved) < len(shapes) / 2 or len(times) < 2:
            return Finding(Verdict.UNDECIDED, "Too few rows are solved whole to compare b.")
        means = [geometric_mean(values) for values in times.values()]
        ratio = max(means) / min(means)
        rows, runs = zip(*((n, run) for n, row in enumerate(solved) for run in row), strict=True)
        test = trend([run.b for run in runs], list(map(measurable_seconds, runs)), rows)
        figures = f"The slowest b takes {ratio:.2f} times as long as the fastest (Kendall: {test})."
        if min(map(len, times.values())) < MIN_INSTANCES:
            return Finding(Verdict.UNDECIDED, f"{figures} Too few instances.")
        if ratio <= HARDLY:
            return Finding(Verdict.CONFIRMED, figures)
        rejects = test.rejects(sample.level)
        return Finding(Verdict.CONTRADICTED if rejects else Verdict.UNDECIDED, figures)

    return Check((algorithm,), decide)


def short(value: float) -> str:
    """Three significant digits, and no exponent for large values."""
    return f"{value:.0f}" if abs(value) >= 100 else f"{value:z.3g}"


def cut_short_note(count: int) -> str:
    return f"Runs stopped by a limit tighter than the thesis's: {count}."


def _relative_times(groups: Sequence[Sequence[Run]]) -> dict[float, list[float]]:
    """For each b, each run's time over its group's geometric mean."""
    times = defaultdict(list)
    for runs in groups:
        typical = geometric_mean(map(measurable_seconds, runs))
        for run in runs:
            times[run.b or 0].append(measurable_seconds(run) / typical)
    return times


def _difference(measure: Measure, first: float, second: float) -> float:
    if first == second:
        return 0.0
    return math.log(first) - math.log(second) if measure.by_ratio else first - second


def _direction(test: Significance, level: float) -> int:
    return int(math.copysign(1, test.statistic)) if test.rejects(level) and test.statistic else 0


def _means(pairs: Sequence[tuple[Range, Range]]) -> list[float]:
    seen = [(a.seen, b.seen) for a, b in pairs if a.seen is not None and b.seen is not None]
    return [fmean(values) for values in zip(*seen, strict=True)]


def _hardness(run: Run, by_gap: bool) -> float:
    if run.is_proven:
        return measurable_seconds(run)
    return UNSOLVED + gap_percent(run) * by_gap


def _effort(runs: Sequence[Run]) -> str:
    times = [measurable_seconds(run) for run in runs if run.is_proven]
    return f"{len(times)} of {len(runs)}" + (f" in a mean {short(fmean(times))} s" if times else "")
