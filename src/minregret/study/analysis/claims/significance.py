"""Checks on the thesis's own tests: Shapiro-Wilk, Friedman and Nemenyi.

A run that was cut short, or is not certified, could end anywhere within a range. A verdict must
hold wherever that is.
"""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import combinations
from statistics import fmean

from minregret.study.analysis.claims.measures import final_regret
from minregret.study.analysis.claims.verdicts import Check, Finding, Verdict, combine
from minregret.study.analysis.outcomes import Case
from minregret.study.analysis.sample import Sample
from minregret.study.analysis.statistics import ALL_EQUAL, Ranking, Significance, normality, rank
from minregret.study.design.families import algorithm_label

Pair = tuple[str, str]
Key = tuple[float, float]  # what a run is ranked by: its regret, and perhaps its time
Span = tuple[Key, Key]


def only_differ(heuristics: Sequence[str], *pairs: Pair) -> Check:
    """Check that these pairs differ significantly, and that no other pair does."""

    def verdict(sample: Sample, pair: Pair) -> Verdict:
        least, most = _lead(sample, pair)
        differ = least > 1 or most < -1
        alike = least >= -1 and most <= 1 and sample.is_full  # a small sample may lack the power
        if not differ and not alike:
            return Verdict.UNDECIDED
        is_claimed = pair in pairs or pair[::-1] in pairs
        return Verdict.CONFIRMED if differ == is_claimed else Verdict.CONTRADICTED

    return _on_ranks(list(combinations(heuristics, 2)), verdict)


def all_differ(heuristics: Sequence[str]) -> Check:
    return only_differ(heuristics, *combinations(heuristics, 2))


def ranks_before(pairs: Sequence[Pair]) -> Check:
    """Check that the first of each pair ranks significantly better.

    In a sample as large as the thesis's, the lack of such a lead contradicts the claim.
    """

    def verdict(sample: Sample, pair: Pair) -> Verdict:
        least, most = _lead(sample, pair)
        if least > 1:
            return Verdict.CONFIRMED
        fails = most < -1 or (most <= 1 and sample.is_full)
        return Verdict.CONTRADICTED if fails else Verdict.UNDECIDED

    return _on_ranks(pairs, verdict)


def not_outranked(heuristic: str, others: Sequence[str]) -> Check:
    """Check that none of `others` ranks significantly better than `heuristic`."""

    def verdict(sample: Sample, pair: Pair) -> Verdict:
        least, most = _lead(sample, pair)
        if most < -1:
            return Verdict.CONTRADICTED
        holds = least > 1 or (least >= -1 and sample.is_full)
        return Verdict.CONFIRMED if holds else Verdict.UNDECIDED

    return _on_ranks([(heuristic, other) for other in others if other != heuristic], verdict)


def not_normal_and_friedman_rejects(heuristics: Sequence[str]) -> Check:
    """Check that Shapiro-Wilk and Friedman both reject.

    `heuristics` lists those of all families.
    """

    def whole(sample: Sample) -> Finding:
        return _all_reject(sample, sample.family.heuristics, friedman=True)

    parts = [
        Check(None, partial(_all_reject, normal=[name], friedman=False), about=(name,))
        for name in heuristics
    ]
    return Check(None, whole, (*parts, Check(None, partial(_all_reject, normal=[], friedman=True))))


def _all_reject(sample: Sample, normal: Sequence[str], friedman: bool) -> Finding:
    """Whether Shapiro-Wilk rejects for each of `normal`, and with `friedman` that test too.

    A run whose regret is known only within a range gives no simple bound on these tests. So they
    are made with such runs as they are, at each end of their ranges, and without their instances.
    The verdict is undecided unless all four agree.
    """

    def tests(cases: Sequence[Case]) -> dict[str, Significance]:
        made = {f"Shapiro-Wilk on {algorithm_label(n)}": normality(cases, n) for n in normal}
        if friedman:
            made["Friedman"] = rank(cases, sample.family.heuristics, sample.config).friedman
        return made

    def verdict(made: Mapping[str, Significance]) -> Verdict:
        return combine(_rejection(sample, test) for test in made.values())

    verdicts = {verdict(seen := tests(sample.cases))}
    if doubt := _doubt(sample):
        samples = [[_ended(sample, case, end) for case in sample.cases] for end in (0, 1)]
        samples.append([case for case in sample.cases if not _is_open(sample, case)])
        verdicts |= {verdict(tests(cases)) for cases in samples}
    figures = " ".join(f"{name}: {test}." for name, test in seen.items()) + doubt
    return Finding(verdicts.pop() if len(verdicts) == 1 else Verdict.UNDECIDED, figures)


def _ended(sample: Sample, case: Case, end: int) -> Case:
    runs = dict(case.runs)
    for name in sample.family.heuristics:
        regret = final_regret(sample, case, runs[name])[end]
        runs[name] = replace(runs[name], regret=None if math.isinf(regret) else regret)
    return Case(runs)


def _on_ranks(pairs: Sequence[Pair], verdict: Callable[[Sample, Pair], Verdict]) -> Check:
    def decide(sample: Sample, pairs: Sequence[Pair] = pairs) -> Finding:
        if reason := sample.ranking.reason:
            return Finding(Verdict.UNDECIDED, f"Nemenyi: {reason}.")
        figures = _pair_figures(sample.ranking, pairs) + _doubt(sample)
        return Finding(combine(verdict(sample, pair) for pair in pairs), figures)

    parts = (Check(None, partial(decide, pairs=[pair]), about=pair) for pair in pairs)
    return Check(None, decide, tuple(parts))


def _lead(sample: Sample, pair: Pair) -> tuple[float, float]:
    """The least and the most by which the first's mean rank is better, in critical differences."""
    blocks = [
        {name: _span(sample, case, name) for name in sample.compared} for case in sample.cases
    ]
    least = -fmean(_greatest_lead(block, *pair[::-1]) for block in blocks)
    most = fmean(_greatest_lead(block, *pair) for block in blocks)
    unit = sample.ranking.critical_difference(sample.level)
    return least / unit, most / unit


def _greatest_lead(block: dict[str, Span], one: str, other: str) -> float:
    """The most by which `one` can rank before `other` on an instance, given the runs' ranges.

    A rank counts the better runs, and half of the equal ones. So each third run adds to the lead
    independently of the others.
    """
    best, worst = block[one][0], block[other][1]

    def between(key: Key) -> float:
        return ((worst > key) - (worst < key) - (best > key) + (best < key)) / 2

    thirds = (span for name, span in block.items() if name not in (one, other))
    return (
        (worst > best)
        - (worst < best)
        + sum(
            1 if best < worst and low < worst and high > best else max(between(low), between(high))
            for low, high in thirds
        )
    )


def _span(sample: Sample, case: Case, name: str) -> Span:
    run, by_time = case.runs[name], sample.config["rank_ties"] == "time"
    times = (run.seconds or 0.0, math.inf if sample.is_cut_short(run) else run.seconds or 0.0)
    low, high = (
        (regret, seconds if by_time and regret < math.inf else 0.0)
        for regret, seconds in zip(final_regret(sample, case, run), times, strict=True)
    )
    return low, high


def _is_open(sample: Sample, case: Case) -> bool:
    ranges = (final_regret(sample, case, case.runs[name]) for name in sample.family.heuristics)
    return any(least < most for least, most in ranges)


def _doubt(sample: Sample) -> str:
    count = sum(_is_open(sample, case) for case in sample.cases)
    return f" Instances with a heuristic cut short or not certified: {count}." * bool(count)


def _rejection(sample: Sample, test: Significance) -> Verdict:
    """The verdict on 'this test rejects'. A small sample may just lack the power."""
    # No normal distribution gives one and the same value on a whole family.
    if test.rejects(sample.level) or (test.reason == ALL_EQUAL and sample.is_full):
        return Verdict.CONFIRMED
    failed = test.p_value is not None and sample.is_full
    return Verdict.CONTRADICTED if failed else Verdict.UNDECIDED


def _pair_figures(ranking: Ranking, pairs: Sequence[Pair]) -> str:
    ranks = [f"{algorithm_label(name)} {mean:.2f}" for name, mean in ranking.mean_ranks.items()]
    tests = [
        f"{algorithm_label(a)} and {algorithm_label(b)} {Significance(ranking.nemenyi[a][b])}"
        for a, b in pairs
    ]
    return f"Mean ranks: {', '.join(ranks)}. Nemenyi: {'; '.join(tests)}."
