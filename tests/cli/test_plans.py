"""What each kind of problem prints and saves, and that `evaluate` reads it back."""

import csv
import re

import cvxpy as cp
import pytest

import minregret
from minregret.inputs.files.instance import Instance, write_instance

MIXED = """\
Maximize
 obj: 2 a + 3 b + 4 c + 0.5 y
Subject To
 room: 3 a + 4 b + 5 c + y <= 8.5
 pair: a + b = 1
Binary
 a b c
End
"""
# The arguments, the regret, and the best, midpoint and worst case, all by hand.
KINDS = {
    "tree": ("roads.csv --objective induced", 1, "4 7 10"),
    "path": ("roads.csv --target t", 4, "3 4.5 6"),
    "spanning tree": ("roads.csv --problem spanning-tree", 1, "2 5 8"),
    "mixed": ("mixed.lp --intervals costs.csv", 0, "15.25 10.75 6.25"),
    "selection": ("selection.json", 2, "5 8 11"),
    "assignment": ("assignment.json", 6, "3 9 15"),
    "values in arrays": ("arrays.json", 1, "15 10.5 6"),
}


@pytest.fixture(autouse=True)
def files(folder):
    (folder / "roads.csv").write_text("tail,head,lower,upper\ns,a,1,4\na,t,1,4\ns,t,3,6\n")
    (folder / "mixed.lp").write_text(MIXED)
    (folder / "costs.csv").write_text("variable,lower,upper\na,2,6\nc,4,9\n")


def stored(name):
    if name == "selection.json":
        return minregret.selection([2, 3, 4], [6, 5, 9], 2)
    if name == "assignment.json":
        return minregret.assignment([[1, 5], [4, 2]], [[8, 6], [6, 7]])
    x, load = cp.Variable(3, boolean=True), cp.Variable(3, name="load")
    rows = [load == cp.multiply([3, 4, 5], x), cp.sum(load) <= 8]
    return minregret.from_cvxpy(x, rows, [2, 3, 4], [6, 5, 9], "max")


@pytest.mark.parametrize(("problem", "regret", "cases"), KINDS.values(), ids=KINDS)
def test_a_plan_is_shown_saved_and_read_back(run, folder, problem, regret, cases):
    if problem.endswith(".json"):
        write_instance(folder / problem, Instance(stored(problem)))
    figures = re.compile(rf"plan +{cases.replace(' ', ' +')} +{regret}\n")
    assert figures.search(run(f"solve {problem} --output plan.csv").out)
    assert figures.search(run(f"compare {problem} --algorithms am,exact").out)
    assert run(f"solve {problem} --json --output plan.json").json["regret"] == regret
    assert run(f"evaluate {problem} --solution plan.json --json").json["regret"] == regret
    assert figures.search(run(f"evaluate {problem} --solution plan.csv").out)


def test_the_choices_that_differ_from_the_midpoint_plan(run, folder):
    (folder / "plan.json").write_text('[["s", "a"], ["a", "t"]]')
    out = run("evaluate roads.csv --target t --solution plan.json").out
    assert re.search(r"midpoint plan +3 +4.5 +6 +4\n", out)
    assert re.search(r"Adds +s -> a, a -> t\nLeaves out +s -> t\n", out)


def test_a_mixed_model(run, folder):
    model = "solve mixed.lp --intervals costs.csv"
    assert run(f"{model} --json").json["values"] == {"y": 0.5}
    assert run(f"{model} --algorithm lph").refused("not for mixed-integer programs")
    (folder / "costs.csv").write_text("variable,lower,upper\ny,2,6\n")
    assert run(f"{model} --json").json["status"] == "optimal"


def test_names_stay_text(run, folder):
    altered, plain = ["=1+1", "-a", "@b", "007", "1e5", "MAR1", "1/2", "'c"], ["12", "Dépôt, x"]
    arcs = "".join(f's,"{name}",1,2\n' for name in altered + plain)
    (folder / "star.csv").write_text(f"tail,head,lower,upper\n{arcs}", encoding="utf-8")
    run("solve star.csv --output plan.csv")
    with (folder / "plan.csv").open(encoding="utf-8-sig") as plan:
        assert [row["head"] for row in csv.DictReader(plan)] == [f"'{n}" for n in altered] + plain
    assert run("evaluate star.csv --solution plan.csv --json").json["regret"] == 0
    assert run("solve star.csv --output plan.ods").refused("a .csv")


def test_a_plan_that_was_edited_in_a_spreadsheet(run, folder):
    edited = "My plan\n\nValue ;Head;Tail\n1,0; a ;s\n  \n0;t;s\n1.0;t;a\n"
    command = "evaluate roads.csv --problem spanning-tree --solution plan.csv --json"
    (folder / "plan.csv").write_text(edited)
    assert run(command).json["solution"] == [["s", "a"], ["a", "t"]]
    (folder / "plan.csv").write_text(edited.replace("Tail\n", "Tail\n(chosen);;\n") + "2;;Total\n")
    assert run(command).json["solution"] == [["s", "a"], ["a", "t"]]
    (folder / "plan.csv").write_text(edited + "1;x;s\n")
    assert run(command).refused("line 8: the plan names 's -> x'")
