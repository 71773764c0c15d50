import math

import numpy as np
import pytest
from enumeration import random_program

from minregret import solve
from minregret.engine import deepening
from minregret.kinds.program.master import tree
from minregret.kinds.program.scenario import compiled_solver
from minregret.study.design.generators import shunji


@pytest.mark.parametrize("seed", [seed for seed in range(54) if seed % 6 != 5][::2])
def test_exact_agrees_with_branch_and_cut_in_scip(seed):
    problem = random_program(seed, size=18)
    ours, theirs = solve(problem, "exact"), solve(problem, "bc")
    assert ours.status == theirs.status == "optimal"
    assert ours.regret == pytest.approx(theirs.regret, rel=1e-7, abs=0)


@pytest.mark.parametrize("seed", range(4))
def test_every_bound_on_the_way_is_valid_with_a_tiny_pool_and_many_passes(seed, monkeypatch):
    problem = shunji(25, 40, 0.15, 0.9, np.random.default_rng(seed))
    optimum = solve(problem, "bc").regret
    monkeypatch.setattr(tree, "POOL_SIZE", 4)
    monkeypatch.setattr(compiled_solver, "PLUNGE_WORK", -math.inf)
    monkeypatch.setattr(deepening, "FIRST_STEP", 0.01)
    bounds = []
    result = solve(problem, progress=lambda _, regret, bound: bounds.append((bound, regret)))
    assert (result.status, result.regret) == ("optimal", optimum)
    assert all(bound <= optimum <= (regret or math.inf) for bound, regret in bounds)
