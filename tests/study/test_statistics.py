"""p-values against textbook formulas, worked out here without SciPy or scikit-posthocs."""

import math
from itertools import permutations
from statistics import NormalDist

import numpy as np
import pytest
import scipy
from study.made_up import CONFIG, dataset, run, without_result

from minregret.study.analysis.marks import Mark
from minregret.study.analysis.outcomes import cases_of
from minregret.study.analysis.statistics import normality, rank, signed_rank, trend
from minregret.study.design.families import ORLIB
from minregret.study.tables.significance import of_tests
from minregret.study.tables.thesis import thesis_table

HEURISTICS = ("sba", "lph", "fo-sba", "fo-lr")
REGRETS = [  # and their ranks
    (12, 20, 10, 11),  # 3    4    1    2
    (10, 15, 10, 12),  # 1.5  4    1.5  3
    (14, 13, 10, 12),  # 4    3    1    2
    (11, None, 10, 11),  # 2.5  4    1    2.5
    (12, 19, 11, 10),  # 3    4    2    1
]
RANK_SUMS = {"sba": 14, "lph": 19, "fo-sba": 6.5, "fo-lr": 10.5}


def runs_of(regrets):
    return [
        run(name, f"i{number}", regret, seconds=4 - HEURISTICS.index(name))
        for number, row in enumerate(regrets)
        for name, regret in zip(HEURISTICS, row, strict=False)
    ]


def ranking_of(runs, **settings):
    return rank(cases_of(dataset(runs), ORLIB), HEURISTICS, CONFIG | settings)


def nemenyi_by_integration(difference, count=4, instances=5):
    """The chance that the range of `count` standard normal values exceeds q."""
    q, normal, step = (
        difference / math.sqrt(count * (count + 1) / 12 / instances),
        NormalDist(),
        0.01,
    )
    points = (step * index for index in range(-800, 800))
    inside = (normal.pdf(z) * (normal.cdf(z + q) - normal.cdf(z)) ** (count - 1) for z in points)
    return 1 - count * step * sum(inside)


def test_mean_ranks_and_friedman_with_ties_and_a_run_without_a_solution():
    ranking = ranking_of(runs_of(REGRETS))
    assert ranking.mean_ranks == pytest.approx({name: s / 5 for name, s in RANK_SUMS.items()})
    # 12 / (5·4·5) · 709.5 - 3·5·5, over the correction 1 - 2·6 / (5·4·15) for two tied pairs
    statistic = 10.14 / 0.96
    tail = math.erfc(math.sqrt(statistic / 2))  # χ² with three degrees of freedom
    tail += math.sqrt(2 * statistic / math.pi) * math.exp(-statistic / 2)
    assert ranking.friedman.statistic == pytest.approx(statistic)
    assert ranking.friedman.p_value == pytest.approx(tail)


def test_every_cell_of_table_6_7():
    table = thesis_table(dataset(runs_of(REGRETS)), 7)
    for position, row in enumerate(table.rows, start=1):
        differences = [abs(RANK_SUMS[HEURISTICS[position]] - RANK_SUMS[h]) / 5 for h in HEURISTICS]
        expected = [f"{nemenyi_by_integration(d):.3f}" for d in differences[:position]]
        assert [str(cell) for cell in row.cells[:3]] == expected + ["-"] * (3 - position)


def test_the_critical_difference_is_that_of_demsar():
    expected = 2.569 * math.sqrt(4 * 5 / (6 * 5))  # his Table 5(a), four algorithms
    assert ranking_of(runs_of(REGRETS)).critical_difference(0.05) == pytest.approx(expected, 1e-3)


def test_shapiro_wilk_on_three_values_has_a_closed_form():
    runs = runs_of([(100, 100), (110, 100), (140, 100)])  # SBA deviates by 0, 10 and 40
    w = (40**2 / 2) / (0 + 100 + 1600 - 50**2 / 3)
    p_value = 6 / math.pi * (math.asin(math.sqrt(w)) - math.asin(math.sqrt(0.75)))
    sba, lph, *_ = of_tests(dataset(runs), "tests", ORLIB).rows
    assert [cell.text for cell in sba.cells[:2]] == [f"{w:.3f}", f"{p_value:.3f}"]
    assert lph.cells[1].text == "all equal"


def test_ties_can_be_broken_by_time_but_never_among_failures():
    ranking = ranking_of(runs_of([(5, 5, None, None)]), rank_ties="time")
    assert ranking.mean_ranks == {"sba": 2, "lph": 1, "fo-sba": 3.5, "fo-lr": 3.5}


def test_rounding_noise_does_not_break_a_tie():
    assert ranking_of(runs_of([(0.1 + 0.2, 0.3)])).mean_ranks == {"sba": 1.5, "lph": 1.5}


def test_all_ties_give_p_of_one():
    ranking = ranking_of(runs_of([(7, 7, 7, 7)] * 4))
    assert (ranking.friedman.p_value, ranking.friedman.reason) == (1, "all tie")
    assert {p for row in ranking.nemenyi.values() for p in row.values()} == {1}


def test_too_little_data_gives_a_stated_result():
    two = runs_of(REGRETS[:2])
    assert str(thesis_table(dataset(two), 7).rows[0].cells[0]) == "too few instances"
    assert str(normality(cases_of(dataset(two), ORLIB), "sba")) == "too few instances"
    assert str(ranking_of(runs_of([(1, 2)] * 3)).friedman) == "needs three heuristics"
    assert ranking_of(runs_of([(1,)] * 3)).reason == "too few heuristics"
    assert ranking_of([]).reason == "too few heuristics"


def test_an_unfinished_instance_is_counted_and_marks_the_result():
    first, *rest = runs_of(REGRETS)
    runs = [without_result(first), *rest]
    ranking = ranking_of(runs)
    assert (ranking.instances, ranking.unfinished, ranking.marks) == (4, 1, {Mark.INCOMPLETE})
    assert "4 of 5 instances ranked" in thesis_table(dataset(runs), 7).notes[0]


def test_signed_rank_counts_sign_patterns():
    # Of the 2^6 patterns, two have a rank sum of at most 1 on one side.
    test = signed_rank([1, -2, -3, -4, -5, -math.inf, 0])
    assert (test.p_value, test.statistic) == (pytest.approx(2 * 2 / 64), -19)
    assert signed_rank([3] * 5).p_value == pytest.approx(2 / 32)
    assert (str(signed_rank([0, 0])), str(signed_rank([]))) == (
        "every pair ties",
        "too few instances",
    )


def test_trend_counts_permutations():
    test = trend([1, 2, 3, 4, 5], [9, 7, 4, 2, 1])
    assert (test.p_value, test.statistic) == (pytest.approx(2 / 120), pytest.approx(-1))
    assert str(trend([1, 1, 1], [1, 2, 3])) == "all tie"


def test_a_trend_within_strata_has_the_variance_of_their_permutations():
    levels, values, strata = [1, 2, 2, 3, 1, 2, 3], [1, 5, 2, 5, 70, 80, 90], "aaaabbb"

    def score(each):
        pairs = [(i, j) for i in range(7) for j in range(i) if strata[i] == strata[j]]
        return sum(np.sign((levels[i] - levels[j]) * (each[i] - each[j])) for i, j in pairs)

    scores = [score(a + b) for a in permutations(values[:4]) for b in permutations(values[4:])]
    expected = 2 * scipy.stats.norm.sf((score(values) - 1) / np.std(scores))
    assert trend(levels, values, strata).p_value == pytest.approx(expected)
