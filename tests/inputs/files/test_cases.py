"""Models as eight modelling tools and some spreadsheets write them."""

import csv
import json
from pathlib import Path

import pytest

from minregret.cli import main

FOLDER = Path(__file__).parent / "cases"
with (FOLDER / "cases.csv").open(encoding="utf-8") as table:
    CASES = {row["case"]: row for row in csv.DictReader(table)}


def run(capfd, command, case, *arguments):
    assert main([command, *CASES[case]["arguments"].split(), "--json", *arguments]) == 0
    return json.loads(capfd.readouterr().out)


@pytest.mark.parametrize("case", [case for case, row in CASES.items() if row["regret"]])
def test_the_regret_and_the_plan_that_has_it(case, monkeypatch, capfd, tmp_path):
    monkeypatch.chdir(FOLDER / case)
    if word := CASES[case]["or_refusal_with"]:
        code, error = main(["solve", *CASES[case]["arguments"].split()]), capfd.readouterr().err
        if code:
            assert code == 2 and word in error
            return
    result = run(capfd, "solve", case, "--output", plan := str(tmp_path / "plan.csv"))
    assert (result["status"], result["regret"]) == ("optimal", int(CASES[case]["regret"]))
    assert run(capfd, "evaluate", case, "--solution", plan)["regret"] == result["regret"]


@pytest.mark.parametrize("case", [case for case, row in CASES.items() if not row["regret"]])
def test_a_case_without_a_right_regret_is_refused_by_name(case, monkeypatch, capfd):
    monkeypatch.chdir(FOLDER / case)
    assert main(["solve", *CASES[case]["arguments"].split()]) == 2
    assert CASES[case]["or_refusal_with"] in capfd.readouterr().err


def test_a_solution_may_list_a_tools_constant(monkeypatch, capfd):
    monkeypatch.chdir(FOLDER / (case := "constant-in-solution"))
    assert run(capfd, "evaluate", case, "--solution", "plan.json")["regret_exact"]


def test_a_lost_maximisation_is_refused(monkeypatch, capfd):
    monkeypatch.chdir(FOLDER / "mps-max-lost")
    assert main(["solve", "model.mps", "--intervals", "intervals.csv"]) == 2
    assert "--sense max" in capfd.readouterr().err
