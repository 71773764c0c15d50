"""The tabu search's answers are feasible and honestly labelled, and no optimum depends on them."""

import itertools
import math

import numpy as np
import pytest
from enumeration import check_result, optima
from scipy import sparse

from minregret import BinaryProgram, solve
from minregret.core.limits import Deadline
from minregret.core.oracle import Answer, Request
from minregret.kinds.program.scenario.assignment import AssignmentSolver
from minregret.kinds.program.scenario.kernels import solver_for
from minregret.kinds.program.structure import detect
from minregret.uncertainty.intervals import Intervals


def assignment(seed, jobs=7, agents=3):
    """And its solutions. Some pairs are missing, and some seeds have tenths or negative costs."""
    rng = np.random.default_rng(seed)
    job, agent = np.divmod(rng.permutation(jobs * agents)[2:], agents)
    groups = job == np.arange(jobs)[:, None]
    points = np.eye(len(job), dtype=int)[list(itertools.product(*map(np.flatnonzero, groups)))]
    points, weights = points.sum(1), rng.integers(2, 12, len(job)) * (agent == np.c_[:agents])
    limits, unit = weights @ rng.choice(points) + 3, 10 if seed % 3 == 0 else 1
    lower = rng.integers(0, 30, len(job)) - 15.0 * (seed % 2)
    problem = BinaryProgram(
        uncertainty=Intervals(lower, lower + rng.integers(0, 20, len(job))),
        matrix=sparse.csr_array(np.vstack([groups, weights / unit])),
        row_lower=np.append(np.ones(jobs), np.full(agents, -np.inf)),
        row_upper=np.append(np.ones(jobs), limits / unit),
    )
    return problem, points[(points @ weights.T <= limits).all(axis=1)]


def test_from_the_dearest_assignment_it_mostly_finds_the_cheapest_and_claims_no_proof():
    hits = 0
    for seed in range(20):
        problem, points = assignment(seed)
        solver, values = solver_for(detect(problem)), points @ problem.lower
        assert isinstance(solver, AssignmentSolver)
        start = Answer(points[values.argmax()] > 0, values.max())
        answer = solver.improve(Request(problem.lower, Deadline(), math.inf), start)
        assert (points == answer.solution).all(axis=1).any()
        assert answer.bound <= values.min() <= answer.value == problem.lower @ answer.solution
        hits += answer.value == values.min()
        proof = solver.improve(Request(problem.lower, Deadline()), start)
        assert (proof.value, proof.proven) == (values.min(), True)
    assert hits >= 16


@pytest.mark.parametrize("threads", [1, 2])
def test_exact_proves_the_enumerated_optimum(threads):
    for seed in range(6):
        problem, points = assignment(seed)
        least = optima(problem, points)
        regrets = dict(zip(map(tuple, points), points @ problem.upper - least, strict=True))
        check_result(problem, regrets, solve(problem, threads=threads), optimal=True)
