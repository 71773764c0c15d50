from dataclasses import replace

import numpy as np
import pytest
from enumeration import feasible_points, program_regrets, random_program
from scipy import sparse

from minregret.kinds.program.structure import Pattern, detect, dominated_columns

KINDS = ["COVERING", "COVERING", "KNAPSACK", "MULTI_KNAPSACK", "ASSIGNMENT", "GENERAL"]


def as_inequalities(problem):
    """Ax ≤ b, as a modelling tool or a bip file would state it."""
    sides = np.append(problem.row_upper, -problem.row_lower)
    rows = np.flatnonzero(np.isfinite(sides))
    matrix = sparse.vstack([problem.matrix, -problem.matrix], "csr")[rows]
    return replace(problem, matrix=matrix, row_lower=sides[rows] - np.inf, row_upper=sides[rows])


@pytest.mark.parametrize("seed", range(18))
@pytest.mark.parametrize("rewrite", [lambda problem: problem, as_inequalities])
def test_structure_is_found_however_the_rows_are_written(seed, rewrite):
    problem = random_program(seed)
    structure = detect(rewrite(problem))
    assert structure.pattern is Pattern[KINDS[seed % 6]]
    assert np.array_equal(feasible_points(structure.program), feasible_points(problem))


def test_dominated_columns_are_in_no_optimum_and_the_optimum_stays():
    dropped = 0
    for seed in range(0, 360, 6):
        problem = random_program(seed, size=8)
        dominated = dominated_columns(problem.matrix, problem.lower, problem.upper)
        regrets = program_regrets(problem)
        without = min(z for x, z in regrets.items() if not (x & dominated).any())
        assert without == pytest.approx(min(regrets.values()), rel=1e-12, abs=0)
        dropped += dominated.sum()
    assert dropped > 30
