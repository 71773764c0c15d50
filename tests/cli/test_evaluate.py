import json
from dataclasses import replace

import pytest
from enumeration import all_regrets

import minregret
from minregret import api

PROJECTS = "projects.lp --intervals profits.csv"


@pytest.mark.parametrize("problem", [PROJECTS, "network.csv"])
def test_a_result_of_solve_as_powershell_saves_it(run, folder, problem):
    solved = run(f"solve {problem} --algorithm au --json")
    (folder / "r.json").write_text(solved.out, encoding="utf-16")
    again = run(f"evaluate {problem} --solution r.json --json").json
    assert (again["regret"], again["regret_exact"]) == (solved.json["regret"], True)
    assert (again["status"], again["solution"]) == ("feasible", solved.json["solution"])


@pytest.mark.parametrize("chosen", [[], ["lighting", "solar"]])
def test_the_regret_is_computed_and_never_believed(run, folder, chosen):
    (folder / "r.json").write_text(json.dumps({"regret": 1, "solution": chosen}))
    problem = minregret.read("projects.lp", intervals="profits.csv")
    expected = all_regrets(problem)[tuple(int(name in chosen) for name in problem.names)]
    assert run(f"evaluate {PROJECTS} --solution r.json --json").json["regret"] == expected


def test_a_plain_list_with_numbers_for_nodes(run, folder):
    (folder / "t.csv").write_text("tail,head,lower,upper\n1,2,0,3\n1,3,0,6\n2,3,0,1\n")
    (folder / "r.json").write_text("[[1, 2], [2, 3]]")
    assert run("evaluate t.csv --solution r.json --json").json["regret"] == 4


def test_another_objective_is_pointed_out(run, folder):
    assert run("solve network.csv --objective induced --output r.json --json").json["regret"] == 13
    ran = run("evaluate network.csv --solution r.json --json")
    assert (ran.json["objective"], ran.json["regret"]) == ("worst-case", 27)
    assert "solved for the objective induced" in ran.err


def test_an_unfinished_evaluation_is_shown_as_an_interval(run, folder, monkeypatch):
    def stopped(problem, x, time_limit, values, evaluate=api.evaluate):
        assert time_limit == 5
        return replace(evaluate(problem, x), regret=999, regret_exact=False, score_exact=False)

    monkeypatch.setattr(api, "evaluate", stopped)
    (folder / "r.json").write_text('["wind"]')
    line = f"evaluate {PROJECTS} --solution r.json --time-limit 5"
    answer = run(f"{line} --json").json
    assert (answer["status"], answer["regret_exact"]) == ("time_limit", False)
    assert f"at most 999, and at least {answer['regret_at_least']}" in run(line).out


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ('{"solution":\n[', "r.json, line 2: this is not JSON"),
        ('{"x": []}', 'key "solution"'),
        ('{"solution": null}', "found none"),
        ('["tide"]', "r.json: the solution names 'tide', which is not in the problem"),
        ('["wind", "wind"]', "twice"),
        ('["battery"]', "r.json: the solution is not feasible"),
    ],
)
def test_faulty_solutions(run, folder, content, cause):
    (folder / "r.json").write_text(content)
    assert run(f"evaluate {PROJECTS} --solution r.json").refused(cause)
