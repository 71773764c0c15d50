"""Export, resume and audit, on one small archive that the real workflow makes."""

import json
import shutil
from collections import Counter

import numpy as np
import pytest
from enumeration import all_regrets, random_program
from workflow_driver import DATASET, PROGRAM, TREE, Checkout, forge

from minregret.errors import InputError
from minregret.study.audit import audit, optima
from minregret.study.audit.files import compare_exhibits
from minregret.study.audit.findings import Outcome, Topic
from minregret.study.design.config import load_config
from minregret.study.report.exhibits import write_exhibits
from minregret.study.store.archive import Archive

ALGORITHMS = ["sba", "exact"]


@pytest.fixture(scope="module")
def author(tmp_path_factory):
    """Its archive is complete. `unfinished` is a copy from before the tree was solved."""
    checkout = Checkout(tmp_path_factory.mktemp("author"), algorithms=ALGORITHMS)
    checkout.environment["MINREGRET_ORLIB_DIR"] = "/my/own/folder"
    checkout.archive = checkout.root / "results" / "archive"
    checkout.run(f"results/smoke/certificates/{PROGRAM}.json")
    assert "holds 2 of 4 runs, with 1 of 2 instances certified" in checkout.run("export").text
    checkout.unfinished = shutil.copytree(checkout.archive, checkout.root / "unfinished")
    checkout.run(DATASET)
    assert "holds 4 of 4 runs" in checkout.run("export").text
    return checkout


@pytest.fixture
def clone(tmp_path):
    checkout = Checkout(tmp_path, algorithms=ALGORITHMS)
    checkout.archive = checkout.root / "results" / "archive"
    return checkout


@pytest.fixture
def folder(author, tmp_path):
    return shutil.copytree(author.archive, tmp_path / "archive")


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def mismatches(folder):
    found = {}
    for finding in audit(Archive(folder), load_config({}), cores=1):
        if finding.outcome is Outcome.MISMATCH:
            found[finding.topic] = f"{found.get(finding.topic, '')}{finding.text}\n"
    return found


def test_an_archive_names_no_local_folder(author):
    files = contents(author.archive)
    assert {"report.md", "report.html", "table_6_14.tex", "runs.csv"} <= {p.name for p in files}
    for text in (b"/my/own/folder", b"127.0.0.1", bytes(author.root)):
        assert not [path for path, content in files.items() if text in content]


def test_a_new_clone_resumes_and_solves_only_the_rest(author, clone):
    shutil.copytree(author.unfinished, clone.archive)
    assert not list(clone.archive.glob("tables"))
    assert "now holds 2 of 4 runs, with 1 of 2" in clone.run("resume", time_limit=99).text
    outcome = clone.run(DATASET)
    assert (outcome.solves, outcome.jobs["certify"]) == ({"solve_sba": 1, "solve_exact": 1}, 2)
    assert clone.record(PROGRAM, "sba").read_bytes() == author.record(PROGRAM, "sba").read_bytes()

    # Its runs on the tree are not the author's, so they must not replace those.
    shutil.rmtree(clone.archive)
    before = contents(shutil.copytree(author.archive, clone.archive))
    outcome = clone.attempt("export")
    assert outcome.code == 1 and "exporting would lose 2 of its 4 runs" in outcome.text
    assert contents(clone.archive) == before and "`resume`" not in outcome.text


def test_runs_of_other_code_are_named_by_the_audit_and_not_resumed(author, clone):
    before = contents(shutil.copytree(author.archive, clone.archive))
    with clone.edited("algorithms/exact.py"):
        text = clone.run("audit").text
        assert "Left out: 2 archived runs" in clone.run("resume").text
    assert "differ from those that made 2 runs of the algorithm exact.\n" in text
    assert "Runs solved again, with the same result: 4 of 4" in text
    assert "Solutions that are feasible: 4 of 4" in text
    assert "The audit passed" in text and "not checked" not in text
    assert sorted(path.name for path in clone.records()) == ["sba.json"] * 2
    assert contents(clone.archive) == before


def test_a_changed_table_cell_fails_the_target(author, clone):
    table = shutil.copytree(author.archive, clone.archive) / "tables" / "table_6_12.csv"
    heading, row = table.read_text().splitlines()
    cells = row.split(",")
    cells[3] = "9" + cells[3]
    table.write_text(f"{heading}\n{','.join(cells)}\n")
    outcome = clone.attempt("audit")
    assert outcome.code == 1 and "Mismatches: 1." in outcome.text
    assert "MISMATCH tables/table_6_12.csv: line 2 has" in outcome.text
    assert "Today's code and libraries are those" in outcome.text

    clone.run("redraw")
    assert table.read_text() == f"{heading}\n{row}\n"


@pytest.mark.parametrize("instance", [PROGRAM, TREE])
def test_a_forged_solution_is_caught(folder, instance):
    forge(folder / "records.jsonl", instance, lambda record: record["solution"].pop(), "exact")
    found = mismatches(folder)
    assert found[Topic.SOLUTIONS].startswith(f"{instance}, exact: its solution is not feasible")
    assert "not among the certified" in found[Topic.RUNS]


def test_regrets_forged_in_every_file_are_caught_by_the_second_solver(folder):
    def raised(entry):
        entry["regret"] += 1
        entry["regret_at_least"] += 1

    def raise_run(record):
        raised(record)
        record["lower_bound"] += record["status"] == "optimal"

    def raise_proofs(certificate):
        for proof in certificate["solutions"].values():
            raised(proof)
            if "worst_case" in proof:
                raised(proof["worst_case"])

    for instance in (PROGRAM, TREE):
        forge(folder / "certificates.jsonl", instance, raise_proofs)
        for algorithm in ALGORITHMS:
            forge(folder / "records.jsonl", instance, raise_run, algorithm)
    archive = Archive(folder)
    write_exhibits(folder, archive, archive.manifest.provenance)
    found = mismatches(folder)
    assert set(found) == {Topic.REGRETS, Topic.WORST_CASES, Topic.REPEATS, Topic.OPTIMA}
    assert PROGRAM in found[Topic.REGRETS] and TREE in found[Topic.REGRETS]


def test_plain_damage_is_caught(folder):
    records = folder / "records.jsonl"
    records.write_text(records.read_text().replace('"regret":', '"regret":1', 1))
    forge(folder / "instances.jsonl", TREE, lambda facts: facts.update(variables=7))
    (folder / "figures" / "nemenyi_random.png").unlink()
    found = mismatches(folder)
    assert "line 1: damaged: its content does not match its checksum" in found[Topic.DOCUMENTS]
    assert "calls itself complete, and holds 3 of 4 runs" in found[Topic.DOCUMENTS]
    assert found[Topic.INSTANCES].startswith(TREE)
    assert found[Topic.FIGURES] == "figures/nemenyi_random.png: missing or changed\n"
    assert "runs.csv: line 2" in found[Topic.TABLES]
    with pytest.raises(InputError, match=r"records\.jsonl, line 1"):
        Archive.whole(folder)


def test_export_leaves_a_folder_of_other_files_alone(author):
    before = contents(author.root / "config")
    outcome = author.attempt("export", archive_dir="config")
    assert outcome.code == 1 and "neither an archive nor empty" in outcome.text
    assert contents(author.root / "config") == before


def test_other_code_may_have_worded_the_report_and_runs_csv_but_no_table(folder):
    manifest = json.loads((folder / "manifest.json").read_bytes())
    (folder / "manifest.json").write_text(json.dumps(manifest | {"code": "other"}))
    (folder / "report.md").write_text("other words")
    lines = (folder / "runs.csv").read_text().splitlines()
    (folder / "runs.csv").write_text("".join(line.rsplit(",", 2)[0] + "\n" for line in lines))

    def outcomes():
        return Counter(finding.outcome for finding in compare_exhibits(Archive(folder)))

    assert (outcomes()[Outcome.UNCHECKED], outcomes()[Outcome.MISMATCH]) == (1, 0)
    for name in ("runs.csv", "tables/table_6_12.csv"):
        (folder / name).write_text((folder / name).read_text("utf-8").replace("12", "13"), "utf-8")
    assert outcomes()[Outcome.MISMATCH] == 2


def test_variations_have_their_own_file_and_a_stranded_instance_starts_again(tmp_path):
    variations = {"other": {"families": ["random"], "interval_rule": "truncated"}}
    scale = {"b": [0.6], "staged": True, "variations": variations}
    config = {"families": ["random"], "algorithms": ["sba", "fo-sba"], "scales": {"smoke": scale}}
    checkout = Checkout(tmp_path, **config)
    archive = checkout.root / "results" / "archive"
    checkout.run(
        f"results/smoke/records/{TREE}/sba.json", f"results/smoke/certificates/{TREE}.other.json"
    )
    assert "holds 3 of 4 runs" in checkout.run("export").text
    for key in (TREE, f"{TREE}.other"):
        forge(archive / "records.jsonl", key, lambda it: it.update(cpu="Z80"), "sba")
    shutil.rmtree(checkout.results)
    assert "now holds 2 of 4 runs" in checkout.run("resume").text
    assert checkout.run(DATASET).solves == {"solve_sba": 1, "solve_fo_sba": 1}
    own, varied = ((checkout.results / name).read_text() for name in ("runs.csv", "variations.csv"))
    assert own.count("\n") == varied.count("\n") == 3
    assert "Z80" not in own and "Z80" in varied and varied.count(",other") == 2
    assert "holds 4 of 4 runs" in checkout.run("export").text
    assert "other: interval" in (archive / "tables" / "sensitivity.md").read_text("utf-8")


def test_a_false_optimum_is_caught_by_its_proof():
    problem = random_program(0, size=12)
    regrets = all_regrets(problem)
    best, second = sorted(set(regrets.values()))[:2]
    x = np.array(next(x for x in regrets if regrets[x] == second)) > 0
    assert optima.prove("a", problem, x, best, time_limit=60).outcome is Outcome.AGREES
    fault = optima.prove("a", problem, x, second, time_limit=60)
    assert fault.outcome is Outcome.MISMATCH and f"from {best:g} to {best:g}" in fault.text


def test_a_run_ends_by_comparing_itself_with_the_archive(author, clone):
    shutil.copytree(author.archive, clone.archive)
    scales = {"smoke": {"b": [0.6], "ends_with_agreement": True}}
    text = clone.run(scales=scales).text
    assert "No limit stopped 4 of them in either, and 4 of those have the same regret" in text
    assert "This run agrees" in (clone.results / "agreement.txt").read_text()

    forge(clone.archive / "records.jsonl", TREE, lambda it: it.update(lower_bound=999), "sba")
    outcome = clone.attempt("agreement", "--force")
    assert outcome.code == 1 and "DISAGREES with the archive. Contradictions: 1." in outcome.text
    assert not (clone.results / "agreement.txt").exists()
