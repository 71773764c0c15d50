"""What reruns after each kind of change. Every test leaves the shared run finished."""

import json
import shutil
from contextlib import ExitStack

import pytest
from workflow_driver import DATASET, PROGRAM, TREE, Checkout


@pytest.fixture(scope="module")
def done(tmp_path_factory):
    checkout = Checkout(tmp_path_factory.mktemp("done"), algorithms=["sba", "lph"])
    outcome = checkout.run()
    assert outcome.solves == {"solve_sba": 2, "solve_lph": 1}
    assert outcome.text.count("3 of 3 solves left") == 1
    return checkout


def test_a_run_writes_every_table_the_figures_and_the_report(done):
    tables = {path.name for path in done.results.glob("tables/table_6_*")}
    assert tables == {f"table_6_{n:02}.{x}" for n in range(1, 15) for x in ("csv", "md", "tex")}
    assert (done.results / "figures" / "deviations_random.pdf").read_bytes().startswith(b"%PDF")
    assert "<html" in (done.results / "report.html").read_text(encoding="utf-8")
    statistics = json.loads((done.results / "statistics" / "shunji.json").read_bytes())
    assert (statistics["algorithms"], statistics["instances"]) == (["sba", "lph"], 1)
    assert [row["certified"] for row in done.runs().values()] == ["True"] * 3


def test_comments_docstrings_and_file_times_rerun_nothing(done):
    with done.edited("algorithms/lph.py", '\n# A comment.\n"""A docstring."""\n'):
        inputs = [*done.results.glob("instances/*/*"), *done.records(), done.root / DATASET]
        for path in [*inputs, done.root / "Snakefile", *done.root.glob("config/*")]:
            path.touch()
        outcome = done.plan()
    assert "Nothing to be done" in outcome.text
    assert "0 of 3 solves left" in outcome.text


def test_editing_lph_reruns_lph_and_what_follows(done):
    with done.edited("algorithms/lph.py"):
        outcome = done.plan()
    assert (outcome.solves, outcome.jobs["certify"], outcome.jobs["report"]) == (
        {"solve_lph": 1},
        1,
        1,
    )
    tables = sorted(name for name in outcome.jobs if name.startswith("table_6_"))
    assert tables == ["table_6_06", "table_6_07"]  # the only ones that show LPH on Shunji instances
    assert "1 of 3 solves left" in outcome.text


def test_compiling_the_kernels_again_neither_reruns_nor_hides_a_solve(done):
    assert done.plan("--forcerun", "compile_kernels").solves == {}
    mark = done.root / ".minregret" / "results" / "kernels.compiled"
    mark.rename(aside := mark.with_name("aside"))
    try:
        assert "Nothing to be done" in done.plan().text
        with done.edited("algorithms/lph.py"):
            for options in ((), ("--forcerun", "compile_kernels")):
                outcome = done.plan(*options)
                assert (outcome.solves, outcome.jobs["compile_kernels"]) == ({"solve_lph": 1}, 1)
    finally:
        aside.rename(mark)


def test_editing_a_figure_reruns_no_solve_and_no_table(done):
    with done.edited("study/figures/ranks.py"):
        assert done.plan().jobs == {"figures": 1, "report": 1, "all": 1}


def test_the_layers_that_face_people_and_a_new_line_in_the_registry_rerun_nothing(done):
    with ExitStack() as edits:
        for module in (
            "api.py",
            "cli/solve.py",
            "inputs/files/text.py",
            "inputs/files/reading.py",
            "registry.py",
        ):
            edits.enter_context(done.edited(module))
        edits.enter_context(done.replaced("api.py", "must be a positive number", "is no limit"))
        edits.enter_context(done.replaced("algorithms/lph.py", "Search[BinaryProgram]", "Search"))
        edits.enter_context(
            done.replaced(
                "algorithms/lph.py",
                "from minregret.kinds.program.problem import BinaryProgram\n",
                "",
            )
        )
        assert "Nothing to be done" in done.plan().text


def test_editing_one_table_rebuilds_that_table_and_the_report(done):
    declared = 'heuristics("table_6_12", RANDOM)'
    with done.replaced("study/tables/thesis.py", declared, f'replace({declared}, title="Mine")'):
        assert done.run().jobs == {"table_6_12": 1, "report": 1, "all": 1}
        assert "Table 6.12. Mine" in (done.results / "tables" / "table_6_12.md").read_text("utf-8")
    assert done.run().jobs == {"table_6_12": 1, "report": 1, "all": 1}


def test_editing_a_column_rebuilds_the_tables_that_have_it(done):
    with done.replaced("study/tables/metrics.py", "rows (4.1) added, over all instances", "rows"):
        assert done.plan().jobs == dict.fromkeys(
            ["table_6_01", "table_6_02", "table_6_08", "table_6_09", "report", "all"], 1
        )


def test_a_new_limit_solves_again_only_what_it_can_change(done):
    outcome = done.plan(time_limit=21, memory_limit_mb=3000)
    assert not outcome.solves and "certify" not in outcome.jobs
    assert outcome.jobs["table_6_12"] == 1  # it states the limit
    seconds = {path: json.loads(text)["seconds"] for path, text in done.records().items()}
    quickest, _, slowest = sorted(seconds.values())
    outcome = done.plan(time_limit=(quickest + slowest) / 2)
    assert f"output: {max(seconds, key=seconds.get).relative_to(done.root)}" in outcome.text
    assert f"output: {min(seconds, key=seconds.get).relative_to(done.root)}" not in outcome.text


def test_editing_the_solver_layer_reruns_all_that_use_it(done):
    with done.edited("solvers/scip.py"):
        outcome = done.plan()
    assert outcome.solves == {"solve_sba": 1, "solve_lph": 1}
    assert f"output: results/smoke/records/{TREE}" not in outcome.text  # Dijkstra needs no SCIP


def test_more_replicates_add_only_the_new_instances(done):
    outcome = done.plan("--config", "replicates=2")
    assert outcome.solves == {"solve_sba": 2, "solve_lph": 1}
    assert (outcome.jobs["generate"], outcome.jobs["certify"]) == (2, 2)


def test_solves_reserve_their_threads_and_need_that_many_cores(done):
    outcome = done.plan(threads=2, gap=0.1)
    assert outcome.text.count("threads: 2") == sum(outcome.solves.values()) == 3
    refused = done.attempt(threads=2, cores=1)
    assert refused.code == 1 and "give --cores 2 or more" in refused.text


def test_a_setting_reruns_only_the_algorithms_that_read_it(done):
    assert done.plan("--config", "sba_gamma=0.25", "ids_iterations=3").solves == {"solve_sba": 2}


def test_a_stale_record_is_seen_without_snakemakes_metadata(done, tmp_path):
    shutil.copytree(done.root / "results", tmp_path / "results")
    with done.edited("algorithms/lph.py"):
        assert done.plan("--directory", tmp_path).solves["solve_lph"] == 1


def test_a_deleted_record_is_missed(done, tmp_path):
    record = done.record(TREE, "sba")
    record.rename(tmp_path / "aside")
    try:
        assert done.plan().solves == {"solve_sba": 1}
    finally:
        (tmp_path / "aside").rename(record)


def test_one_core_in_another_directory_gives_the_same_results(done, tmp_path):
    done.run("--directory", tmp_path / "else where", DATASET, cores=1)
    other = tmp_path / "else where" / "results" / "smoke"
    for instance in (PROGRAM, TREE):
        name = f"instances/{instance}.json"
        assert (other / name).read_bytes() == (done.results / name).read_bytes()
    for path, content in done.records().items():
        ours, theirs = (
            json.loads(content),
            json.loads((other / path.relative_to(done.results)).read_bytes()),
        )
        assert [ours[key] for key in ("solution", "regret")] == [
            theirs["solution"],
            theirs["regret"],
        ]


def test_snakemakes_own_report_has_the_captions(done, tmp_path):
    done.run("--report", tmp_path / "report.html")
    text = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert "Mean ranks of the heuristics on Shunji instances" in text
    assert "One table as CSV" in text


def test_an_identical_instance_is_not_solved_again_unless_forced(checkout):
    checkout.config["families"] = ["random"]
    checkout.run(DATASET)
    before = checkout.records()
    with checkout.edited("study/design/generators.py"):
        assert checkout.run(DATASET).jobs["generate"] == 1
        assert checkout.records() == before  # the times in them too
        outcome = checkout.run(f"results/smoke/records/{TREE}/sba.json", "--forcerun", "solve_sba")
    assert "1 of 1 solves left" in outcome.text
    assert checkout.records() != before
