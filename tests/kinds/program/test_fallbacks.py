"""The row of an adversary with fallbacks lies between each solution's optimum and row (4.1)."""

import itertools
import multiprocessing

import numpy as np
import pytest
from enumeration import COSTS, check_result, draw_intervals, optima
from scipy import sparse

from minregret import BinaryProgram, solve
from minregret.engine import deepening
from minregret.kinds.program.master.fallbacks import Fallbacks, fallbacks_for, slopes_with
from minregret.kinds.program.structure import Pattern, detect
from minregret.uncertainty.intervals import stated


def assignment(seed, sizes, capacities):
    """And its solutions. Columns and rows are shuffled, and capacities overlap."""
    rng = np.random.default_rng(seed)
    group = rng.permutation(np.repeat(np.arange(len(sizes)), sizes))
    groups, size = group == np.arange(len(sizes))[:, None], len(group)
    points = np.eye(size, dtype=int)[list(itertools.product(*map(np.flatnonzero, groups)))].sum(1)
    weights = rng.integers(2, 12, (capacities, size)) * (rng.random((capacities, size)) < 0.6)
    weights[:, 0] += 2
    limits = weights @ rng.choice(points) + rng.integers(0, 8, capacities)
    units = rng.choice([1, 1, -1, 10], capacities)  # rows of tenths, and negated ones
    sides = np.sort([-np.inf / units, limits / units], axis=0)
    order, ones = rng.permutation(len(sizes) + capacities), np.ones(len(sizes))
    lower, upper = draw_intervals(rng, size, COSTS[seed % len(COSTS)])
    problem = BinaryProgram(
        uncertainty=stated("max" if seed % 2 else "min", lower, upper)["uncertainty"],
        matrix=sparse.csr_array(np.vstack([groups, weights / units[:, None]])[order]),
        row_lower=np.append(ones, sides[0])[order],
        row_upper=np.append(ones, sides[1])[order],
    )
    assert detect(problem).pattern is Pattern.ASSIGNMENT
    return problem, points[(points @ weights.T <= limits).all(axis=1)]


@pytest.mark.parametrize("capacities", [0, 1, 3])
def test_a_row_holds_at_every_solution_whatever_its_adversary(capacities):
    rng, stronger = np.random.default_rng(0), 0
    for seed in range(2 * len(COSTS)):
        problem, points = assignment(seed, [1, 2, 3, 3, 4], capacities)
        fallbacks, least = fallbacks_for(detect(problem)), optima(problem, points)
        for adversary in rng.permutation(points)[:20] > 0:
            slopes = fallbacks.slopes(adversary, rng.random(problem.size))
            plain = (problem.upper - problem.lower) * adversary
            row = problem.lower[adversary].sum() + points @ slopes
            assert (row >= least - 1e-12 * abs(problem.upper).max()).all()
            assert (slopes <= plain).all()
            stronger += (slopes < plain).any()
    assert stronger > 100


@pytest.mark.usefixtures("without_enumeration")
@pytest.mark.parametrize("threads", [1, 2])
def test_exact_proves_the_enumerated_optimum_with_them(threads, monkeypatch):
    stronger, moves_of = multiprocessing.RawValue("i"), Fallbacks.moves  # the solver is forked

    def counting(fallbacks, adversary, x):
        moves, program = moves_of(fallbacks, adversary, x), fallbacks._program
        slopes = slopes_with(program, adversary, moves)
        stronger.value += bool((slopes < (program.upper - program.lower) * adversary).any())
        return moves

    monkeypatch.setattr(Fallbacks, "moves", counting)
    monkeypatch.setattr(deepening, "WORK_BETWEEN_OFFERS", 1)
    monkeypatch.setattr(deepening, "START_COSTS", 0)
    for seed in (0, 4, 5, 6, 8):
        problem, points = assignment(seed, [1, 2, 3, 3, 3, 3, 4], 3)
        regrets = dict(
            zip(map(tuple, points), points @ problem.upper - optima(problem, points), strict=True)
        )
        stronger.value = 0
        check_result(problem, regrets, solve(problem, threads=threads), optimal=True)
        assert stronger.value > 0
