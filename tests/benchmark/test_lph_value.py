import csv
from pathlib import Path

import numpy as np
import pytest
from enumeration import program_regrets, random_program
from scipy import sparse

from minregret.benchmark.lph_value import deviations, model_value
from minregret.kinds.program.problem import BinaryProgram
from minregret.study.store.archive import Archive
from minregret.uncertainty.intervals import Intervals

FOLDER = Path(__file__).resolve().parents[2] / "results" / "archive"


@pytest.mark.parametrize("seed", range(6))
def test_the_value_is_never_below_the_regret(seed):
    problem = random_program(seed, size=8)
    for point, regret in list(program_regrets(problem).items())[:5]:
        assert model_value(problem, np.array(point, dtype=bool)) >= regret - 1e-6


def test_a_fractional_adversary_covers_a_triangle_with_halves():
    problem = BinaryProgram(
        uncertainty=Intervals([2, 2, 2], [2, 2, 2]),
        matrix=sparse.csr_array(1 - np.eye(3)),
        row_lower=np.ones(3),
        row_upper=np.full(3, np.inf),
    )
    assert model_value(problem, np.array([True, True, False])) == pytest.approx(4 - 3)


def test_every_archived_solution_is_scored(shared):
    with (FOLDER / "runs.csv").open(encoding="utf-8") as file:
        runs = [(run["family"], run["algorithm"]) for run in csv.DictReader(file)]
    rows = deviations(Archive.whole(FOLDER), shared / "orlib")
    pairs = [pair for row in rows.values() for pair in row]
    assert len(pairs) == runs.count(("orlib", "lph"))
    assert all(by_value >= by_regret - 1e-6 for by_regret, by_value in pairs)
