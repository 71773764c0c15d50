import csv
from collections import Counter
from pathlib import Path

import numpy as np
import pytest
from enumeration import all_regrets

import minregret
from minregret import InputError, read
from minregret.benchmark import suite
from minregret.benchmark.summary import shifted_geometric_mean
from minregret.benchmark.trials import Log, Trial, run_ours
from minregret.cli import main

KNAPSACK = "4\n9\n3 4 5 2\n2 3 4 1\n6 5 9 7\n"


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "kp").mkdir()
    for name in ("first", "second"):
        (tmp_path / "kp" / name).write_text(KNAPSACK)
    return tmp_path


def publish(folder, first, second):
    """The bounds are given relative to the optimum, which this returns."""
    optimum = int(min(all_regrets(read(folder / "kp" / "first", "kp")).values()))
    rows = [("first", *np.add(first, optimum), 1), ("second", *np.add(second, optimum), 0)]
    lines = ["problem,instance,lower_bound,upper_bound,race"]
    lines += [",".join(map(str, ("kp", *row))) for row in rows]
    (folder / "published.csv").write_text("\n".join(lines))
    return optimum


def test_an_unsolved_run_counts_as_the_limit():
    trials = [Trial("a", "x", 15, 3.0, 5, 5), Trial("b", "x", 15, 1.0, 4, 5)]
    assert shifted_geometric_mean(trials) == pytest.approx((4 * 16) ** 0.5 - 1)


def test_a_closed_instance_is_listed_with_scips_check(folder, capsys):
    optimum = publish(folder, (0, 0), (-1, 1))
    assert main(["benchmark", str(folder), "--improved", str(folder / "new.csv")]) == 0
    assert "improved: 1, of which closed: 1" in capsys.readouterr().out
    (row,) = csv.DictReader((folder / "new.csv").read_text().splitlines())
    assert (row["instance"], row["regret"]) == ("kp/second", str(optimum))
    assert row["regret_by_scip"] == str(optimum)


@pytest.mark.parametrize("bounds", [(1, 1), (-1, -1)])
def test_a_contradicted_bound_fails_the_command(folder, capsys, bounds):
    publish(folder, (0, 0), bounds)
    assert main(["benchmark", str(folder)]) == 1
    assert "contradicted: kp/second" in capsys.readouterr().out


def test_a_log_resumes_and_names_a_damaged_line(folder, capsys):
    publish(folder, (0, 0), (0, 0))
    log = folder / "log.jsonl"
    command = ["benchmark", str(folder), "--log", str(log)]
    main([*command, "--only", "race"])
    capsys.readouterr()
    main(command)
    progress = capsys.readouterr().err
    assert "kp/second" in progress
    assert "kp/first" not in progress
    log.write_text(log.read_text()[:-20])
    assert main(command) == 2
    assert "line 2" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("options", "cause"), [(["--match", "gap/*"], "selected"), (["--only", "open"], "published")]
)
def test_bad_selections_are_named(folder, capsys, options, cause):
    assert main(["benchmark", str(folder), *options]) == 2
    assert cause in capsys.readouterr().err


def test_the_peer_reaches_the_same_optimum(folder, capsys):
    pytest.importorskip("mmrbipy")
    optimum = publish(folder, (0, 0), (0, 0))
    assert main(["benchmark", str(folder), "--only", "race", "--peer"]) == 0
    assert f"mmrbipy {optimum} to {optimum}" in capsys.readouterr().err


def test_a_draw_keeps_each_subfamilys_proportion():
    names = [f"kp/{kind}-{n:02}" for kind, size in (("1", 10), ("2", 30)) for n in range(size)]
    every = [suite.Instance(Path(name)) for name in (*names, "gap/a")]
    draws = [[each.name for each in suite.draw(every, 8, seed)] for seed in range(9)]
    for drawn in draws:
        assert Counter(name[:4] for name in set(drawn)) == {"kp/1": 2, "kp/2": 6, "gap/": 1}
    assert len(set(map(tuple, draws))) > 1
    with pytest.raises(InputError, match="at least 1"):
        suite.draw(every, 0, 0)


def test_a_log_does_not_answer_for_a_file_that_has_changed(tmp_path):
    first, edited = (minregret.selection([1, 2], [upper, 4], 1) for upper in (3, 9))
    log = tmp_path / "log.jsonl"
    ours = Log(log).add(run_ours("items", first, "exact", 60))
    Log(log).add(Trial("items", "other", 60, 1.0, checksum=ours.checksum))
    for solver in ("exact", "other"):
        assert Log(log).get("items", solver, 60, lambda: first) is not None
        assert Log(log).get("items", solver, 60, lambda: edited) is None
