import json
import textwrap
from pathlib import Path

import psutil
import pytest
from enumeration import all_regrets, random_program

import minregret
from minregret.cli import main

pytestmark = pytest.mark.usefixtures("in_a_folder_of_its_own")

PROBLEM = random_program(2)  # a knapsack
EXAMPLES = Path(__file__).resolve().parents[2] / "resources" / "examples"


def function(body, parameters=""):
    path = Path("my code.py").resolve()
    head = f"import numpy as np, os, subprocess, sys, time\ndef solve(search, {parameters}):\n"
    path.write_text(head + textwrap.indent(textwrap.dedent(body), "    "))
    return f"{path}:solve"


def test_a_false_regret_and_a_false_proof_are_not_believed():
    lies = """
        from dataclasses import replace
        search.offer(replace(search.evaluate(np.zeros(10)), low=1, high=1))
        search.prove(1)
    """
    result = minregret.solve(PROBLEM, function(lies))
    assert (result.status, result.lower_bound) == ("feasible", 0)
    assert result.regret == all_regrets(PROBLEM)[(0,) * 10] > 1


def test_an_array_may_change_after_it_has_been_evaluated():
    body = "x = np.zeros(10, bool); search.evaluate(x); x[:] = True; search.count('steps')"
    assert minregret.solve(PROBLEM, function(body)).solution == []


def test_settings_a_sibling_and_a_returned_solution():
    Path("my_sibling.py").write_text("def none(size): return [0] * size")
    body = """
        import my_sibling
        search.count(repr((depth, seed, settings)))
        return my_sibling.none(10)
    """
    reference = function(body, "*, depth=1.0, seed=None, settings")
    result = minregret.solve(PROBLEM, reference, depth="2", other="3")
    assert result.counters == {"(2.0, 1, {'other': 3})": 1}


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ("1 / 0", r"^ZeroDivisionError: division by zero \(my code.py, line 3\)$"),
        ("search.evaluate(np.ones(10))", "infeasible solution: constraint 0"),
        ("return [0, 1]", "array of 10 values"),
        ("pass", "without a solution"),
        ("sys.exit(4)", "SystemExit: 4"),
        ("os._exit(4)", "exited with code 4"),
        ("def", "SyntaxError"),
    ],
)
def test_a_fault_is_one_line(body, cause):
    with pytest.raises(minregret.SolverError, match=cause) as caught:
        minregret.solve(PROBLEM, function(body))
    assert "\n" not in str(caught.value)


@pytest.mark.parametrize(
    ("ending", "limit", "status"), [("time.sleep(60)", 2, "time_limit"), ("", 30, "feasible")]
)
def test_no_descendant_outlives_the_run(ending, limit, status):
    body = f"""
        search.evaluate(np.zeros(10))
        subprocess.run(["sh", "-c", "sleep 60 & echo $! > orphan"], start_new_session=True)
        {ending}
    """
    assert minregret.solve(PROBLEM, function(body), time_limit=limit).status == status
    with pytest.raises(psutil.NoSuchProcess):
        orphan = psutil.Process(int(Path("orphan").read_text()))
        if orphan.status() == psutil.STATUS_ZOMBIE:
            raise psutil.ZombieProcess(orphan.pid)


def test_a_childs_memory_counts():
    hog = "import time; held = b'x' * 600_000_000; time.sleep(60)"
    body = f"search.evaluate(np.zeros(10)); subprocess.run([sys.executable, '-c', {hog!r}])"
    limit = psutil.Process().memory_info().rss / 2**20 + 200
    assert minregret.solve(PROBLEM, function(body), 30, memory_limit=limit).status == "memory_limit"


def test_compare_has_a_row_for_each_value(capfd):
    body = "from fractions import Fraction; return search.solve_scenario(Fraction(at))"
    names = f"sba,sba,{function(body, 'at=0')}"
    values = ["--set=sba_gamma=0.1", "--set=sba_gamma=0.25", "--set=at=1"]
    assert (
        main(["compare", str(EXAMPLES / "network.csv"), "--algorithms", names, *values, "--json"])
        == 0
    )
    *ours, own = json.loads(capfd.readouterr().out)["results"]
    assert [each["algorithm"] for each in ours] == ["sba sba_gamma=0.1", "sba sba_gamma=0.25"]
    assert own["regret"] == minregret.solve(minregret.read(EXAMPLES / "network.csv"), "au").regret
