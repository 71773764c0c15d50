import csv
import tracemalloc

import numpy as np
import pytest

import minregret
from minregret.inputs.files.orlib import read_orlib

INF = np.inf


@pytest.mark.parametrize(
    ("format", "sense", "lower", "upper", "matrix", "row_lower", "row_upper"),
    [
        ("scp", "min", [1, 2, 3], [2, 5, 3], [[1, 1, 0], [0, 1, 1]], [1, 1], [INF, INF]),
        ("kp", "max", [2, 3, 4], [6, 5, 9], [[3, 4, 5]], [-INF], [8]),
        ("mkp", "max", [2, 3, 4], [6, 5, 9], [[3, 4, 5], [1, 0, 2]], [-INF, -INF], [8, 2]),
        ("bip", "min", [-2, 0.5, 4], [6, 5, 9], [[-3, -4, -5]], [-INF], [-8]),
        (
            "gap",
            "min",
            [1, 2, 3, 4],
            [5, 6, 7, 8],
            [[2, 3, 0, 0], [0, 0, 4, 5], [1, 0, 1, 0], [0, 1, 0, 1]],
            [-INF, -INF, 1, 1],
            [6, 9, 1, 1],
        ),
    ],
)
def test_layout(save, samples, format, sense, lower, upper, matrix, row_lower, row_upper):
    problem = minregret.read(save(samples[format]), format)
    assert problem.sense == sense
    assert [ends.tolist() for ends in (problem.lower, problem.upper)] == [lower, upper]
    assert problem.matrix.toarray().tolist() == matrix
    assert (problem.row_lower.tolist(), problem.row_upper.tolist()) == (row_lower, row_upper)


@pytest.mark.parametrize(
    ("format", "content", "line", "cause"),
    [
        ("kp", "2\n8\n3 4\n2 7\n6 5\n", 4, "'7' is the lower end of variable 1, above"),
        ("kp", "2\n8\n3 4\n2 nan\n6 5\n", 4, "NaN"),
        ("kp", "2\n8\n3 4\n2 3\n6 inf\n", 5, "infinite"),
        ("kp", "2\n8\n3 4\n2 3\n6\n\n", 5, "ends too early, at the upper ends"),
        ("kp", "2\n8\n3 4\n2 3\n6 5\n\n1\n", 7, "left over"),
        ("kp", "2\n8\n3 4,5\n2 3\n6 5\n", 3, "decimal points"),
        ("kp", "2\n8\n3 1_0\n2 3\n6 5\n", 3, "not a number"),
        ("kp", "2.5\n8\n", 1, "whole number"),
        ("scp", "1 2\n1 2\n1 2\n2 1 2\n", 4, "numbers them from 0 to 1"),
        ("bip", "\nbest\n1 1\n1\n2\n1\n1\n", 2, "starts with min or max"),
        ("bip", "MAX\n1 1\n1\n2\nx\n1\n", 5, "not a number"),
    ],
)
def test_faults(refused, format, content, line, cause):
    refused(content, format, line, cause)


@pytest.mark.parametrize(
    ("format", "header", "cause"),
    [
        ("scp", "5 1000000000", "to 10,000,000"),
        ("kp", "1000000000", "to 10,000,000"),
        ("gap", "100000 100000", "to 100"),
        ("mkp", "9000000 9000000", "ends too early"),
    ],
)
def test_a_huge_header_allocates_nothing(refused, format, header, cause):
    refused(header, format, 1, cause)  # imports come first
    tracemalloc.start()
    try:
        refused(header, format, 1, cause)
        assert tracemalloc.get_traced_memory()[1] < 2**20
    finally:
        tracemalloc.stop()


def test_orlib(save, samples):
    matrix, costs = read_orlib(save(samples["orlib"]))
    assert (matrix.toarray().tolist(), costs.tolist()) == ([[1, 1, 0], [0, 1, 1]], [4, 5, 6])


@pytest.fixture(scope="module")
def published(shared):
    with (shared / "benchmarks/published.csv").open() as stream:
        return {(row["problem"], row["instance"]): row for row in csv.DictReader(stream)}


def test_every_public_file_loads_without_a_format(shared, published):
    for format, name in published:
        problem = minregret.read(shared / "benchmarks" / format / name)
        assert problem.sense == ("max" if format.endswith("kp") else "min")
        assert (problem.row_lower == 1).any() == (format in ("scp", "gap"))
        assert (problem.matrix.shape[0] == 1) == (format == "kp")
    assert len(published) == 836


@pytest.mark.parametrize(
    ("format", "name"),
    [
        ("kp", "1-50-01-55-20"),
        ("kp", "1-50-01-45-30"),
        ("gap", "a0504010-1"),
        ("gap", "a0504010-3"),
    ],
)
def test_published_optimum(shared, published, format, name):
    result = minregret.solve(minregret.read(shared / "benchmarks" / format / name), "bc")
    assert result.regret == result.lower_bound == int(published[format, name]["upper_bound"])
