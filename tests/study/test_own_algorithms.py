"""Which runs a config's own algorithms, comparisons and baselines ask for, and their tables."""

import json
from dataclasses import replace
from pathlib import Path

import pytest
from PIL import Image
from workflow_driver import ROOT

from minregret import InputError
from minregret.study.analysis.anytime import mean_curve
from minregret.study.analysis.collection import dataset_of, rows_of
from minregret.study.analysis.dataset import Dataset, Run
from minregret.study.analysis.outcomes import cases_of
from minregret.study.design.config import load_config
from minregret.study.design.download import fetch
from minregret.study.design.families import FAMILIES, ORLIB
from minregret.study.report.own_comparison import write_comparisons
from minregret.study.store.holdings import Holdings
from minregret.study.store.plan import Plan
from minregret.study.store.provenance import Provenance
from minregret.study.store.records import Facts
from minregret.study.tables.families import of_heuristics, of_instances, of_summary
from minregret.study.tables.plain import to_csv
from minregret.study.tables.thesis import thesis_table

ARCHIVE = str(Path(__file__).resolve().parents[1] / "released" / "b04b171" / "archive")


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("code").mkdir()
    for name in ("code/mine.py", "solver", "data"):
        Path(name).write_text("A = 1\n")


def plan(**overrides):
    small = {"scale": "smoke", "families": ["shunji"], "scales": {"smoke": {"b": [0.6]}}}
    return Plan(load_config(small | {"algorithms": ["sba"]} | overrides))


def tasks(**own):
    whole = plan(own_algorithms=own)
    return {label: whole.solve(recipe, label).task for recipe, label in whole.runs()}


def test_an_edit_to_a_declared_file_reruns_that_algorithm_alone():
    own = {"mine": {"python": "code/mine.py:solve"}}
    own["theirs"] = {"command": ["./solver", "{output}"], "files": ["data"]}
    before = tasks(**own)
    Path("data").write_text("B")
    assert [label for label, task in tasks(**own).items() if task != before[label]] == ["theirs.1"]


def test_a_further_value_or_seed_adds_only_its_own_runs():
    def sweep(values, seeds):
        return tasks(fine={"algorithm": "sba", "settings": {"sba_gamma": values}, "seeds": seeds})

    few, more = sweep([0.1, 0.01], 1), sweep([0.5, 0.1, 0.01], 2)
    assert (len(few), len(more)) == (1 + 2, 1 + 6)
    assert few.items() <= more.items()
    assert {task["settings"]["sba_gamma"] for task in few.values()} == {0.05, 0.1, 0.01}


def test_a_list_is_one_value_of_a_setting_that_takes_lists():
    def count(value):
        entry = {"algorithm": "vnd", "settings": {"vnd_neighbourhoods": value}}
        return len(plan(own_algorithms={"short": entry}).own)

    assert (count([2, 5]), count([[2], [2, 5]])) == (1, 2)


@pytest.mark.parametrize(
    ("entry", "cause"),
    [
        ({}, "exactly one of"),
        ({"python": "absent.py:solve"}, "no file 'absent.py'"),
        ({"command": "./solver {instance} {output}"}, "list of arguments"),
        ({"command": ["./solver", "{output}"], "settings": {"depth": 1}}, "holds {depth}"),
        ({"python": "code/mine.py", "seeds": 2, "settings": {"seed": 1}}, "either `seeds`"),
        ({"algorithm": "sbb"}, "does not exist"),
        ({"algorithm": "sba", "settings": {"sba_gamma": [0.1, 7]}}, "from 0 to 1"),
        ({"algorithm": "sba", "settings": {"sba_gamma": []}}, "empty"),
        ({"algorithm": "sba", "seed": 3}, "did you mean 'seeds'"),
    ],
)
def test_a_faulty_entry(entry, cause):
    with pytest.raises(InputError, match=cause):
        plan(own_algorithms={"mine": entry})


def test_a_comparison_runs_what_it_names_and_no_more():
    compared = {"paper": {"families": ["random"], "algorithms": ["mine", "am", "lph"]}}
    whole = plan(own_algorithms={"mine": {"python": "code/mine.py"}}, comparisons=compared)
    runs = [(recipe.family.name, label) for recipe, label in whole.runs()]
    assert runs == [("shunji", "sba"), ("random", "mine.1"), ("random", "am")]


def test_baselines_stand_in_for_the_runs_that_they_have():
    whole = plan(baselines=ARCHIVE, algorithms=["sba", "amu"])
    assert [label for _, label in whole.runs()] == ["amu"]
    missing, borrowed = dataset_of(Holdings(whole)).runs
    assert (missing.status, borrowed.source, borrowed.certified) == ("missing", ARCHIVE, True)
    assert missing.baseline_regret <= borrowed.regret
    assert [label for _, label in plan(baselines=ARCHIVE, sba_gamma=0.1).runs()] == ["sba"]


def archived_plan(**overrides):
    scale = {"b": [0.9], "orlib": {"files": ["scp41", "scp51", "scp61"]}}
    chosen = {"families": ["orlib"], "baselines": str(ROOT / "results" / "archive")}
    return plan(scale="thesis", scales={"thesis": scale}, **chosen | overrides)


def test_a_baseline_counts_only_with_what_it_had_found_within_the_limit():
    whole = archived_plan(algorithms=["bld", "sba", "exact"], time_limit=0.5)
    lines = map(json.loads, (ROOT / "results/archive/records.jsonl").read_text().splitlines())
    records = {(it["instance"], it["document"]["task"]["label"]): it["document"] for it in lines}
    worse = 0
    for shown in dataset_of(Holdings(whole)).runs:
        record = records[f"orlib/{shown.instance}", shown.algorithm]
        found = [regret for seconds, regret in record["trace"] if seconds <= 0.5]
        assert shown.regret == min(found, default=None) and shown.seconds <= 0.5
        assert shown.status == ("time_limit" if record["seconds"] > 0.5 else record["status"])
        if shown.regret != record["regret"]:
            worse += 1
            assert not shown.certified and shown.lower_bound is None
    assert worse and not list(whole.runs())


def test_a_baseline_that_says_nothing_about_our_limits_is_solved_again():
    def solved(**overrides):
        return {label for _, label in archived_plan(algorithms=["bld"], **overrides).runs()}

    assert (solved(), solved(threads=2)) == (set(), {"bld"})
    stopped = {"thesis": {"b": [0.9], "replicates": 1, "shunji": {"densities": [0.1]}}}
    for limit, labels in ((300, []), (301, ["bld"])):  # the archive's run was stopped at 300 s
        options = {"baselines": str(ROOT / "results" / "archive"), "time_limit": limit}
        whole = plan(scale="thesis", scales=stopped, algorithms=["bld"], **options)
        assert [label for _, label in whole.runs()] == labels
    # That release kept no trace, so nobody knows what its run had found early on.
    assert [label for _, label in plan(baselines=ARCHIVE, time_limit=1e-6).runs()] == ["sba"]


def test_baselines_of_other_instances_are_refused():
    with pytest.raises(InputError, match="another seed"):
        plan(baselines=ARCHIVE, seed=1)
    whole = plan(baselines=ARCHIVE)
    (recipe,) = whole.studied
    other = Facts(task={}, instance_checksum="0", variables=1, rows=1, nodes=None, stand_in=False)
    with pytest.raises(InputError, match="another checksum"):
        list(rows_of(Holdings(whole, {recipe.key: other}), recipe))


def run(algorithm, regret, instance="a", **more):
    known = {"family": "orlib", "kind": "program", "b": 0.3, "set": 4, "time_limit": 60}
    known |= {"status": "feasible", "seconds": 1.0, "certified": True, "trace": [[1.0, regret]]}
    return Run(algorithm=algorithm, regret=regret, instance=instance, **known | more)


def dataset(runs, **overrides):
    return Dataset(load_config({"scale": "smoke"} | overrides), Provenance("", {}, ""), tuple(runs))


def test_each_table_says_what_its_best_known_regret_rests_on():
    data = dataset([run("sba", 327), run("exact", 273, status="optimal", lower_bound=273)])
    assert "lacks (BLD, EB, BC, LPH, FO-SBA, FO-LR)" in to_csv(thesis_table(data, 5))
    summary = of_summary(data, "summary", ORLIB)
    assert str(summary.rows[0].cells[-2]) == "19.8 ± 0.0"
    assert "the best among the runs of SBA, exact." in summary.notes[-1]


def test_a_comparison_averages_seeds_before_it_ranks(tmp_path):
    runs = []
    for name in "abc":
        runs += [run("mine", z, name, seed=seed, cpu="new") for seed, z in ((1, 100), (2, 140))]
        runs += [
            run(it, z, name, source="old", cpu="old") for it, z in (("sba", 110), ("lph", 130))
        ]
    compared = {"<b>": {"families": ["orlib"], "algorithms": ["mine", "sba", "lph"]}}
    own = {"mine": {"python": "code/mine.py"}}
    write_comparisons(dataset(runs, own_algorithms=own, comparisons=compared), tmp_path)
    (folder,) = tmp_path.glob("comparisons/*")
    table, tests = ((folder / f"{it}_orlib.csv").read_text("utf-8") for it in ("table", "tests"))
    assert table.splitlines()[1].split(",")[2:8:2] == ["20.0 ± 0.0", "10.0 ± 0.0", "30.0 ± 0.0"]
    assert [line.split(",")[1] for line in tests.splitlines()[1:]] == ["2.00", "1.00", "3.00"]
    assert "On 3 of 3 instances, mine ran on another processor than the other algorithms" in table
    assert "The sets are those of OR-Library" in (folder / "table_orlib.tex").read_text("utf-8")
    assert "<b>" not in (folder / "report.html").read_text("utf-8")
    with Image.open(folder / "anytime_orlib.png") as picture:
        assert picture.width / picture.info["dpi"][0] < 3.5


def test_a_curve_begins_when_every_run_has_a_solution():
    early = run("mine", 100, seed=1, trace=[[0.1, 200], [3.0, 100]])
    runs = [early, run("mine", 110, seed=2, trace=[[0.5, 150], [1.0, 110]])]
    times, values = mean_curve([case.wide for case in cases_of(dataset(runs), ORLIB)], "mine")
    assert (times.tolist(), values.tolist()) == ([0.5, 1, 3], pytest.approx([75, 55, 5]))


def test_a_new_best_solution_is_counted_and_marked():
    public = {"family": "wu-kp", "group": "1", "published_regret": 100, "published_lower_bound": 80}
    runs = [run("sba", 90, **public), run("sba", 104, "b", **public)]
    data, family = (
        dataset([*runs, replace(runs[0], instance="c", certified=False)]),
        FAMILIES["wu-kp"],
    )
    cells = of_heuristics(data, "", family).rows[0].cells
    assert [cell.text for cell in cells[1:3]] == ["−5.33", "1"]
    assert [str(row.cells[0]) for row in of_instances(data, "", family).rows] == [
        "90!",
        "104",
        "90~",
    ]


def test_the_public_families_are_whole_and_a_local_copy_serves(shared):
    names = ["wu-scp", "wu-kp", "wu-mkp", "wu-gap"]
    assert len(plan(families=names).recipes) == 1221
    local = plan(families=names, wu_dir=str(shared / "benchmarks"))
    assert len(local.recipes) == 836
    assert all(fetch(local.download(recipe.download).task) for recipe in local.studied)
