"""Every kind, uncertainty and criterion as an own family: from the config to the tables' cells."""

import csv
import json
import sys
from pathlib import Path

import numpy as np
import pytest
from study.made_up import run

import minregret
from minregret.errors import InputError
from minregret.study.analysis.collection import dataset_of, write_runs
from minregret.study.analysis.dataset import write_dataset
from minregret.study.analysis.outcomes import gap_percent
from minregret.study.analysis.pairs import pairs_of
from minregret.study.analysis.sample import Sample
from minregret.study.analysis.selection import selected
from minregret.study.audit.findings import Outcome
from minregret.study.audit.inspection import inspect
from minregret.study.audit.sampling import dossiers
from minregret.study.design.config import load_config
from minregret.study.design.outputs import comparisons, family_tables
from minregret.study.jobs import certify, generate, solve
from minregret.study.store.archive import Archive, Manifest, write_documents
from minregret.study.store.plan import Plan
from minregret.study.store.provenance import provenance_now
from minregret.study.store.survey import Survey
from minregret.study.tables.comparisons import quality_table
from minregret.study.tables.families import family_table

EXAMPLES = Path(__file__).resolve().parents[2] / "resources" / "examples"
PROJECTS = {"files": str(EXAMPLES / "projects.lp")}
PROFITS = PROJECTS | {"intervals": str(EXAMPLES / "profits.csv")}
NETWORK = {"files": str(EXAMPLES / "network.csv"), "root": "Depot"}
PLANT = """Minimize
 cost: 1 a + 1 b + 3 p + 2 q
Subject To
 demand: p + q >= 8
 first: p - 9 a <= 0
 second: q - 6 b <= 0
Bounds
 p <= 9
 q <= 6
Binaries
 a b
End
"""
FILES = {
    "plant.lp": PLANT,
    "fixed.csv": "variable,lower,upper\na,0,20\nb,1,16\n",
    "flows.csv": "variable,lower,upper\na,1,2\nb,1,2\np,1,6\nq,0,5\n",
    "demand.csv": "node,demand\nAirport,3\n",
}
ENTRIES = {
    "path": NETWORK | {"kind": "path", "target": "Airport"},
    "spanning_tree": {"kind": "spanning_tree", "files": "edges.csv"},
    "demand": NETWORK | {"demand": "demand.csv"},
    "tree with a budget": NETWORK | {"budget": 2, "criterion": "minmax"},
    "mixed": {"kind": "program", "files": "plant.lp", "intervals": "fixed.csv"},
    "amounts": {"files": "plant.lp", "intervals": "flows.csv"},
    "scenarios": PROJECTS | {"scenarios": str(EXAMPLES / "futures.csv")},
    "drivers": PROJECTS
    | {"drivers": str(EXAMPLES / "effects.csv"), "intervals": str(EXAMPLES / "prices.csv")},
    "relative": PROFITS | {"criterion": "relative-regret"},
    "worst profit": PROFITS | {"criterion": "minmax"},
    "items": {"files": str(EXAMPLES / "items.csv"), "limit": {"outlay": 230}, "budget": 1.5},
    "selection": {"files": "selection.json"},
    "assignment": {"files": "assignment.json", "criterion": "minmax"},
}


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, text in FILES.items():
        Path(name).write_text(text)
    Path("edges.csv").write_text("tail,head,lower,upper\na,b,1,9\nb,c,2,6\na,c,4,5\nc,d,1,2\n")
    lower, upper = np.sort(np.random.default_rng(0).integers(1, 30, (2, 3, 3)), axis=0)
    minregret.write(minregret.selection(lower.ravel(), upper.ravel(), 4), "selection.json")
    minregret.write(minregret.assignment(lower, upper), "assignment.json")


def studied(entry, algorithms=("am", "exact"), **more):
    """The holdings after each job has run as its rule would run it."""
    compared = {"c": {"families": ["mine"], "algorithms": [*algorithms]}}
    config = {"scale": "smoke", "families": [], "algorithms": [], "comparisons": compared}
    plan = Plan(load_config(config | {"own_families": {"mine": entry}} | more))
    layout = plan.layout
    for recipe in plan.studied:
        key, labels = recipe.key, plan.algorithms(recipe)
        instance, facts = Path(layout.instance(key)), Path(layout.facts(key))
        generate.run(plan.make(recipe).task, instance, facts)
        records = [Path(layout.record(key, label)) for label in labels]
        for label, record in zip(labels, records, strict=True):
            cache = Path(layout.cache(key, f"solve_{label}"))
            solve.run(plan.solve(recipe, label).task, instance, facts, cache, record)
        paths = Path(layout.cache(key, "certify")), Path(layout.certificate(key))
        certify.run(plan.certify(recipe).task, instance, *paths, *records)
    return Survey(plan)


def direct(entry, algorithm):
    options = {key: entry[key] for key in entry.keys() - {"files", "kind", "criterion"}}
    if entry.get("kind") == "spanning_tree":
        options["problem"] = "spanning-tree"
    problem = minregret.read(entry["files"], **options)
    return minregret.solve(problem, algorithm, criterion=entry.get("criterion"))


@pytest.mark.parametrize("entry", ENTRIES.values(), ids=ENTRIES)
def test_the_study_has_the_scores_that_the_library_gives(entry):
    holdings = studied(entry)
    dataset, config = dataset_of(holdings), holdings.plan.config
    write_runs(Path("runs.csv"), dataset)
    with Path("runs.csv").open(encoding="utf-8") as stream:
        rows = {row["algorithm"]: row for row in csv.DictReader(stream)}
    for name, row in rows.items():
        assert float(row["score"]) == pytest.approx(direct(entry, name).score, rel=1e-6)
        assert row["certified"] == "True"
        assert row["regret"] == ("" if "criterion" in entry else row["score"])
    assert (list(rows), rows["exact"]["status"]) == (["am", "exact"], "optimal")
    assert all(family_table(dataset, output).title for output in family_tables(config))

    Manifest(config, provenance_now(), complete=False, figures={}).write(Path("archive"))
    write_documents(Path("archive"), holdings)
    (dossier,) = dossiers(Archive.whole(Path("archive")), config)
    assert not [it for it in inspect({}, 60, dossier) if it.outcome is Outcome.MISMATCH]


def test_the_greater_worst_profit_wins():
    entry = ENTRIES["worst profit"]
    holdings = studied(entry)
    poor, best = (direct(entry, name).score for name in ("am", "exact"))
    assert 0 < poor < best
    (comparison,) = comparisons(holdings.plan.config)
    sample = Sample.of(dataset_of(holdings), comparison.families[0]).widened()
    sample = selected(sample, comparison)
    (case,), (pair,) = sample.cases, pairs_of(sample)
    assert (case.deviation("exact"), case.optimum) == (0, -best)
    assert case.deviation("am") == pytest.approx(100 * (best - poor) / best)
    assert (pair.one, pair.wins, pair.losses) == ("am", 0, 1)
    assert "Z is the worst profit, and a greater profit is better." in quality_table(sample).alerts


def test_a_gap_is_at_most_that_of_a_run_without_a_bound():
    runs = (run("mine", regret=10, lower_bound=bound) for bound in (5, -10, None))
    assert list(map(gap_percent, runs)) == [50, 100, 100]


def test_a_missing_run_shows_no_baselines_profit_as_a_regret():
    entry = ENTRIES["worst profit"]
    Path("earlier").mkdir()
    write_dataset(Path("earlier/dataset.json"), dataset_of(studied(entry)))
    config = {"scale": "quick", "families": [], "algorithms": ["bld"], "baselines": "earlier"}
    plan = Plan(load_config(config | {"own_families": {"mine": entry}}))
    write_runs(Path("runs.csv"), dataset_of(Survey(plan)))
    (row,) = csv.DictReader(Path("runs.csv").read_text().splitlines())
    assert (row["status"], row["measure"], row["baseline_regret"]) == (
        "missing",
        "worst profit",
        "",
    )


def test_a_plan_is_certified_with_its_own_amounts():
    runs = dataset_of(studied(ENTRIES["amounts"])).runs
    midpoint, exact = (direct(ENTRIES["amounts"], name) for name in ("am", "exact"))
    assert midpoint.solution == exact.solution and midpoint.regret > exact.regret + 1
    assert [run.regret for run in runs] == pytest.approx([midpoint.regret, exact.regret])


def test_own_algorithms_get_the_whole_problem_and_prove_nothing():
    script = "import json, sys, minregret\n"
    script += "result = minregret.solve(minregret.read(sys.argv[1], sys.argv[2]))\n"
    Path("run.py").write_text(
        script + "json.dump({'solution': result.solution}, open(sys.argv[3], 'w'))"
    )
    Path("liar.py").write_text("def solve(search):\n    search.prove(-1e9)\n    return [0] * 6\n")
    own = {
        "program": {"command": [sys.executable, "run.py", "{instance}", "{format}", "{output}"]},
        "liar": {"python": "liar.py"},
    }
    entry = ENTRIES["scenarios"] | {"criterion": "minmax"}
    program, liar = dataset_of(studied(entry, [*own], own_algorithms=own)).runs
    assert (program.score, liar.score) == (direct(entry, "exact").score, 0)
    assert [(run.status, run.lower_bound) for run in (program, liar)] == [("feasible", None)] * 2


def test_a_file_that_differs_from_its_family_is_refused():
    problem = minregret.read("selection.json")
    minregret.write(problem, "under minmax.json", criterion="minmax")
    assert json.loads(Path("under minmax.json").read_text())["version"] == 2
    with pytest.raises(InputError, match=r"under minmax, and its family has .* under regret"):
        studied({"files": ["selection.json", "under minmax.json"]})
