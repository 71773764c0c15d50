"""A comparison's tests, its tuning, and its files for a paper."""

import csv
import itertools
import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
import scikit_posthocs
import yaml
from study.made_up import dataset, run

from minregret import InputError
from minregret.study.analysis.pairs import pairs_of, with_permuted_friedman
from minregret.study.analysis.sample import Sample
from minregret.study.analysis.selection import selected
from minregret.study.design.config import load_config
from minregret.study.design.families import ORLIB
from minregret.study.design.outputs import Comparison
from minregret.study.report.own_comparison import write_comparisons
from minregret.study.store.plan import Plan

NAMES = ("sba", "lph", "fo-lr")


def sample_of(regrets):
    """With a row for each instance, on which the best known regret is 100."""
    runs = [
        run(name, f"i{place:02}", float(z))
        for place, row in enumerate(regrets)
        for name, z in zip((*NAMES, "exact"), (*row, 100), strict=True)
    ]
    return replace(Sample.of(dataset(runs), ORLIB).widened(), compared=NAMES)


@pytest.mark.parametrize("count", [9, 60])
def test_wilcoxon_and_holm_agree_with_scikit_posthocs(count):
    regrets = 100 + np.random.default_rng(count).uniform(0, [10, 14, 30], (count, 3))
    expected = scikit_posthocs.posthoc_wilcoxon(list(regrets.T), p_adjust="holm").to_numpy()
    for pair, (a, b) in zip(pairs_of(sample_of(regrets)), [(0, 1), (0, 2), (1, 2)], strict=True):
        assert pair.adjusted == pytest.approx(expected[a, b])
        assert pair.wins == (regrets[:, a] < regrets[:, b]).sum()


def test_a_pair_with_ties_by_hand():
    pair = pairs_of(sample_of([[100, z, 100] for z in (101, 101, 103, 100)] + [[102, 100, 100]]))[0]
    # The signed ranks are 1.5, 1.5, 4 and -3. 10 of their 16 signings have a sum of size 4 or more.
    assert (pair.wins, pair.ties, pair.losses, pair.effect, pair.p_value) == (3, 1, 1, 0.4, 0.625)


def test_friedmans_test_counts_all_permutations_of_a_few_instances():
    ranks = [(1, 2, 3), (1, 2, 3), (2, 1, 3), (1, 3, 2)]
    every = np.array(list(itertools.product(itertools.permutations((1, 2, 3)), repeat=4)))
    share = ((every.sum(axis=1) ** 2).sum(axis=1) >= (np.sum(ranks, axis=0) ** 2).sum()).mean()
    assert with_permuted_friedman(sample_of(100 + np.array(ranks))).friedman.p_value == share


def swept():
    """The value 1 is better on the instance a, and worse on the others."""
    return [
        run("mine", name, z + seed, seed=seed, variant=f"k={value}", baseline_bound=100)
        for name, regrets in {"a": (99, 119), "b": (149, 99), "c": (159, 99)}.items()
        for value, z in zip((1, 2), regrets, strict=True)
        for seed in (1, 2)
    ] + [run("sba", name, 110, source="/home/me/old") for name in "abc"]


def test_a_value_is_chosen_on_some_instances_and_shown_on_the_others():
    whole = Sample.of(dataset(swept()), ORLIB).widened()
    tuned = selected(whole, Comparison("c", (ORLIB,), ("mine", "sba"), ("a*",)))
    assert tuned.compared == ("mine (k=1)", "sba")
    assert [case.facts.instance for case in tuned.cases] == ["b", "c"]
    assert selected(whole, Comparison("c", (ORLIB,), ("mine (k=2)",))).compared == ("mine (k=2)",)
    with pytest.raises(InputError, match="matches 3 of 3"):
        selected(whole, Comparison("c", (ORLIB,), ("mine",), ("*",)))


def test_the_tables_are_ready_for_a_paper(tmp_path):
    compared = {"c": {"families": ["orlib"], "algorithms": ["mine", "sba"]}}
    write_comparisons(dataset(swept(), comparisons=compared), tmp_path)
    folder = tmp_path / "comparisons/c"
    texts = "".join(path.read_text() for path in folder.glob("*.tex"))
    assert "thesis" not in texts and "/home" not in texts
    table = (folder / "table_orlib.tex").read_text()
    assert r"\label{tab:table_orlib}" in table and r"\caption{" in table
    assert re.findall(r"boldmath (\S+)", table) == ["7.2"]
    rows = list(csv.reader((folder / "seeds_orlib.csv").read_text("utf-8").splitlines()))
    assert rows[2][:8] == ["mine (k=2)", "2", "2", "0", "6.67", "7.17", "7.67", "0.71"]


def test_the_manuals_example_of_tuning_is_planned(tmp_path, monkeypatch):
    page = (Path(__file__).resolve().parents[2] / "docs/extending.md").read_text("utf-8")
    block = next(
        each for each in page.split("```") if each.startswith("yaml") and "tune_on" in each
    )
    config = yaml.safe_load(block.removeprefix("yaml")) | {"scale": "quick", "families": []}
    monkeypatch.chdir(tmp_path)
    Path("heuristics").mkdir()
    Path("heuristics/mine.py").write_text("")
    del config["comparisons"]["tuned"]
    assert {label.partition(".")[0] for _, label in Plan(load_config(config)).runs()} == {
        "mine",
        "sba",
    }
    config["comparisons"]["one_value"]["algorithms"][0] = "mine (rounds=6)"
    with pytest.raises(InputError, match="rounds=6"):
        load_config(config)
