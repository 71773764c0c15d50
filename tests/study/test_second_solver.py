"""The audit's second solvers, against enumeration."""

import numpy as np
import pytest
from enumeration import all_regrets, random_program, random_tree

from minregret import registry
from minregret.core.limits import Deadline

CASES = {
    "program": (random_program, "regret"),
    "induced": (random_tree, "regret"),
    "worst-case": (lambda seed: random_tree(seed, objective="worst-case"), "worst_case"),
}


@pytest.mark.parametrize("seed", range(18))
@pytest.mark.parametrize("case", CASES)
def test_the_bounds_meet_at_the_regret_and_hold_at_a_limit(case, seed):
    make, name = CASES[case]
    problem = make(seed)
    bounds = getattr(registry.KINDS[problem.kind].second_opinion, name)
    for point, regret in list(all_regrets(problem).items())[:3]:
        solution = np.array(point, dtype=bool)
        assert bounds(problem, solution, Deadline()) == pytest.approx((regret, regret), abs=1e-5)
        low, high = bounds(problem, solution, Deadline.after(0))
        assert low - 1e-5 <= regret <= high + 1e-5
