"""A table of the modeller's names, beside the names that real writers made of them."""

import json

import pytest

import minregret
from minregret.inputs.files.solutions import read_solution

OWN = ["east", "solar farm", "a-b", "x[New York,a]", "Köln", "2nd", "p>q"]
WRITTEN = {
    "PuLP": "east solar_farm a_b x_New_York,a_ Köln 2nd p_q",
    "CPLEX": "_east#0 solar_farm#1 amb#2 x(New_York,a)#3 Köln#4 _2nd#5 pgq#6",
    "Gurobi": "east solar_farm a-b x[New_York,a] Köln 2nd p>q",
    "Pyomo": "east solar_farm a_b x(New_York_a) K_ln 2nd p_q",
}


def read(save, written, own):
    row, names = " + ".join(written), " ".join(written)
    text = f"Maximize\n 0\nSubject To\n {row} <= 2\nBinaries\n {names}\nEnd"
    intervals = {name: (place, 20) for place, name in reversed(list(enumerate(own)))}
    return minregret.read(save(text), "lp", intervals=intervals)


@pytest.mark.parametrize("written", WRITTEN.values(), ids=WRITTEN)
def test_intervals_and_solutions_reach_their_variables(save, written):
    problem = read(save, names := written.split(), OWN)
    assert (list(problem.names), problem.lower.tolist()) == (names, list(range(7)))
    for chosen in (OWN, names):
        plan = f'variable,value\n"{chosen[0]}",1\n"{chosen[1]}",0\n"{chosen[3]}",1\n'
        for path in (save(plan, "plan.csv"), save(json.dumps([chosen[0], chosen[3]]), "plan.json")):
            assert read_solution(path, problem).nonzero()[0].tolist() == [0, 3]


@pytest.mark.parametrize(
    ("written", "own"),
    [
        ("x(a_1) x(a_2)", ["x['a', 1]", "x[a,2]"]),
        ("east _east", ["east", "_east"]),
        ("amb#0 a_b#1", ["a-b", "a b"]),
        ("x(1) x_1_", ["x[1]", "x_1_"]),
    ],
)
def test_similar_names_with_one_reading(save, written, own):
    assert read(save, written.split(), own).lower.tolist() == [0, 1]


@pytest.mark.parametrize(
    ("written", "own", "cause"),
    [
        ("_east#0 _east#1", ["east"], "'east' is ambiguous"),
        ("a_b c", ["a b", "a-b"], "both fit it"),
        ("x(1) y", ["x[-1]"], "unknown variable"),
        ("Zürich y", ["Zärich"], "unknown variable"),
        ("x2 x3 x4", ["x[2]"], "symbolic_solver_labels"),
        ("x2 x3 x4", ["x1", "x2", "x3"], "from x2"),
        ("B0(1) B1(1)", ["solar farm"], "replaced your names"),
    ],
)
def test_names_without_one_reading(save, written, own, cause):
    with pytest.raises(minregret.InputError, match=cause):
        read(save, written.split(), own)
