"""More threads give the same optimum. With tiny slices of work they hand nodes over often."""

import math
import os
import signal
import time

import numpy as np
import pytest
from enumeration import all_regrets, check_result, feasible_points, random_program
from scipy import sparse

from minregret import BinaryProgram, InputError, SolverError, solve
from minregret.core.limits import Cores, Deadline
from minregret.engine import deepening
from minregret.engine.branch_and_bound import BranchAndBound
from minregret.engine.deepening import Deepening
from minregret.engine.threads import Threads
from minregret.kinds.program.scenario import compiled_solver, kernels
from minregret.study.design.generators import shunji
from minregret.uncertainty.intervals import stated

pytestmark = pytest.mark.usefixtures("without_enumeration")


@pytest.fixture(autouse=True)
def eager(monkeypatch):
    monkeypatch.setattr(deepening, "WORK_BETWEEN_OFFERS", 1)
    monkeypatch.setattr(deepening, "START_COSTS", 0)
    monkeypatch.setattr(compiled_solver, "PLUNGE_WORK", -math.inf)


class Collector(Deepening):
    cutoff = math.inf

    def integer_point(self, solution):
        self.seen.append(tuple(solution.astype(int)))


@pytest.mark.parametrize("threads", [2, 4])
@pytest.mark.parametrize("seed", range(6))
def test_the_threads_between_them_see_every_solution(seed, threads, monkeypatch):
    kernels.load_kernels()
    problem, handed, hand_over = random_program(seed), [], Threads.hand_over
    monkeypatch.setattr(Threads, "hand_over", lambda *each: handed.append(hand_over(*each)))
    tree = BranchAndBound(problem.model, problem.row_tolerance, np.zeros(0, np.int64), 0)
    tree.set_costs(problem.lower, resolution=1)
    search, none = Collector(tree, Deadline(), integral=True), np.zeros(problem.size, dtype=bool)
    search.seen, search.cores = [], Cores(threads)
    assert search.run_pass(none, none, math.inf, cut_depth=-1) and handed
    assert set(search.seen) == set(map(tuple, feasible_points(problem)))
    assert [search.cores.take() for _ in range(threads)] == [True] * (threads - 1) + [False]


@pytest.mark.parametrize("seed", range(54))
def test_two_threads_prove_the_enumerated_optimum(seed):
    problem = random_program(seed, size=12)
    check_result(problem, all_regrets(problem), solve(problem, threads=2), optimal=True)


@pytest.mark.parametrize("seed", range(4))
def test_they_agree_with_one_thread_on_larger_programs(seed):
    rng = np.random.default_rng(seed)
    weights, profits = rng.integers(1, 60, (3, 24)), rng.integers(20, 60, 24)
    packing = BinaryProgram(
        uncertainty=stated("max", profits, profits + rng.integers(0, 30, 24))["uncertainty"],
        matrix=sparse.csr_array(weights),
        row_lower=np.full(3, -np.inf),
        row_upper=weights.sum(axis=1) // 2,
    )
    for problem in (shunji(60, 90, 0.08, 0.9, rng), packing):
        optimum = solve(problem).regret
        for algorithm, threads in (("exact", 3), ("bc", 2)):
            result = solve(problem, algorithm, threads=threads)
            assert (result.status, result.regret) == ("optimal", optimum)


@pytest.mark.parametrize(
    ("fault", "limits", "status"),
    [
        (lambda: time.sleep(3600), {"time_limit": 1}, "time_limit"),
        (lambda: [b"x" * 2**29, time.sleep(3600)], {"memory_limit": 400}, "memory_limit"),
        (lambda: [os.kill(os.getppid(), signal.SIGINT), time.sleep(3600)], {}, "interrupted"),
        (lambda: 1 / 0, {}, None),
    ],
)
def test_limits_and_faults_in_a_helping_thread(fault, limits, status, monkeypatch):
    problem = shunji(60, 90, 0.08, 0.9, np.random.default_rng(0))
    plain = solve(problem)
    if "memory_limit" in limits:
        limits = {"memory_limit": plain.peak_memory_mb + limits["memory_limit"]}
    monkeypatch.setattr(Deepening, "_help", lambda *_: fault())
    if status is None:
        with pytest.raises(SolverError, match="ZeroDivisionError"):
            solve(problem, threads=2)
        return
    result = solve(problem, threads=2, **limits)
    assert result.status == status and result.lower_bound <= plain.regret


@pytest.mark.parametrize("threads", [0, 1.5, True])
def test_a_bad_number_of_threads_is_refused(threads):
    with pytest.raises(InputError, match="threads must be a whole number"):
        solve(random_program(0), threads=threads)
