import json

import pytest
from enumeration import all_regrets

import minregret
from minregret.answers import layout
from minregret.cli.settings import settings_for

PROJECTS = "projects.lp --intervals profits.csv"


def test_a_program_is_solved_and_explained(run):
    ran = run(f"solve {PROJECTS} --json")
    problem = minregret.read("projects.lp", intervals="profits.csv")
    answer, scenario = ran.json, ran.json["scenario"]
    assert (ran.code, ran.err, answer["status"], answer["objective"]) == (0, "", "optimal", None)
    assert answer["regret"] == answer["lower_bound"] == min(all_regrets(problem).values())
    assert type(answer["regret"]) is type(answer["lower_bound"]) is int
    profits = {
        name: upper if name in scenario["at_upper"] else lower
        for name, lower, upper in zip(problem.names, problem.lower, problem.upper, strict=True)
    }
    assert sum(map(profits.get, answer["solution"])) == scenario["value"]
    assert sum(map(profits.get, scenario["rival"])) == scenario["rival_value"]
    assert scenario["rival_value"] - scenario["value"] == answer["regret"]


@pytest.mark.parametrize(
    ("option", "objective", "regret", "last_arc"),
    [("--objective induced", "induced", 3, ["r", "b"]), ("", "worst-case", 4, ["a", "b"])],
)
def test_a_tree_names_its_objective(run, folder, option, objective, regret, last_arc):
    (folder / "t.csv").write_text("tail,head,lower,upper\nr,a,0,3\nr,b,0,6\na,b,0,1\n")
    answer = run(f"solve t.csv {option} --json --output r.json").json
    assert (answer["regret"], answer["solution"]) == (regret, [["r", "a"], last_arc])
    for command in ("solve", "evaluate --solution r.json", "compare --algorithms am"):
        assert run(f"{command} t.csv {option} --json").json["objective"] == objective
        assert f"Objective    {objective}:" in run(f"{command} t.csv {option}").out


def test_infeasible(run, impossible):
    ran = run(f"solve {impossible} --json")
    assert (ran.code, ran.json["status"], ran.json["solution"]) == (1, "infeasible", None)
    assert "no solution meets the constraints" in run(f"solve {impossible}").out


def test_a_time_limit_keeps_the_best_solution(run, hard):
    ran = run(f"solve {hard} --time-limit 0.7 --json")
    assert (ran.code, ran.err, ran.json["status"]) == (0, "", "time_limit")
    assert ran.json["lower_bound"] < ran.json["regret"]


def test_the_memory_limit(run, hard):
    assert run(f"solve {hard} --memory-limit 1 --json").json["status"] == "memory_limit"


def test_a_setting_reaches_the_algorithm(run):
    midpoint = run(f"solve {PROJECTS} --json --algorithm sba --set sba_beta=0.5").json
    assert midpoint["solution"] == run(f"solve {PROJECTS} --json --algorithm am").json["solution"]
    assert midpoint["regret"] > run(f"solve {PROJECTS} --json --algorithm sba").json["regret"]


def test_settings_take_the_type_of_their_default():
    given = [("vnd_neighbourhoods", "3"), ("tree_reductions", "No"), ("sba_gamma", ".1")]
    assert settings_for(["am", "sba", "vnd"], "tree", given) == {
        "am": {},
        "sba": {"sba_gamma": 0.1},
        "vnd": {"vnd_neighbourhoods": [3], "tree_reductions": False, "sba_gamma": 0.1},
    }


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("", "required: COMMAND"),
        ("solve", "required: FILE"),
        ("solve absent.csv", "absent.csv: No such file"),
        ("solve .", "Is a directory"),
        ("solve network.csv --format kp", "network.csv, line 1"),
        ("solve network.csv --format xls", "invalid choice"),
        ("solve network.csv --encoding morse", "not a text encoding"),
        ("solve network.csv --algorithm bc", "not for shortest path trees"),
        ("solve network.csv --algorithm magic", "does not exist"),
        ("solve network.csv --time-limit 0", "positive number"),
        ("solve network.csv --time-limit nan", "positive number"),
        ("solve network.csv --set sba_gamma", "NAME=VALUE"),
        ("solve network.csv --set time_limit=1", "not a setting of exact"),
        ("solve network.csv --algorithm sba --set sba_gamma=x", "needs a number"),
        ("solve network.csv --algorithm sba --set sba_gamma=2", "from 0 to 1"),
        (f"solve {PROJECTS} --objective induced --json", "does not apply"),
    ],
)
def test_bad_usage(run, line, cause):
    assert run(line).refused(cause)


def test_a_warning_is_told_only_when_the_file_is_good(run, folder):
    content = "tail,head,lower,upper\né,b,1,2\n"
    (folder / "t.csv").write_bytes(content.encode("cp1252"))
    assert run("solve t.csv").err.startswith("minregret: warning: t.csv: this is not UTF-8")
    (folder / "t.csv").write_bytes(f"{content}b,c,2,1\n".encode("cp1252"))
    assert run("solve t.csv").refused("line 3")


def test_names_stay_text(run, folder):
    names = ["007", "1e3", "{0}", "%s", "a, b", "x -> y", "\x1b[2J", "two\nlines", "東京"]
    rows = [f'r,"{name}",1,2' for name in names]
    (folder / "t.csv").write_text("\n".join(["tail,head,lower,upper", *rows]), encoding="utf-8")
    assert [head for _, head in run("solve t.csv --json").json["solution"]] == names
    summary = run("solve t.csv").out
    for shown in [*names[:4], "'a, b'", "'x -> y'", r"'\x1b[2J'", r"'two\nlines'", "東京"]:
        assert f"r -> {shown}" in summary
    assert run("solve", "\x1b[2J\n").refused(r"\x1b[2J\n")


def test_a_long_list_is_cut_and_says_so():
    assert layout.listing(range(205)).endswith("and 5 more")


def test_a_small_gap_is_not_shown_as_none():
    assert [layout.percent(share) for share in (0, 1e-7, 0.12345)] == ["0%", "<0.01%", "12.35%"]


def test_ctrl_c_while_reading_still_gives_an_object(run, monkeypatch):
    def interrupted(*arguments, **options):
        raise KeyboardInterrupt

    monkeypatch.setattr("minregret.inputs.files.reading.read", interrupted)
    ran = run("solve network.csv --json")
    assert (ran.code, ran.json["status"], ran.json["solution"]) == (1, "interrupted", None)


def test_output_holds_the_json_beside_the_summary(run, folder):
    summary = run(f"solve {PROJECTS} --output r.json").out
    assert f"Regret       {json.loads((folder / 'r.json').read_text())['regret']}\n" in summary


def test_a_start_is_read_from_an_earlier_answer_and_a_gap_stops_early(run):
    run("generate shunji --rows 20 --columns 40 --density 0.1 --b 0.9 --seed 1 --output cover.scp")
    problem = "solve cover.scp --json"
    best = run(f"{problem} --output best.json").json
    assert run(f"{problem} --algorithm au").json["regret"] > best["regret"]
    assert run(f"{problem} --algorithm au --start best.json").json["regret"] == best["regret"]
    early = run(f"{problem} --gap 0.6").json
    assert early["status"] == "gap_limit" and 0 < early["gap"] <= 0.6
    assert run(f"{problem} --gap 5").refused("from 0 to 1")
    assert run("solve network.csv --start best.json").refused("best.json: the solution names")


def test_a_tiny_program_loads_no_solver(start):
    code = "import sys, minregret as m; m.solve(m.from_arrays([3], row_lower=1, lower=1, upper=2))"
    modules = start("-c", f"{code}; print(*sys.modules)").communicate()[0].decode().split()
    assert "minregret.api" in modules and not {"numba", "cvxpy", "pyscipopt"} & set(modules)
