"""profiles/slurm, on Snakemake's real SLURM executor and stand-ins for SLURM's commands."""

import json
import os
import re
import shlex
import sys
from pathlib import Path

import pytest
from workflow_driver import DATASET, Checkout

COMMANDS = ("sbatch", "sacct", "srun", "sinfo", "scontrol", "squeue", "scancel", "sacctmgr")
OPTIONS = (
    *("--profile", "profiles/slurm", "--latency-wait", "1", "--slurm-no-account"),
    *("--slurm-init-seconds-before-status-checks", "1", "--seconds-between-status-checks", "1"),
)


class Cluster(Checkout):
    def __init__(self, folder):
        super().__init__(folder, "checkout", families=["random"], algorithms=["am", "sba"])
        self.state = folder / "slurm"
        self.state.mkdir()
        program = shlex.join([sys.executable, str(Path(__file__).with_name("stand_in_slurm.py"))])
        for name in COMMANDS:
            (self.state / name).write_text(f'#!/bin/sh\nexec {program} {name} "$@"\n')
            (self.state / name).chmod(0o755)
        self.environment["STAND_IN"] = str(self.state)
        self.environment["PATH"] = f"{self.state}{os.pathsep}{self.environment['PATH']}"

    def submit(self, *arguments, fault=""):
        (self.state / "fault").write_text(fault)
        return self.attempt(DATASET, *OPTIONS, *arguments, cores=None)

    def submissions(self):
        return list(map(json.loads, (self.state / "submissions").read_text().splitlines()))


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    """Its node was lost just as the solves had finished."""
    cluster = Cluster(tmp_path_factory.mktemp("cluster"))
    outcome = cluster.submit(fault="node")
    assert outcome.code == 0, outcome.text
    assert ["NODE_FAIL" in path.read_text() for path in cluster.state.glob("*.state")].count(
        True
    ) == 1
    return cluster


def test_short_solves_share_a_submission_on_one_core(cluster):
    first, retry = (words for words in cluster.submissions() if "solve_" in words[-1])
    for words in (first, retry):
        assert "solve_am" in words[-1] and "solve_sba" in words[-1] and "--cpus-per-task=1" in words
    minutes = [int(words[words.index("-t") + 1]) for words in (first, retry)]
    assert minutes[0] == 2 < minutes[1]
    (log,) = (path.read_text() for path in cluster.root.glob(".snakemake/slurm_logs/*solves*/*"))
    steps = re.findall(r"^(localrule solve|Finished job)", log, re.MULTILINE)
    assert steps == ["localrule solve", "Finished job"] * 2  # in turn, and in one Snakemake
    assert [row["certified"] for row in cluster.runs().values()] == ["True"] * 2


def test_a_lost_node_loses_no_finished_run(cluster):
    logs = [path.read_text() for path in cluster.results.glob("logs/*/*/solve_*.log")]
    assert ["not solved again" in log for log in logs] == [True] * 2


def test_a_refused_submission_loses_no_finished_run(cluster):
    before = cluster.records()
    outcome = cluster.submit("--retries", "0", "--forcerun", "solve_sba", fault="refuse")
    assert outcome.code == 1 and (cluster.state / "refused").exists()
    assert "0 of 2 solves left" in cluster.run(DATASET).text
    assert cluster.records() == before
