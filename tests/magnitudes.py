"""Small seeded problems whose numbers are of any size from 1e-3 to 1e12."""

from dataclasses import replace

import numpy as np
from enumeration import random_program, random_tree
from other_kinds import MAKERS
from scipy import sparse

from minregret.uncertainty.intervals import Intervals

KINDS = ("program", "rows", "induced", "worst-case", *MAKERS)


def _intervals(rng, size, top, pattern):
    """Costs up to `top`, in cents where that fits: spread out, close together, or one far out."""
    unit = 1e-6 if top < 1 else 0.01 if top <= 1e9 else 1
    steps = int(top / unit)
    lower, width = rng.integers(0, steps // 2 + 1, (2, size))
    if pattern == 1:
        lower, width = steps - rng.integers(0, min(steps, 3000), size), width % 2000
    if pattern == 2:
        lower, width = lower % 100, width % 100
        (lower, width)[rng.integers(2)][rng.integers(size, size=2)] = steps - rng.integers(50)
    if pattern == 3:
        lower, width = (
            rng.integers(0, 4, size) * (steps // 8) + each % 5 for each in (lower, width)
        )
    return (lower * unit).round(6), ((lower + width) * unit).round(6)


def problem_of(kind, exponent, seed):
    rng = np.random.default_rng([seed, exponent + 3])
    if kind in ("program", "rows"):
        problem = random_program(seed, size=12)
    elif kind in MAKERS:
        problem = MAKERS[kind](seed)
    else:
        problem = random_tree(seed, objective=kind, density=0.6)
    if kind == "rows":
        matrix = rng.integers(1, 10 ** max(exponent, 2), (1 + seed % 2, problem.size))
        matrix = matrix * 2.0 ** (6 * min(exponent, 0))
        sides = matrix @ (rng.random(problem.size) < 0.5)
        least = sides * rng.choice([1, 0.9, 0.9], len(sides))
        return replace(problem, matrix=sparse.csr_array(matrix), row_lower=least, row_upper=sides)
    lower, upper = _intervals(rng, problem.size, 10.0**exponent, rng.integers(4))
    if problem.sense == "max" and kind != "mixed":
        lower, upper = -upper, -lower
    if kind == "mixed":
        certain = _intervals(rng, len(problem.certain), 10.0**exponent / 4, rng.integers(4))[0]
        problem = replace(problem, certain=certain)
    return replace(problem, uncertainty=Intervals(lower, upper))


def padded(program, count=5000):
    """A large program with the same regrets: the new variables only cost, and share a loose row."""
    cost = min(abs(program.uncertainty.upper).max(), 1) or 1
    ends = program.uncertainty.lower, program.uncertainty.upper
    return replace(
        program,
        uncertainty=Intervals(*(np.append(each, np.full(count, cost)) for each in ends)),
        matrix=sparse.block_diag([program.matrix, np.ones((1, count))], format="csr"),
        row_lower=np.append(program.row_lower, -np.inf),
        row_upper=np.append(program.row_upper, count // 2),
    )
