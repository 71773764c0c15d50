import time
from pathlib import Path

PROJECTS = "projects.lp --intervals profits.csv"


def test_a_proof_is_written_and_verified(run):
    solved = run(f"solve {PROJECTS} --proof p --json")
    found = run(f"verify {PROJECTS} --proof p --json")
    assert (solved.json["proof"], solved.err, found.code) == ("bounds", "", 0)
    for key in ("status", "regret", "lower_bound", "solution"):
        assert found.json[key] == solved.json[key]
    assert found.json["verified"] and found.json["lower_bound"] == 155


def test_a_proof_that_fails_prints_no_bound(run):
    run(f"solve {PROJECTS} --proof p")
    Path("p").write_bytes(Path("p").read_bytes()[:-60])
    failed = run(f"verify {PROJECTS} --proof p")
    assert (failed.code, failed.out) == (1, "") and "fails at step" in failed.err
    assert set(run(f"verify {PROJECTS} --proof p --json").json) == {
        "verified",
        "error",
        "left_out",
        "warnings",
    }


def test_a_trees_lower_bound_is_plainly_not_covered(run):
    assert run("solve network.csv --proof p").refused("--objective induced")
    solved = run("solve network.csv --objective induced --proof p --json")
    assert "not the lower bound" in solved.err and solved.json["lower_bound"] > 0
    found = run("verify network.csv --proof p --json").json
    assert (found["regret"], found["lower_bound"]) == (solved.json["regret"], 0)
    assert (found["status"], found["covers_lower_bound"]) == ("feasible", False)
    text = run("verify network.csv --proof p").out
    assert "do not cover" in text and "Objective    induced:" in text
    assert found["objective"] == "induced"


def test_infeasibility_is_verified(run, impossible):
    assert run(f"solve {impossible} --proof p").code == 1
    found = run(f"verify {impossible} --proof p")
    assert found.code == 0 and "no solution meets" in found.out


def test_bad_usage(run):
    Path("old").write_text("kept")
    assert run(f"solve {PROJECTS} --proof old").refused("--force")
    assert run(f"solve {PROJECTS} --proof profits.csv --force").refused("input")
    assert run(f"solve {PROJECTS} --proof p --output ./p").refused("the same file")
    assert run(f"verify {PROJECTS} --proof missing").refused("cannot read the proof")
    assert run("verify network.csv --objective worst-case --proof old").refused("only the induced")
    assert Path("old").read_text() == "kept"
    assert run(f"solve {PROJECTS} --proof old --force").code == 0


def test_a_solve_that_is_killed_leaves_no_parts(run, start, folder):
    run("generate shunji --rows 300 --columns 600 --b 0.9 --output hard.scp")
    process = start("-m", "minregret", "solve", "hard.scp", "--proof", "p")
    while not list(folder.glob(".minregret-*/*")):
        assert process.poll() is None
        time.sleep(0.05)
    process.terminate()
    assert process.wait() == 143 and not list(folder.glob(".minregret-*"))


def test_an_algorithms_file_is_an_input(run):
    Path("mine.py").write_text("def solve(search): pass")
    assert run(f"solve {PROJECTS} --algorithm mine.py --output mine.py --force").refused("input")
    assert run(f"solve {PROJECTS} --algorithm mine.py --proof p").refused("one of our algorithms")
