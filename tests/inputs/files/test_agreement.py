"""A model that may have lost its sense is refused, and a coefficient out of place is named."""

import itertools

import numpy as np
import pytest

import minregret

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

PROFITS = {"x2": (3, 9), "x3": (4, 6), "x4": (20, 30)}


@pytest.fixture
def read(save):
    def with_costs(costs, intervals=PROFITS, head="", row=("L", (4, 3, 5), 8), **options):
        kind, weights, side = row
        columns = enumerate(zip(costs, weights, strict=True), 2)
        lines = ["NAME", head, "ROWS", " N obj", f" {kind} row", "COLUMNS", " M 'MARKER' 'INTORG'"]
        lines += [f" x{j} obj {cost} row {weight}" for j, (cost, weight) in columns]
        text = "\n".join([*lines, "RHS", f" rhs row {side}", "ENDATA"])
        return minregret.read(save(text), "mps", intervals=intervals, **options)

    return with_costs


@pytest.mark.parametrize(
    ("costs", "cause"),
    [
        ((-6, -5, -25), "opposite signs"),
        ((6, 5, 25), "doing nothing"),
        ((0, 0, 0), "doing nothing"),
    ],
)
def test_a_lost_maximisation(read, costs, cause):
    with pytest.raises(minregret.InputError, match=f"{cause}.*--sense max"):
        read(costs)
    assert minregret.solve(read(costs, sense="max")).solution == ["x3", "x4"]


def test_negated_costs_under_a_stated_sense(read):
    with pytest.raises(minregret.InputError, match=r"opposite signs.*--sense max"):
        read((-6, -5, -25), head="OBJSENSE MIN")
    with pytest.warns(UserWarning, match="signs are opposite"):
        assert read((-6, -5, -25), sense="min").sense == "min"


@pytest.mark.parametrize(
    "how", [{"sense": "min"}, {"head": "OBJSENSE MIN"}, {"head": "*SENSE:Minimize"}]
)
def test_doing_nothing_may_be_meant(read, how):
    assert minregret.solve(read((6, 5, 25), **how)).solution == []


def test_a_file_is_refused_just_where_doing_nothing_is_always_best(read):
    rng, points = np.random.default_rng(0), np.array(list(itertools.product((0, 1), repeat=3)))
    refusals = 0
    for _ in range(150):
        lower, weights, side = rng.integers(-3, 9, 3), rng.integers(-4, 5, 3), rng.integers(-1, 3)
        intervals = {f"x{j}": (low, low + 4) for j, low in enumerate(lower, 2)}
        is_idle = side >= 0 and (points[points @ weights <= side] @ lower).min() == 0
        try:
            read(lower + 1, intervals, row=("L", weights, side))
            assert not is_idle
        except minregret.InputError as error:
            assert is_idle and "doing nothing" in error.cause
            refusals += lower.min() < 0
    assert refusals > 5


@pytest.mark.parametrize("sign", [1, -1])
def test_unlisted_costs_follow_the_listed_ones(read, sign):
    costs = sign * np.array([6, 5, 25])
    assert read(costs, {"x2": (3, 9)}, sense="max").lower.tolist() == [3, 5, 25]
    with pytest.raises(minregret.InputError, match="do not show whether"):
        read(costs, {"x2": (-7, 9)}, sense="max")


@pytest.mark.parametrize(
    ("costs", "message"),
    [
        ((6000, 5000, 25000), r"3 of 3 .*'x2' has 6000 and \[3, 9\].*another unit, 0.001 times"),
        ((5, 25, 7), r"2 of 3 .*'x3' has 25 .*'x4' has 7 .*shifted by one"),
    ],
)
def test_a_coefficient_outside_its_interval(read, costs, message):
    with pytest.warns(UserWarning, match=message) as warned:
        read(costs, head="OBJSENSE MAX")
    assert len(warned) == 1


def test_a_coefficient_that_its_writer_rounded(read):
    assert read((0.333333333333, 5, 25), {"x2": (1 / 3, 1)}, "OBJSENSE MAX").sense == "max"


def test_an_objective_that_a_row_defines(save):
    text = "min\n z\nst\n z - 6 a - 5 b = 0\n a + b >= 1\nbin\n a b\nend\n"
    with pytest.raises(
        minregret.InputError, match="'z' the sum of these same costs, so they count"
    ):
        minregret.read(save(text), "lp", intervals={"a": (3, 9), "b": (4, 6)})
    with pytest.warns(UserWarning, match="If the rows make 'z' the sum"):
        minregret.read(save(text), "lp", intervals={"a": (30, 90), "b": (40, 60)})


def test_opposite_signs_within_intervals_that_hold_zero(read):
    intervals = {"x2": (-7, 19), "x3": (-5, 15), "x4": (-30, 80)}
    with pytest.raises(minregret.InputError, match=r"opposite signs.*--sense max"):
        read((-6, -5, -25), intervals)
    assert read((6, 5, 25), intervals).sense == "min"
