from fractions import Fraction

import numpy as np
import pytest
from scipy import sparse

from minregret.solvers.duality import dual_bound
from minregret.solvers.model import LinearModel

exactly = np.vectorize(Fraction, otypes=[object])


def exact_bound(model, duals):
    sides = np.where(duals > 0, model.row_lower, model.row_upper)
    duals = exactly(np.where(np.isfinite(sides), duals, 0.0))
    reduced = exactly(model.cost) - duals @ exactly(model.matrix.toarray())
    least = np.minimum(reduced * exactly(model.lower), reduced * exactly(model.upper))
    sides = exactly(np.where(np.isfinite(sides), sides, 0.0))
    return Fraction(model.offset) + duals @ sides + least.sum()


@pytest.mark.parametrize("seed", range(40))
def test_rounding_never_lifts_the_bound_above_its_exact_value(seed):
    rng = np.random.default_rng(seed)
    scale, reach = 10.0 ** rng.integers(0, 10), 10.0 ** rng.integers(0, 7)
    matrix, duals = rng.normal(size=(12, 15)), scale * rng.normal(size=12)
    model = LinearModel(
        cost=duals @ matrix + rng.normal(size=15) * rng.integers(0, 2, 15),  # some cancel to noise
        matrix=sparse.csr_array(matrix),
        row_lower=np.where(rng.random(12) < 0.1, -np.inf, -rng.random(12)),
        row_upper=rng.random(12),
        lower=-reach * rng.random(15),
        upper=reach * rng.random(15),
        integer=np.zeros(15, dtype=bool),
        offset=scale * rng.normal(),
    )
    bound, exact = dual_bound(model, duals)[0], exact_bound(model, duals)
    assert exact - 1e-11 * scale * reach <= Fraction(bound) <= exact


def test_the_allowance_grows_with_the_length_of_a_column():
    rows, one = 20_000, np.ones(1)
    model = LinearModel(
        cost=one,
        matrix=sparse.csr_array(np.ones((rows, 1))),
        row_lower=np.ones(rows),
        row_upper=np.full(rows, np.inf),
        lower=0 * one,
        upper=one,
        integer=one < 0,
    )
    assert dual_bound(model, np.full(rows, 100_000.1))[0] <= 1
