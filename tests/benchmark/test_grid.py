import sys

from minregret.benchmark import grid


def test_proofs_are_counted_for_each_row(monkeypatch, capsys):
    monkeypatch.setattr(sys, "argv", ["grid", "random-n100-d0.25-b0.3-r[12]"])
    grid.main()
    lines = capsys.readouterr().out.splitlines()
    assert all(line.endswith("induced objective") for line in lines)
    rows = [line.partition(",")[0] for line in lines]
    assert rows == ["random-n100-d0.25-b0.3: 2 of 2 proven", "all: 2 of 2 proven"]
