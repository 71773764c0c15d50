"""Our readers of LP and MPS, on seeded mixed models as three tools write them."""

import highspy
import numpy as np
import pulp
import pyscipopt
import pytest

from minregret.inputs.files.models import parse_model

INF = np.inf
BOUNDS = [(0, 1), (0, 1), (0, INF), (-INF, INF), (-INF, 4), (-3, -1), (2, 2), (1, INF), (-INF, -2)]
NAMES = ["x", "e1", "open_3", "y.2", "E", "flow(1,2)", "b", "RHS", "z#4"]


def draw(seed):
    rng = np.random.default_rng(seed)
    columns = [
        (name, *BOUNDS[rng.integers(len(BOUNDS))], rng.random() < 0.5, rng.integers(-8, 9) / 4)
        for name in NAMES
    ]
    matrix = rng.integers(-3, 4, (5, len(NAMES))) * rng.choice([1, 0.5, 1e-5, 1e6], (5, 1))
    matrix[0] = 1
    sides = [(-INF, 7), (-2.5, INF), (3, 3), (-1, 6), (-INF, 0)]
    return columns, list(zip(matrix.tolist(), sides, strict=True)), seed % 2 == 1, seed % 3 * 1.5


def finite(bound):
    return None if abs(bound) == INF else bound


def total(coefficients, variables):
    return sum(float(c) * v for c, v in zip(coefficients, variables, strict=True) if c)


def quiet_highs():
    highs = highspy.Highs()
    highs.silent()
    return highs


def by_highs(path, columns, rows, maximise, offset):
    highs, kinds = quiet_highs(), highspy.HighsVarType
    x = [
        highs.addVariable(low, up, cost, kinds.kInteger if whole else kinds.kContinuous, name)
        for name, low, up, whole, cost in columns
    ]
    for row, sides in rows:
        highs.addRow(*sides, len(x), np.arange(len(x)), np.array(row))
    highs.changeObjectiveOffset(offset)
    highs.changeObjectiveSense(highspy.ObjSense(-1 if maximise else 1))
    highs.writeModel(str(path))


def by_scip(path, columns, rows, maximise, offset):
    model = pyscipopt.Model()
    model.hideOutput()
    x = [model.addVar(n, "CI"[whole], finite(a), finite(b)) for n, a, b, whole, _ in columns]
    for row, (low, up) in rows:
        model.addCons(pyscipopt.ExprCons(total(row, x), finite(low), finite(up)))
    cost = total([column[-1] for column in columns], x) + offset
    model.setObjective(cost, "maximize" if maximise else "minimize")
    model.writeProblem(str(path), verbose=False)


def by_pulp(path, columns, rows, maximise, offset):
    model = pulp.LpProblem("sample", pulp.LpMaximize if maximise else pulp.LpMinimize)
    x = [
        pulp.LpVariable(name, finite(low), finite(up), "Integer" if whole else "Continuous")
        for name, low, up, whole, _ in columns
    ]
    model += total([column[-1] for column in columns], x)
    for row, (low, up) in rows:
        for limit in [total(row, x) >= low] if low > -INF else []:
            model += limit
        for limit in [total(row, x) <= up] if up < INF else []:
            model += limit
    (model.writeLP if path.suffix == ".lp" else model.writeMPS)(str(path))


def one_sided(rows):
    """Writers split a row with two sides, or do not."""
    return {
        tuple(float(f"{sign * number:.9g}") for number in (*row, side))
        for row, sides in rows
        for sign, side in zip((-1, 1), sides, strict=True)
        if abs(side) < INF
    }


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
@pytest.mark.parametrize("format", ["lp", "mps"])
@pytest.mark.parametrize("write", [by_highs, by_scip, by_pulp])
def test_the_model_that_was_written_is_read(tmp_path, write, format):
    for seed in range(12):
        columns, rows, maximise, offset = draw(seed)
        write(path := tmp_path / f"{seed}.{format}", columns, rows, maximise, offset)
        stated = parse_model(path.read_text(), format, path)
        model = stated.model.on(np.array([stated.names.index(name) for name in NAMES]))
        read = zip(NAMES, model.lower, model.upper, model.integer, model.cost, strict=True)
        assert list(read) == columns
        sides = zip(model.row_lower, model.row_upper, strict=True)
        assert one_sided(zip(model.matrix.toarray(), sides, strict=True)) == one_sided(rows)
        assert (stated.sense == "max", model.offset) == (maximise, offset * (write is not by_pulp))


RANGED = """\
NAME ranged
ROWS
 N obj
 L a
 G b
 E c
 E d
COLUMNS
 x obj 1 a 1
 x b 1 c 1
 y d 1
RHS
 ONE a 4 b 1
 ONE c 2 obj -5
{}RANGES
 ONE a -3 c -2
 ONE d 6
{}BOUNDS
 UP ONE x 9
 MI ONE y
{}ENDATA
"""


def test_only_the_first_vector_of_each_section_counts(save):
    highs = quiet_highs()
    highs.readModel(str(path := save(RANGED.format("", "", ""), "first.mps")))
    seconds = " TWO a 8 d 3\n", " TWO a 1 b 2\n", " UP TWO x 3\n UP TWO y 1\n"
    with pytest.warns(UserWarning, match="vector 'ONE', and not 'TWO'") as warned:
        ours, theirs = parse_model(RANGED.format(*seconds), "mps", path).model, highs.getLp()
    assert len(warned) == 3 and ours.offset == theirs.offset_
    assert np.array_equal([ours.lower, ours.upper], [theirs.col_lower_, theirs.col_upper_])
    assert np.array_equal([ours.row_lower, ours.row_upper], [theirs.row_lower_, theirs.row_upper_])
