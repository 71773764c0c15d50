import numba
import numpy as np

from minregret.engine.kernels.covers import LARGEST_SIDE, lifted_cover


@numba.njit
def separate(*arguments):
    return lifted_cover(*arguments)


def test_every_cut_is_violated_and_keeps_every_packing():
    rng, size, cuts = np.random.default_rng(0), 10, 0
    points = (np.arange(2**size)[:, None] >> np.arange(size)) & 1
    for _ in range(3000):
        weights = rng.integers(1, rng.choice([4, 30]), size).astype(float)
        x = rng.choice([0, 0, 1, 1, 0.2, 0.5, 0.9], size)
        capacity = np.ceil(weights @ x)
        scratch = np.zeros(size, dtype=np.int64), np.zeros(LARGEST_SIDE + 2)
        cut = np.zeros(size)
        side = separate(np.arange(size), weights, capacity, x, *scratch, cut)
        if side >= 0:
            cuts += 1
            assert cut @ x > side
            assert (points @ cut)[points @ weights <= capacity].max() <= side
    assert cuts > 300
