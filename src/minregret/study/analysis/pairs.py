"""The tests of a comparison. With few instances they go through permutations."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import combinations
from typing import Any

import numpy as np
import scipy  # which loads `stats` on first use

from minregret.study.analysis.outcomes import Case, planned, settled
from minregret.study.analysis.sample import Sample
from minregret.study.analysis.statistics import Ranking, Significance, ranks_on

MOST_PERMUTED = 50  # instances. Beyond that the large-sample distributions are used
RESAMPLES = 2**16  # all permutations if there are no more, and else a sample with a fixed seed


@dataclass(frozen=True)
class Pair:
    one: str
    other: str
    wins: int  # the instances on which `one` has the smaller regret
    ties: int
    losses: int
    p_value: float
    effect: float  # the rank-biserial correlation: 1 if `one` wins wherever they differ
    adjusted: float = 1.0  # by Holm's method, over all pairs of the comparison


def pairs_of(sample: Sample) -> list[Pair]:
    """The test of each pair of algorithms, on the instances on which every run has finished."""
    names = planned(sample.cases, sample.compared)
    cases = sample.finished(names).cases
    pairs = [_pair(cases, *two) for two in combinations(names, 2)] if cases else []
    order = np.argsort([pair.p_value for pair in pairs], kind="stable")
    scaled = [pairs[at].p_value * (len(pairs) - rank) for rank, at in enumerate(order)]
    adjusted = dict(zip(order.tolist(), np.maximum.accumulate(scaled).tolist(), strict=True))
    return [replace(pair, adjusted=min(1.0, adjusted[at])) for at, pair in enumerate(pairs)]


def _pair(cases: Sequence[Case], one: str, other: str) -> Pair:
    leads = np.array([_lead(case, one, other) for case in cases])
    signed = np.sign(leads[leads != 0]) * scipy.stats.rankdata(abs(leads[leads != 0]))
    wins, ties, losses = (int(each.sum()) for each in (leads > 0, leads == 0, leads < 0))
    if len(signed) < 2:
        p_value = 1.0
    elif len(signed) <= MOST_PERMUTED:
        p_value = _permuted([signed], lambda ranks, axis: abs(ranks.sum(axis)))
    else:
        p_value = float(scipy.stats.wilcoxon(signed).pvalue)
    effect = float(signed.sum() / (abs(signed).sum() or 1))
    return Pair(one, other, wins, ties, losses, p_value, effect)


def _lead(case: Case, one: str, other: str) -> float:
    """How much less regret `one` has than `other`, as a share of the best known Z.

    A share keeps large instances from outweighing small ones.
    """
    ours, theirs = (case.runs[name].regret for name in (one, other))
    ours, theirs = (math.inf if each is None else settled(each) for each in (ours, theirs))
    if ours == theirs:
        return 0.0
    lead, best = theirs - ours, case.best_known
    return round(lead / abs(best), 12) if best else math.copysign(math.inf, lead)


def with_permuted_friedman(sample: Sample) -> Ranking:
    ranking = sample.ranking
    if not ranking.friedman.statistic or ranking.instances > MOST_PERMUTED:
        return ranking
    names, is_timed = ranking.algorithms, sample.config["rank_ties"] == "time"
    blocks = ([case.runs[name] for name in names] for case in sample.finished(names).cases)
    ranks = np.array([ranks_on(block, is_timed) for block in blocks])

    def spread(*columns: Any, axis: int) -> Any:
        """The sum of squared rank sums, with which Friedman's statistic rises."""
        return sum(column.sum(axis) ** 2 for column in columns)

    test = Significance(_permuted(ranks.T, spread), ranking.friedman.statistic, "by permutation")
    return replace(ranking, friedman=test)


def _permuted(samples: Any, statistic: Any) -> float:
    test = scipy.stats.permutation_test(
        samples,
        statistic,
        permutation_type="samples",
        vectorized=True,
        n_resamples=RESAMPLES,
        batch=4096,
        alternative="greater",
        rng=0,
    )
    return float(test.pvalue)
