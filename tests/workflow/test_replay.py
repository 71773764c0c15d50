"""Results outlive a refactoring. Trees only, since their jobs start fastest."""

import json
import shutil
import subprocess
from zipfile import ZipFile

from workflow_driver import DATASET, TREE, Checkout, forge

from minregret.study.store.records import Certificate

CONFIG = {"families": ["random"], "algorithms": ["sba", "amu"]}
# An own algorithm that uses the library.
MINE = """
import time

from minregret.algorithms import am


def solve(search, hang=False):
    am.solve(search)
    time.sleep(3600 if hang else {pause})
"""


def refactor(checkout, word):
    """Rename a module that every job imports, and reword a message in it."""
    (old,) = checkout.package.glob("errors*.py")
    new = old.rename(old.with_stem(f"errors_{word}"))
    message = new.read_text()
    assert "line {line}" in message
    new.write_text(message.replace("line {line}", f"{word} line {{line}}"))
    for path in checkout.package.rglob("*.py"):
        before = path.read_text("utf-8")
        text = before.replace(f"minregret.{old.stem} ", f"minregret.{new.stem} ")
        if (text := text.replace(f'"{old.stem}"', f'"{new.stem}"')) != before:
            path.write_text(text, "utf-8")  # the others keep their bytecode


def change_amu(checkout):
    """It now takes the optimum of the lower costs, which is another tree."""
    with (checkout.package / "algorithms" / "amu.py").open("a") as stream:
        stream.write("\n\ndef solve(search):\n    search.evaluate(search.solve_scenario(0))\n")


def commit(checkout):
    author = "-c user.name=A -c user.email=a@example.invalid -c commit.gpgsign=false"
    for command in ("init -q", "add src", f"{author} commit -qm A"):
        subprocess.run(["git", *command.split()], cwd=checkout.root, check=True)


def outcomes(text):
    lines = (line.partition(": ") for line in text.splitlines() if line.startswith("random, "))
    return {job.removeprefix("random, "): outcome for job, _, outcome in lines}


def carried(text):
    return {job for job, outcome in outcomes(text).items() if outcome.startswith("carried over")}


def test_results_that_no_commit_made_outlive_two_refactorings_but_not_a_change(tmp_path):
    checkout = Checkout(tmp_path, **CONFIG)
    checkout.run(DATASET)
    checkout.run("export", archive_dir="kept")
    before = checkout.records()

    refactor(checkout, "in")
    assert checkout.plan(DATASET).solves == {"solve_sba": 1, "solve_amu": 1}  # nothing unasked
    text = checkout.run("replay").text
    assert carried(text) == {"generate", "certify", "solve_sba", "solve_amu"}
    assert "WARNING" not in text and "times as long" not in text  # milliseconds give no ratio
    assert set(checkout.run(DATASET).jobs) == {"collect_family", "collect"}
    assert checkout.records() == before
    assert [row["carried_over"] for row in checkout.runs().values()] == ["True"] * 2

    refactor(checkout, "on")
    change_amu(checkout)
    text = checkout.run("replay").text
    assert carried(text) == {"generate", "certify", "solve_sba"}
    assert outcomes(text)["solve_amu"].startswith(f"REFUSED. {TREE}, amu: regret was")
    assert "0 are left to replay" in checkout.run("replay").text
    sba, certificate = checkout.record(TREE, "sba"), checkout.results / f"certificates/{TREE}.json"
    sba.unlink()
    proofs = Certificate.read(certificate).solutions
    assert "1 of 2 solves left" in checkout.run(DATASET).text
    assert {path for path in before if checkout.records()[path] == before[path]} == {sba}
    assert any(
        proof in proofs.values() for proof in Certificate.read(certificate).solutions.values()
    )
    assert [row["carried_over"] for row in checkout.runs().values()] == ["True", "False"]

    assert "Dropped 1 runs" in checkout.run("export", archive_dir="kept").text
    report = (checkout.root / "kept" / "report.md").read_text("utf-8")
    assert "**Carried over by a replay, Random:** SBA, 1 runs (times not compared)\n" in report
    assert len(list(checkout.root.glob("kept/code/*.zip"))) == 2  # of SBA's run, and of AMU's


def test_an_archive_is_replayed_against_its_commit_and_then_resumed_and_audited(tmp_path):
    checkout = Checkout(tmp_path, **CONFIG)
    archive = checkout.root / "results" / "archive"
    (checkout.root / ".gitignore").write_text("__pycache__")
    commit(checkout)
    checkout.run(DATASET)
    checkout.run("export")
    shutil.rmtree(checkout.results)
    assert not (archive / "code").exists()
    # As if another processor had broken a tie otherwise.
    forge(archive / "records.jsonl", TREE, lambda it: it.update(counters={"cuts": 7}), "sba")
    records = (archive / "records.jsonl").read_bytes()
    refactor(checkout, "in")
    commit(checkout)

    history = (checkout.root / ".git").rename(tmp_path / "history")
    text = checkout.run("replay").text
    assert "WARNING: the old code of 2 groups is in no commit" in text
    assert "Without the old code, that may also be a tie" in outcomes(text)["solve_sba"]
    table = archive / "tables" / "summary_random.md"
    assert "The times of SBA, AMU are of earlier code" in table.read_text("utf-8")

    history.rename(checkout.root / ".git")
    text = checkout.run("replay").text
    assert "2 are left to replay" in text and len(carried(text)) == 4
    assert "In 1 of the sample, the old code too departs" in outcomes(text)["solve_sba"]
    assert "earlier code" not in table.read_text("utf-8")
    assert (archive / "records.jsonl").read_bytes() == records

    assert "now holds 2 of 2 runs, with 1 of 1" in checkout.run("resume").text
    assert set(checkout.plan(DATASET).jobs) == {"collect_family", "collect"}
    # On the same processor, today's code owes a carried run its counters.
    text = checkout.attempt("audit").text
    assert "A replay has carried 1 instances, 2 runs, 1 certificates over" in text
    assert f"MISMATCH {TREE}, sba: it had 7 cuts" in text and "Mismatches: 1." in text
    assert "not checked" not in text


def test_stopped_runs_and_times_are_carried_over_only_to_code_of_the_same_speed(tmp_path):
    entry = {"python": "mine.py", "settings": {"hang": [False, True]}}
    config = {"algorithms": ["am"], "own_algorithms": {"mine": entry}, "time_limit": 4}
    checkout = Checkout(tmp_path, families=["random"], **config)
    (script := checkout.root / "mine.py").write_text(MINE.format(pause=1.1))
    checkout.run(DATASET)

    (added := checkout.root / "added.py").write_text("PAUSE = 11 / 10")
    script.write_text("import added" + MINE.format(pause="added.PAUSE"))
    assert outcomes(checkout.run("replay").text)["solve_mine"].startswith("carried over 2 of 2")
    assert not checkout.plan(DATASET).solves
    added.write_text("PAUSE = 2")
    assert checkout.plan(DATASET).solves == {"solve_mine": 2}

    script.write_text(MINE.format(pause=0))
    assert outcomes(checkout.run("replay").text)["solve_mine"].startswith("carried over 1 of 2")
    summary = "results/smoke/tables/summary_random.md"
    assert checkout.run(summary).solves == {"solve_mine": 1}
    assert "The times of mine are of earlier code" in (checkout.root / summary).read_text("utf-8")
    files = checkout.results.glob("replays/random/solve_mine.*")
    slower, same = sorted(json.loads(path.read_bytes())["ratio"] for path in files)
    assert slower < 1 / 1.5 < same

    checkout.run("export")
    names = [ZipFile(path).namelist() for path in checkout.root.glob("results/archive/code/*")]
    assert names and not [name for each in names for name in each if "mine" in name]
