"""The sample of a replay, on the committed archive's recorded times, and what a replay carries."""

import shutil
from dataclasses import replace
from pathlib import Path

import pytest
from workflow_driver import ROOT

from minregret.study.replay.sampling import SAMPLE_SECONDS, Case, sample
from minregret.study.store.archive import Archive
from minregret.study.store.records import Record
from minregret.study.store.replays import Replays

STORED = Path(__file__).parent / "replays"  # of version 1. Never write it again.


@pytest.fixture(scope="module")
def archive():
    return Archive.whole(ROOT / "results" / "archive")


def cases_of(archive, family, label):
    return [
        Case(key, document, job)
        for key, document, job in archive.documents()
        if key.startswith(family) and isinstance(document, Record) and document.label == label
    ]


def test_a_sample_is_seeded_and_short_and_has_every_variation_but_no_stopped_run(archive):
    cases = cases_of(archive, "random", "vnd")
    chosen = sample(cases, archive, seed=0)
    assert chosen == sample(cases[::-1], archive, seed=0) != sample(cases, archive, seed=1)
    assert 1 < sum(case.document.seconds for case in chosen) <= SAMPLE_SECONDS
    assert {case.document.status for case in chosen} <= {"feasible", "optimal"}
    variations = {archive.plan.recipes[case.key].variation for case in chosen}
    assert variations == {"", "integer-graphs", "integer-rule", "truncated-rule", "wide-sba"}


def test_where_every_run_is_slow_the_sample_is_the_quickest(archive):
    cases = cases_of(archive, "shunji", "sba")
    slow = sorted((c for c in cases if c.document.seconds > 60), key=lambda c: c.document.seconds)
    assert len(slow) > 3 and sample(slow[::-1], archive, seed=0) == slow[:1]


def test_a_stored_replay_opens_and_a_refusal_outweighs_it_and_damage_voids_it(tmp_path):
    folder = shutil.copytree(STORED, tmp_path / "replays")
    ((group, replay),), (path,) = Replays(folder).found.items(), folder.glob("*/*")
    assert (group.family, group.job, replay.refusal) == ("layered", "certify", "")
    Replays(folder).add([replace(replay, refusal="it differs"), replay])
    assert Replays(folder).found[group].refusal == "it differs"
    assert path.read_bytes() == (STORED / path.relative_to(folder)).read_bytes()

    (refusal,) = set(folder.glob("*/*")) - {path}
    refusal.unlink()
    path.write_text(path.read_text().replace(group.new, "0" * 16))
    replays = Replays(folder)
    assert not replays.found and "does not match its checksum" in str(replays.damaged[0])
