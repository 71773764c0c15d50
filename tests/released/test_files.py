"""Each folder here holds files that the commit of its name wrote. Never write them again."""

import json
from dataclasses import asdict
from pathlib import Path

import pytest

from minregret import evaluate, read, verify
from minregret.benchmark.trials import Log
from minregret.inputs.files.instance import read_instance
from minregret.study.analysis.dataset import read_dataset
from minregret.study.analysis.statistics_file import read_ranking
from minregret.study.audit import audit
from minregret.study.audit.findings import Outcome, Topic, mismatches
from minregret.study.design.config import load_config
from minregret.study.store.archive import Archive
from minregret.study.store.records import Certificate, Facts, Record

HERE = Path(__file__).parent
FILES, LATER = HERE / "b04b171", HERE / "90635f5"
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


def test_a_record_of_version_2_is_written_back_as_it_was(tmp_path):
    Record.read(LATER / "record.json").write(tmp_path / "copy.json")
    assert (tmp_path / "copy.json").read_bytes() == (LATER / "record.json").read_bytes()


@pytest.mark.parametrize(("version", "folder"), [(1, SCALE), (2, HERE / "9d17f75"), (3, LATER)])
def test_a_dataset_opens_whole(version, folder):
    stored = json.loads((folder / "dataset.json").read_bytes())
    dataset = read_dataset(folder / "dataset.json")
    assert (stored["version"], dataset.config) == (version, stored["config"])
    assert stored["provenance"].items() <= asdict(dataset.provenance).items()
    rows = [*stored["runs"], *stored.get("varied", ())]
    for run, row in zip((*dataset.runs, *dataset.varied), rows, strict=True):
        assert row.items() <= asdict(run).items()


def test_statistics_open_whole():
    stored = json.loads((LATER / "statistics.json").read_bytes())
    ranking = read_ranking(LATER / "statistics.json")
    assert (list(ranking.algorithms), ranking.mean_ranks) == (
        stored["algorithms"],
        stored["mean_ranks"],
    )
    assert asdict(ranking.friedman) == stored["friedman"]


def test_a_trees_proof_verifies_with_no_option_and_is_labelled_as_induced():
    network = read(HERE.parents[1] / "resources/examples/network.csv")
    found = verify(network, LATER / "network.proof")
    assert (network.objective, found.objective, found.regret) == ("worst-case", "induced", 13)


def test_an_archive_of_version_2_opens_whole_with_its_variation():
    archive = Archive.whole(LATER / "archive")
    assert archive.is_complete and len(archive.records) == 8
    assert {record.objective for record in archive.records.values()} == {"induced"}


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
    trial = Log(tmp_path / "log").get("kp/first", "exact", 60, None)
    for name, value in json.loads(stored).items():
        assert name in ("format", "version") or getattr(trial, name) == value


@pytest.mark.parametrize("scale", ["smoke", "quick", "reference", "thesis"])
def test_a_config_file_keeps_its_meaning(scale):
    config = load_config({"scale": scale}, FILES / "config.yaml")
    assert (config["scale"], config["fo_lr_relaxation"]) == (scale, "initial")
    assert config["ids_iterations"] == {"reference": 5, "thesis": 50}.get(scale, 2)
