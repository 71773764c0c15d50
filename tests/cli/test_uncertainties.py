"""Scenarios, budgets, drivers and the criteria, from files."""

import csv
import itertools

import numpy as np
import pytest

import minregret

SCENARIOS = "projects.lp --scenarios futures.csv"
CRITERIA = ["regret", "relative-regret", "minmax"]


def enumerated(folder, criterion):
    profits = np.loadtxt(folder / "futures.csv", delimiter=",", skiprows=1, usecols=(1, 2, 3))
    plans = np.array(list(itertools.product((0, 1), repeat=6)))
    is_feasible = (plans @ [90, 120, 60, 40, 70, 20] <= 230) & (plans @ [1, 1, -1, 0, 0, 0] >= 0)
    earned = plans[is_feasible] @ profits
    best = earned.max(axis=0)
    if criterion == "minmax":
        return earned.min(axis=1).max()
    return ((best - earned) / (best if criterion == "relative-regret" else 1)).max(axis=1).min()


@pytest.mark.parametrize("criterion", CRITERIA)
def test_a_saved_plan_is_evaluated_started_from_and_compared(run, folder, criterion):
    problem, optimum = f"{SCENARIOS} --criterion {criterion}", enumerated(folder, criterion)
    solved = run(f"solve {problem} --json --output plan.csv").json
    assert (solved["status"], solved["criterion"]) == ("optimal", criterion)
    scores = [
        solved["score"],
        solved["score_bound"],
        run(f"evaluate {problem} --solution plan.csv --json").json["score"],
        run(f"solve {problem} --algorithm am --start plan.csv --json").json["score"],
        run(f"compare {problem} --json").json["results"][-1]["score"],
    ]
    assert scores == pytest.approx([optimum] * 5)


@pytest.mark.parametrize("criterion", CRITERIA)
@pytest.mark.parametrize("stop", [{"time_limit": 0.5}, {"gap": 0.2}])
def test_a_stopped_solve_has_true_bounds(criterion, stop):
    rng = np.random.default_rng(3)
    weights, lower = rng.integers(10, 100, 80), rng.integers(50, 100, 80)
    costs = {"lower": lower, "upper": lower + rng.integers(1, 80, 80), "budget": 8, "sense": "max"}
    problem = minregret.from_arrays(weights, row_upper=weights.sum() // 2, **costs)
    result = minregret.solve(problem, criterion=criterion, **stop)
    assert result.gap <= stop.get("gap", 1)
    true = minregret.evaluate(problem, result, criterion=criterion).score
    sign = -1 if criterion == "minmax" else 1
    assert sign * result.score_bound - 1e-9 <= sign * true <= sign * result.score + 1e-9


@pytest.mark.parametrize(
    ("table", "options", "cause"),
    [
        ("variable,a,b\nsolar,1,2\ncoal,3,4\n", "--scenarios", "coal"),
        ("variable,a,b\nsolar,1,\nwind,3,4\n", "--scenarios", "is missing"),
        ("variable,a,a\nsolar,1,2\n", "--scenarios", "twice"),
        ("variable,a,b\nsolar,1,2\nsolar,3,4\n", "--scenarios", "solar"),
        ("variable,lower,upper,nominal\nsolar,1,2,3\n", "--budget 1 --intervals", "outside [1, 2]"),
        ("variable,lower,upper\nsolar,1,2\n", "--budget -1 --intervals", "budget"),
        ("variable,lower,upper\nsolar,1,2\n", "--plan-only promise --intervals", "promise"),
        ("variable,gas\nsolar,1\n", "--drivers", "--intervals"),
        ("variable,gas\nsolar,1\n", "--intervals profits.csv --drivers", "no column"),
    ],
)
def test_a_bad_table_gets_one_message(run, folder, table, options, cause):
    (folder / "bad.csv").write_text(table)
    ran = run(f"solve projects.lp {options} bad.csv")
    assert ran.refused(cause), ran.err


def test_a_table_as_a_spreadsheet_saves_it_gives_the_same_answer(run, folder):
    lines = (folder / "futures.csv").read_text().replace(",", ";").replace("135", "135,0")
    (folder / "saved.csv").write_text(f"Profits by future\n\n{lines}\n", "utf-16", newline="\r\n")
    saved = run("solve projects.lp --scenarios saved.csv --json").json
    assert saved["score"] == enumerated(folder, "regret")


def test_a_graph_needs_only_its_table_of_scenarios(run, folder):
    (folder / "net.csv").write_text("tail,head,dry,wet\na,b,1,9\nb,d,1,1\na,d,5,6\n")
    answer = run("solve net.csv --scenarios net.csv --problem path --target d --json").json
    assert (answer["solution"], answer["regret"]) == ([["a", "d"]], 3)
    assert answer["scenario"]["name"] == "dry"


def test_a_road_network_takes_scenarios(run, folder):
    (folder / "town.gr").write_text("p sp 3 3\na 1 2 1\na 2 3 1\na 1 3 5\n")
    (folder / "days.csv").write_text("tail,head,dry,wet\n1,2,1,9\n2,3,1,1\n1,3,5,6\n")
    answer = run("solve town.gr --scenarios days.csv --problem path --target 3 --json").json
    assert (answer["solution"], answer["regret"]) == ([["1", "3"]], 3)


def test_the_frontier_is_drawn(run, folder):
    pytest.importorskip("seaborn")
    plans = run("frontier projects.lp --intervals profits.csv --json --plot f.png").json["plans"]
    assert [(plan["regret"], plan["nominal"]) for plan in plans] == [(155, 346.5), (163, 350)]
    assert (folder / "f.png").read_bytes().startswith(b"\x89PNG")


def test_the_known_optima_of_knapsacks_with_scenarios(shared):
    with (shared / "scenarios/optima.csv").open() as stream:
        rows = list(csv.DictReader(stream))
    assert rows
    for row, criterion in itertools.product(rows[::4], CRITERIA):
        path, limit = shared / "scenarios" / row["file"], {"weight": float(row["capacity"])}
        problem = minregret.read(path, scenarios=path, limit=limit)
        result = minregret.solve(problem, criterion=criterion)
        optimum = pytest.approx(float(row[criterion.replace("-", "_")]))
        assert (result.status, result.score) == ("optimal", optimum)


def test_items_with_scenarios_are_told_the_option(run, folder):
    (folder / "p.csv").write_text("name,outlay,boom,slump\na,2,9,1\nb,2,4,4\n")
    assert run("solve p.csv --limit outlay=3").refused("after --scenarios too")
    assert run("solve p.csv --limit outlay=3 --scenarios p.csv --json").json["regret"] == 3
