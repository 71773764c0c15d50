import sys

import pytest

import minregret
from minregret.benchmark import classics


def test_a_plain_program_that_contradicts_the_own_method_stops_it(monkeypatch, capsys):
    monkeypatch.setattr(sys, "argv", ["classics", "assignment-r1"])
    classics.main()
    assert "`assignment`" in capsys.readouterr().out

    without_regret = minregret.assignment([[1, 5], [5, 1]], [[2, 6], [6, 2]])
    monkeypatch.setattr(classics, "as_program", lambda _: without_regret)
    with pytest.raises(SystemExit, match="contradict each other on assignment-r1"):
        classics.main()
