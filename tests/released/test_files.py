"""The files in `files` were written by commit b04b171. Never write them again."""

import json
from dataclasses import asdict
from pathlib import Path

import pytest
from minregret.study.archive.store import Archive
from minregret.study.config import load_config
from minregret.study.dataset import read_dataset
from minregret.study.records import Certificate, Facts, Record

from minregret import evaluate, read
from minregret.benchmark.trials import Log
from minregret.formats.instance import read_instance
from minregret.study.audit import audit
from minregret.study.audit.findings import Outcome, Topic, mismatches

FILES = Path(__file__).parent / "files"
SCALE = FILES / "smoke"
KEYS = ["shunji/shunji-30x60-d0.1-b0.6-r1", "random/random-n12-d0.5-b0.6-r1"]


@pytest.mark.parametrize("key", KEYS)
def test_an_instance_has_its_checksum_and_its_recorded_regret(key):
    path = SCALE / "instances" / f"{key}.json"
    record = Record.read(SCALE / "records" / key / "sba.json")
    assert read_instance(path).checksum == record.instance_checksum
    problem = read(path)
    assert evaluate(problem, problem.vector(record.solution)).regret == record.regret


@pytest.mark.parametrize(
    ("kind", "folder"), [(Facts, "facts"), (Record, "records"), (Certificate, "certificates")]
)
def test_a_document_opens_whole_and_is_written_back_as_it_was(kind, folder, tmp_path):
    paths = sorted((SCALE / folder).rglob("*.json"))
    assert len(paths) >= 2
    for path in paths:
        kind.read(path).write(tmp_path / "copy.json")
        assert (tmp_path / "copy.json").read_bytes() == path.read_bytes()


def test_a_dataset_opens_whole():
    stored = json.loads((SCALE / "dataset.json").read_bytes())
    dataset = read_dataset(SCALE / "dataset.json")
    assert (dataset.config, asdict(dataset.provenance)) == (stored["config"], stored["provenance"])
    for run, row in zip(dataset.runs, stored["runs"], strict=True):
        assert row.items() <= asdict(run).items()


def test_an_archive_opens_whole_and_passes_the_audit():
    archive = Archive.whole(FILES / "archive")
    assert archive.extent == "4 of 4 runs, with 1 of 2 instances certified"
    findings = audit(archive, load_config({}), cores=1)
    assert not mismatches(findings)
    repeats = [each for each in findings if each.topic is Topic.REPEATS and each.count]
    assert [each.outcome for each in repeats] == [Outcome.AGREES] * 4


def test_a_benchmark_log_opens_whole(tmp_path):
    stored = (FILES / "trials.jsonl").read_text()
    (tmp_path / "log").write_text(stored)
    trial = Log(tmp_path / "log").get("kp/first", "exact", 60)
    for name, value in json.loads(stored).items():
        assert name in ("format", "version") or getattr(trial, name) == value


@pytest.mark.parametrize("scale", ["smoke", "quick", "reference", "thesis"])
def test_a_config_file_keeps_its_meaning(scale):
    config = load_config({"scale": scale}, FILES / "config.yaml")
    assert (config["scale"], config["fo_lr_relaxation"]) == (scale, "initial")
    assert config["ids_iterations"] == {"reference": 5, "thesis": 50}.get(scale, 2)
