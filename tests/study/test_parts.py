"""A table that is built from a part of the runs is the table of all of them."""

from dataclasses import replace
from pathlib import Path

import pytest

from minregret.study.analysis.collection import dataset_of, rows_of
from minregret.study.analysis.outcomes import cases_of
from minregret.study.analysis.statistics import rank
from minregret.study.analysis.statistics_file import read_ranking, write_statistics
from minregret.study.design.config import load_config
from minregret.study.design.families import THESIS_FAMILIES
from minregret.study.design.outputs import family_tables
from minregret.study.design.runs import Part
from minregret.study.jobs import presenting
from minregret.study.store.archive import Archive
from minregret.study.store.holdings import Holdings
from minregret.study.store.plan import Plan
from minregret.study.tables.families import family_table
from minregret.study.tables.thesis import DECLARED, thesis_table


@pytest.fixture(scope="module")
def archive():
    return Archive.whole(Path(__file__).resolve().parents[2] / "results" / "archive")


@pytest.fixture(scope="module")
def whole(archive):
    return dataset_of(archive, archive.manifest.provenance)


@pytest.mark.parametrize("number", DECLARED)
def test_a_table_of_the_thesis(archive, whole, number):
    plan, declared = archive.plan, DECLARED[number]
    certificates = {} if declared.part is Part.FIXING else archive.certificates
    holdings = Holdings(plan, archive.facts, archive.records, certificates)
    runs = [
        row
        for family in declared.families
        for recipe in plan.collected(family.name, declared.part)
        for row in rows_of(holdings, recipe, plan.algorithms(recipe, declared.part))
    ]
    config = presenting.thesis_table(plan, number).job.task["config"]
    names = {family.name for family in declared.families}
    assert len(runs) < sum(run.family in names for run in whole.runs)
    assert thesis_table(replace(whole, runs=runs, config=config), number) == thesis_table(
        whole, number
    )


def test_a_further_table_gets_every_setting_that_it_reads(archive, whole):
    for output in family_tables(whole.config):
        config = presenting.further_table(archive.plan, output).job.task["config"]
        assert family_table(replace(whole, config=config), output) == family_table(whole, output)


def test_the_statistics_file_holds_the_ranking_without_loss(whole, tmp_path):
    write_statistics(whole, tmp_path)
    for family in THESIS_FAMILIES:
        ranking = rank(cases_of(whole, family), family.heuristics, whole.config)
        assert ranking.nemenyi and read_ranking(tmp_path / f"{family.name}.json") == ranking


@pytest.mark.parametrize(
    ("algorithms", "parts", "for_exact"),
    [
        (["milp", "sba", "exact"], ["exact", "thesis", "all"], "exact"),
        (["milp", "exact"], ["thesis", "all"], "thesis"),
        (["milp"], ["all"], "all"),
        (["sba"], ["all"], None),
    ],
)
def test_equal_parts_share_a_certificate(algorithms, parts, for_exact):
    plan = Plan(load_config({"scale": "smoke", "families": ["random"], "algorithms": algorithms}))
    recipe = plan.studied[0]
    assert (plan.certified_parts(recipe), plan.certifying(recipe, Part.EXACT)) == (parts, for_exact)
    assert [plan.narrower(recipe, part) for part in parts] == [None, *parts[:-1]]
