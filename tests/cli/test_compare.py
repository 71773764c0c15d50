import sys

import pytest

import minregret
from minregret import api, registry


def algorithms_of(ran):
    return [result["algorithm"] for result in ran.json["results"]]


def test_each_row_is_that_algorithms_result(run):
    rows = [
        line.split() for line in run("compare network.csv --algorithms au,exact").out.split("\n")
    ]
    tree = minregret.read("network.csv")
    rough, best = (minregret.solve(tree, algorithm).regret for algorithm in ("au", "exact"))
    first, second = (
        next(r for r in rows if r[:2] == start)
        for start in (["au", "feasible"], ["exact", "optimal"])
    )
    assert first[:3] == ["au", "feasible", str(rough)]
    assert float(first[3].rstrip("%")) == pytest.approx(100 * (rough / best - 1), abs=0.005)
    assert second[:5] == ["exact", "optimal", str(best), "0%", str(best)]


def test_all(run):
    ran = run("compare network.csv --algorithms all --set sba_gamma=0.25 --json")
    assert sorted(algorithms_of(ran)) == registry.algorithms("tree")


def test_infeasibility_is_proven_once(run, folder, impossible):
    ran = run(f"compare {impossible} --json")
    assert (ran.code, [result["status"] for result in ran.json["results"]]) == (1, ["infeasible"])


@pytest.mark.parametrize(
    ("mishap", "listed", "failed"),
    [(KeyboardInterrupt, ["am", "au"], []), (minregret.SolverError, ["am", "sba"], ["au"])],
)
def test_a_mishap_keeps_the_other_rows(run, monkeypatch, mishap, listed, failed):
    def solve(problem, algorithm, *limits, solve=api.solve, **options):
        if algorithm == "au":
            raise mishap
        return solve(problem, algorithm, *limits, **options)

    monkeypatch.setattr(api, "solve", solve)
    ran = run("compare network.csv --algorithms am,au,sba --json")
    assert (ran.code, algorithms_of(ran), ran.json["failed"]) == (0, listed, failed)


def test_only_an_algorithm_that_was_not_asked_for_may_refuse(run, monkeypatch):
    def solve(problem, algorithm, *limits, solve=api.solve, **options):
        if algorithm != "am":
            raise minregret.InputError("not for this problem")
        return solve(problem, algorithm, *limits, **options)

    monkeypatch.setattr(api, "solve", solve)
    ran = run("compare network.csv --json")
    assert algorithms_of(ran) == ["am"] and "sba is left out: not for this problem" in ran.err
    assert run("compare network.csv --algorithms am,sba").refused("not for this problem")


def test_the_plot_has_the_studys_colours_and_the_objective(run, folder):
    pytest.importorskip("seaborn")
    from minregret.answers.styles import colour

    (folder / "network.csv").rename(r"$\nonsense$.csv")
    assert run(r"compare $\nonsense$.csv --algorithms am,sba --plot p.svg").code == 0
    picture = (folder / "p.svg").read_text()
    assert all(colour(algorithm).lower() in picture for algorithm in ("am", "sba"))
    assert "Regret (worst-case)" in picture


def test_without_seaborn(run, monkeypatch):
    monkeypatch.setitem(sys.modules, "seaborn", None)
    assert run("compare network.csv --plot p.png").refused("extra [plot]")
    assert run("compare network.csv --algorithms am").code == 0


@pytest.mark.parametrize(
    ("option", "cause"),
    [
        ("--plot p.doc", "must end in"),
        ("--algorithms am,lph", "'lph' is not for"),
        ("--algorithms ,", "at least one"),
        ("--algorithms am,au --set sba_gamma=1", "not a setting of am or au"),
    ],
)
def test_bad_usage(run, option, cause):
    assert run(f"compare network.csv {option}").refused(cause)
