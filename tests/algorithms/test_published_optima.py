import csv

import pytest

from minregret import BinaryProgram, read, solve
from minregret.inputs.files.orlib import read_orlib

# Beasley's optima of the deterministic problems.
OPTIMA = {
    4: [429, 512, 516, 494, 512, 560, 430, 492, 641, 514],
    5: [253, 302, 226, 242, 211, 213, 293, 288, 279, 265],
    6: [138, 146, 145, 131, 161],
}


@pytest.mark.parametrize("number", OPTIMA)
def test_the_deterministic_optima_of_or_library(shared, number):
    found = []
    for index in range(len(OPTIMA[number])):
        matrix, costs = read_orlib(shared / "orlib" / f"scp{number}{index + 1}.txt")
        found.append(solve(BinaryProgram.covering(matrix, costs, costs), "am").x @ costs)
    assert found == OPTIMA[number]


@pytest.mark.parametrize("algorithm", ["bld", "eb", "bc", "exact"])
@pytest.mark.parametrize("name", ["scp/B40410", "kp/1-60-01-50-10", "gap/a0504010-4"])
def test_published_minmax_regret_optima(shared, name, algorithm):
    with (shared / "benchmarks" / "published.csv").open() as file:
        row = next(r for r in csv.DictReader(file) if f"{r['problem']}/{r['instance']}" == name)
    result = solve(read(shared / "benchmarks" / name, row["problem"]), algorithm)
    assert (result.status, result.regret) == ("optimal", int(row["upper_bound"]))
