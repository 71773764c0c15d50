"""The tests of section 6.1.3, and those that decide claims. No result is ever NaN."""

import math
from collections import defaultdict
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
import scipy  # which loads `stats` on first use

from minregret.study.analysis.dataset import Run
from minregret.study.analysis.marks import Mark
from minregret.study.analysis.outcomes import Case, planned, regret_marks, settled

MIN_INSTANCES = 3
TOO_FEW, ALL_EQUAL = "too few instances", "all equal"


@dataclass(frozen=True)
class Significance:
    """A p-value with its statistic, or the reason why the test cannot be made."""

    p_value: float | None
    statistic: float | None = None
    reason: str = ""

    def rejects(self, level: float) -> bool:
        return self.p_value is not None and self.p_value < level

    def __str__(self) -> str:
        if self.p_value is None:
            return self.reason
        return "p < 0.001" if self.p_value < 0.001 else f"p = {self.p_value:.3f}"


def format_p(p_value: float) -> str:
    return "<0.001" if p_value < 0.001 else f"{p_value:.3f}"


@dataclass(frozen=True)
class Ranking:
    """Friedman's and Nemenyi's tests over the instances on which every run has finished."""

    algorithms: tuple[str, ...]
    instances: int
    unfinished: int  # instances that cannot be ranked yet
    marks: frozenset[Mark]
    mean_ranks: Mapping[str, float]  # empty without an instance
    friedman: Significance
    nemenyi: Mapping[
        str, Mapping[str, float]
    ]  # each against each other, unless there is a `reason`
    reason: str

    def critical_difference(self, level: float) -> float:
        """The least difference of mean ranks that Nemenyi's test calls significant."""
        count = len(self.algorithms)
        return _quantile(level, count) * math.sqrt(count * (count + 1) / (12 * self.instances))


@cache
def _quantile(level: float, count: int) -> float:
    return float(scipy.stats.studentized_range.isf(level, count, np.inf))


def rank(cases: Sequence[Case], algorithms: Sequence[str], config: Mapping[str, Any]) -> Ranking:
    names = planned(cases, algorithms)
    blocks = [[case.runs[name] for name in names] for case in cases if names]
    done = [block for block in blocks if all(run.is_finished for run in block)]
    marks = regret_marks([run for block in done for run in block])
    if len(done) < len(blocks):
        marks.add(Mark.INCOMPLETE)

    ranks = np.array([ranks_on(block, config["rank_ties"] == "time") for block in done])
    reason = "too few heuristics" if len(names) < 2 else TOO_FEW * (len(done) < MIN_INSTANCES)
    return Ranking(
        algorithms=names,
        instances=len(done),
        unfinished=len(blocks) - len(done),
        marks=frozenset(marks),
        mean_ranks=dict(zip(names, ranks.mean(axis=0).tolist(), strict=True)) if done else {},
        friedman=Significance(None, reason=reason) if reason else _friedman(ranks),
        nemenyi={name: {} for name in names} if reason else _nemenyi(ranks, names),
        reason=reason,
    )


def ranks_on(runs: Sequence[Run], ties_by_time: bool) -> list[float]:
    # Runs without a solution share the last rank: failing sooner is no merit.
    keys = [
        (math.inf, 0.0)
        if run.regret is None
        else (settled(run.regret), (run.seconds or 0.0) if ties_by_time else 0.0)
        for run in runs
    ]
    ordered = sorted(keys)
    return [ordered.index(key) + (1 + ordered.count(key)) / 2 for key in keys]


def _friedman(ranks: np.ndarray) -> Significance:
    if ranks.shape[1] < 3:
        return Significance(None, reason="needs three heuristics")
    if np.ptp(ranks) == 0:  # SciPy's correction for ties would divide by zero
        return Significance(1.0, 0.0, "all tie")
    result = scipy.stats.friedmanchisquare(*ranks.T)
    return Significance(float(result.pvalue), max(0.0, float(result.statistic)))


def _nemenyi(ranks: np.ndarray, names: Sequence[str]) -> dict[str, dict[str, float]]:
    import scikit_posthocs  # takes seconds to load

    matrix = scikit_posthocs.posthoc_nemenyi_friedman(ranks)
    matrix.index = matrix.columns = names
    return {name: row.drop(name).to_dict() for name, row in matrix.iterrows()}


def normality(cases: Sequence[Case], algorithm: str) -> Significance:
    """Shapiro and Wilk's test on one algorithm's deviations."""
    values = [value for case in cases if (value := case.deviation(algorithm)) is not None]
    if len(values) < MIN_INSTANCES:
        return Significance(None, reason=TOO_FEW)
    if math.isclose(min(values), max(values)):  # SciPy would answer p = 1
        return Significance(None, reason=ALL_EQUAL)
    result = scipy.stats.shapiro(values)
    return Significance(float(result.pvalue), float(result.statistic))


def signed_rank(differences: Sequence[float]) -> Significance:
    """Wilcoxon's two-sided test. The statistic is the sum of the signed ranks."""
    nonzero = np.array([value for value in differences if value != 0])
    if len(differences) == 0:
        return Significance(None, reason=TOO_FEW)
    if len(nonzero) == 0:
        return Significance(None, reason="every pair ties")
    # Ranking first lets infinite differences take part.
    signed = np.sign(nonzero) * scipy.stats.rankdata(np.abs(nonzero))
    if np.ptp(np.abs(signed)) == 0:  # differences of one size: this is the exact sign test
        p_value = scipy.stats.binomtest(int((signed > 0).sum()), len(signed)).pvalue
    else:
        p_value = scipy.stats.wilcoxon(signed).pvalue
    return Significance(float(p_value), float(signed.sum()))


def trend(
    levels: Sequence[float], values: Sequence[float], strata: Sequence[Hashable] = ()
) -> Significance:
    """Kendall's two-sided test, on the pairs within each stratum. The statistic is tau-b.

    The variance is that over all permutations within the strata (Daniels, 1944).
    """
    if len(values) < MIN_INSTANCES:
        return Significance(None, reason=TOO_FEW)
    members = defaultdict(list)
    for place in range(len(values)):
        members[strata[place] if strata else None].append(place)
    score = variance = most = 0.0
    for places in members.values():
        ranks = (scipy.stats.rankdata(np.take(each, places)) for each in (levels, values))
        a, b = (np.sign(each[:, None] - each) for each in ranks)
        n, pairs = len(places), (a**2).sum() * (b**2).sum()
        triples = math.prod((each.sum(axis=1) ** 2).sum() - (each**2).sum() for each in (a, b))
        score, most = score + (a * b).sum() / 2, most + math.sqrt(pairs) / 2
        variance += (pairs / 2 + triples / max(n - 2, 1)) / max(n * (n - 1), 1)
    if not most:
        return Significance(None, reason="all tie")
    if len(members) == 1:  # SciPy then counts the permutations of a small sample
        result = scipy.stats.kendalltau(levels, scipy.stats.rankdata(values))
        return Significance(float(result.pvalue), float(result.statistic))
    distance = max(abs(score) - 1, 0) / math.sqrt(variance)  # with the correction for continuity
    return Significance(float(2 * scipy.stats.norm.sf(distance)), float(score / most))
