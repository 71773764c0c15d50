"""The row of an adversary that replaces covering columns, against enumeration."""

import itertools
import multiprocessing

import numpy as np
import pytest
from enumeration import COSTS, check_result, draw_intervals, optima
from scipy import sparse

from minregret import BinaryProgram, solve
from minregret.engine import deepening
from minregret.kinds.program.master.replacements import Replacements, replacements_for
from minregret.kinds.program.structure import detect
from minregret.uncertainty.intervals import Intervals


def covering(seed, others, size=11, rows=8):
    """And its solutions. The other rows have a few entries of either sign, and either limit."""
    rng = np.random.default_rng(seed)
    cover = (rng.random((rows, size)) < 0.3) | np.eye(size, dtype=bool)[
        rng.integers(size, size=rows)
    ]
    weights = rng.integers(-3, 4, (others, size)) * (rng.random((others, size)) < 0.25)
    points = np.array(list(itertools.product((0, 1), repeat=size)))
    points = points[(points @ cover.T > 0).all(axis=1)]
    sums, has_upper = weights @ rng.choice(points), rng.random(others) < 0.5
    least, most = np.where(has_upper, -np.inf, sums), np.where(has_upper, sums, np.inf)
    if seed % 2:
        lower, upper = draw_intervals(rng, size, COSTS[seed // 2 % len(COSTS)])
    else:  # wide enough for replacements to pay
        lower = rng.integers(0, 10, size) * 1.0
        upper = lower + rng.integers(0, 60, size)
    problem = BinaryProgram(
        uncertainty=Intervals(lower, upper),
        matrix=sparse.csr_array(np.vstack([cover, weights]) * 1.0),
        row_lower=np.append(np.ones(rows), least),
        row_upper=np.append(np.full(rows, np.inf), most),
    )
    activities = points @ weights.T
    return problem, points[((least <= activities) & (activities <= most)).all(axis=1)]


@pytest.mark.parametrize("others", [0, 1, 3])
def test_a_row_holds_at_every_solution_and_is_tight_at_its_own(others):
    rng, stronger = np.random.default_rng(0), 0
    for seed in range(4 * len(COSTS)):
        problem, points = covering(seed, others)
        replacements, least = replacements_for(detect(problem)), optima(problem, points)
        width, slack = problem.upper - problem.lower, 1e-12 * abs(problem.upper).max()
        small = points[np.argsort(points.sum(axis=1), kind="stable")[:10]]
        for adversary in np.vstack([small, rng.permutation(points)[:10]]) > 0:
            for x in (rng.random(problem.size) ** 4, rng.choice(points) * 1.0):
                slopes = replacements.slopes(adversary, x, rng.random(problem.size))
                assert (problem.lower[adversary].sum() + points @ slopes >= least - slack).all()
            assert slopes @ x <= width * adversary @ x + slack
            stronger += (slopes[~adversary] > 0).any()
    assert stronger > 50


@pytest.mark.usefixtures("without_enumeration")
@pytest.mark.parametrize("threads", [1, 2])
def test_exact_proves_the_enumerated_optimum_with_them(threads, monkeypatch):
    stronger, slopes_of = multiprocessing.RawValue("i"), Replacements.slopes  # the solver is forked

    def counting(replacements, adversary, *guides):
        slopes = slopes_of(replacements, adversary, *guides)
        stronger.value += bool(slopes[~adversary].any())
        return slopes

    monkeypatch.setattr(Replacements, "slopes", counting)
    monkeypatch.setattr(deepening, "WORK_BETWEEN_OFFERS", 1)
    monkeypatch.setattr(deepening, "START_COSTS", 0)
    for seed in range(12):
        problem, points = covering(seed, others=seed % 3, size=12, rows=12)
        regrets = points @ problem.upper - optima(problem, points)
        regrets = dict(zip(map(tuple, points), regrets, strict=True))
        check_result(problem, regrets, solve(problem, threads=threads), optimal=True)
    assert stronger.value > 5
