"""The audit's second solvers, against enumeration."""

import numpy as np
import pytest
from enumeration import all_regrets, random_program, random_tree

from minregret.limits import Deadline
from minregret.study.audit import second_solver

CASES = {
    "program": (random_program, second_solver.regret),
    "induced": (random_tree, second_solver.regret),
    "worst-case": (
        lambda seed: random_tree(seed, objective="worst-case"),
        second_solver.worst_case,
    ),
}


@pytest.mark.parametrize("seed", range(18))
@pytest.mark.parametrize("case", CASES)
def test_the_bounds_meet_at_the_regret_and_hold_at_a_limit(case, seed):
    make, bounds = CASES[case]
    problem = make(seed)
    for point, regret in list(all_regrets(problem).items())[:3]:
        solution = np.array(point, dtype=bool)
        assert bounds(problem, solution, Deadline()) == pytest.approx((regret, regret), abs=1e-5)
        low, high = bounds(problem, solution, Deadline.after(0))
        assert low - 1e-5 <= regret <= high + 1e-5
