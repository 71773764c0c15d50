import sys

import numpy as np

from minregret.benchmark import grid, scenarios
from minregret.study.design.generators import shunji


def test_proofs_are_counted_for_each_row(monkeypatch, capsys):
    monkeypatch.setattr(sys, "argv", ["grid", "random-n100-d0.25-b0.3-r[12]"])
    grid.main()
    lines = capsys.readouterr().out.splitlines()
    assert all(line.endswith("induced objective") for line in lines)
    rows = [line.partition(",")[0] for line in lines]
    assert rows == ["random-n100-d0.25-b0.3: 2 of 2 proven", "all: 2 of 2 proven"]


def test_scip_confirms_the_oracle_on_every_scenario():
    problem = shunji(20, 40, 0.15, 0.6, np.random.default_rng(0))
    assert scenarios.race(problem, patience=float("inf"))[2] == 11
    assert scenarios.race(problem, patience=float("inf"), count=3)[2] == 3
