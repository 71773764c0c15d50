"""Whatever columns are replaced, the feasible points are those of exact arithmetic."""

import itertools
import random
from decimal import Decimal

import cvxpy as cp
import numpy as np
import pytest

import minregret

POINTS = list(itertools.product((0, 1), repeat=4))


def draw(seed):
    """Rows over a, b, c, d, a copy t, a large constant k, and a slack s, with the points kept."""
    rng = random.Random(seed)
    unit, large = Decimal(10) ** rng.randint(-3, 0), 10 ** rng.randint(3, 11)
    weights = [rng.randint(1, 9) * unit for _ in range(4)]
    limit, pivot = (
        (rng.randint(3, 20) + Decimal(rng.choice("05")) / 10) * unit,
        rng.choice([1, 3, 7]),
    )
    least = rng.randint(0, 3) * unit
    rows = [
        ([pivot, 0, 0, 0, -pivot, 0, 0], 0, 0),
        ([weights[0] + large, *weights[1:], -large, 1, 0], None, limit + large),
        ([*weights, 0, 1, -pivot], large + least, large + least),
    ]
    kept = {p for p in POINTS if least <= sum(np.multiply(weights, p)) <= limit}
    return rows, large, kept


def from_file(rows, large, folder):
    lines = [
        " + ".join(f"{value} {name}" for value, name in zip(row, "abcdtks", strict=True))
        + f" {'<=' if lower is None else '='} {upper}"
        for row, lower, upper in rows
    ]
    text = "\n".join(
        ["max", "0 a", "st", *lines, "bounds", f"k = {large}", "bin", "a b c d", "end"]
    )
    (folder / "model.lp").write_text(text)
    return minregret.read(folder / "model.lp", intervals=dict.fromkeys("abcd", (1, 2)))


def from_arrays(rows, large, folder):
    matrix, lower, upper = zip(*rows, strict=True)
    bounds = [0, 0, 0, 0, 0, large, 0], [1, 1, 1, 1, None, large, None]
    whole = [1, 1, 1, 1, 0, 0, 0]
    return minregret.from_arrays(
        matrix, lower=0, upper=whole, row_lower=lower, row_upper=upper, bounds=bounds, integer=whole
    )


def from_cvxpy(rows, large, folder):
    x, y = cp.Variable(4, boolean=True), cp.Variable(3, nonneg=True)
    constraints = [y[1] == large]
    for row, lower, upper in rows:
        value = np.array(row[:4], dtype=float) @ x + np.array(row[4:], dtype=float) @ y
        constraints.append(value <= float(upper) if lower is None else value == float(upper))
    return minregret.from_cvxpy(x, constraints, 1, 2)


def feasible(problem):
    return {point for point in POINTS if not problem.violation(np.array(point, dtype=bool))}


@pytest.mark.parametrize("build", [from_file, from_arrays, from_cvxpy])
def test_large_terms_that_cancel(build, tmp_path):
    for seed in range(60):
        rows, large, kept = draw(seed)
        problem = build(rows, large, tmp_path)
        assert (problem.kind, feasible(problem)) == ("program", kept), seed


def read(save, rows, bounds="", objective="a"):
    text = f"max\n {objective}\nst\n {rows}\nbounds\n {bounds}\nbin\n a b c d\nend\n"
    return minregret.read(
        save(text.replace("\nst", " + 0 b + 0 c + 0 d\nst")), "lp", intervals={"a": (1, 2)}
    )


def test_a_program_that_stays_mixed_loses_its_constant_too(save):
    rows = "0.01 a + 0.01 b + k <= 100000000000.015\n y - 3 b <= 0"
    problem = read(save, rows, "k = 100000000000", "a + y")
    assert (problem.kind, feasible(problem)) == ("mixed", {p for p in POINTS if sum(p[:2]) < 2})
    result = minregret.solve(problem)
    assert (result.regret, result.values) == (0, {"y": 3, "k": 10**11})


def test_the_last_bits_of_a_computed_number_make_no_row_infeasible(save):
    rows = f"t - {0.1 * 3} a = 0\n t - 0.3 a = 0\n k + m = 0.3"
    assert feasible(read(save, rows, f"k = 0.1\n m = {0.1 * 3 - 0.1}")) == set(POINTS)


def test_constants_that_break_a_row_by_a_little(save):
    assert not feasible(read(save, "k - m >= 0", "k = 99999999999999\n m = 1e14"))


def test_a_term_survives_between_two_that_cancel(save):
    problem = read(save, "1e13 a + 0.0001 a - 1e13 a + 1e13 + 0.0001 - 1e13 <= 0.00015")
    assert feasible(problem) == {point for point in POINTS if not point[0]}


def test_thirds_leave_a_row_that_a_proof_covers(save, tmp_path):
    problem = read(save, "3 t - a - 2 b = 0", "t <= 0.7", "a + 3 b")
    result = minregret.solve(problem, proof=tmp_path / "proof")
    assert (result.solution, result.values["t"]) == (["b"], pytest.approx(2 / 3))
    assert minregret.verify(problem, tmp_path / "proof").regret == 0
