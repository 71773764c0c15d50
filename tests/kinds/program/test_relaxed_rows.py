"""The rows that cut LPH's fractional points hold at every 0-1 point, against HiGHS."""

import math

import numpy as np
import pytest
from enumeration import random_program
from scipy import optimize

from minregret.core.scaling import normalise
from minregret.kinds.program.master.compiled import RelaxedMaster
from minregret.kinds.program.structure import detect


def master_of(seed):
    master, rows = RelaxedMaster(detect(normalise(random_program(seed, size=18))[0])), []
    master.bound_theta = lambda slopes, side: rows.append((slopes, side))
    return master, rows


def relaxed_value(master, x):
    program = master.program
    rows = optimize.LinearConstraint(program.matrix, program.row_lower, program.row_upper)
    return optimize.milp(program.lower + master.width * x, constraints=rows, bounds=(0, 1)).fun


@pytest.mark.parametrize("seed", range(0, 54, 7))
def test_a_row_is_tight_at_its_own_point_and_valid_at_others(seed):
    (master, rows), rng = master_of(seed), np.random.default_rng(seed)
    slack = 1e-7 * abs(master.program.upper).max()
    for _ in range(4):
        x, corner = rng.random(master.columns.sum()), rng.random(len(master.columns)) < 0.5
        value = relaxed_value(master, master.expanded(x))
        assert master.fractional_point(np.append(x, math.inf))
        assert rows[-1][1] + rows[-1][0] @ master.expanded(x) == pytest.approx(value, abs=slack)
        assert not master.fractional_point(np.append(x, value / master.unit))
        value = relaxed_value(master, corner)
        assert all(side + slopes @ corner >= value - slack for slopes, side in rows)


@pytest.mark.parametrize("value", [0.0, math.nan])
def test_a_point_that_is_no_cover_gives_no_row(value):
    master, rows = master_of(0)
    master._quick_lp.relaxed_optimum = lambda costs: np.full(len(costs), value)
    assert not master.fractional_point(np.append(np.zeros(master.columns.sum()), math.inf))
    assert not rows
