"""The undocumented attributes of Snakemake that we use, on a real workflow."""

import json
import subprocess
import sys

SNAKEFILE = """
import json
from minregret.study.jobs import internals

seen = [internals.is_main_process(workflow), internals.parallel_jobs(workflow)]

rule mine:
    output: touch("done")

onstart:
    seen.append(internals.forced(workflow))
    seen.append(workflow.scheduler.job_rate_limiter is None)
    internals.drop_default_rate_limit(workflow)
    print(json.dumps([*seen, workflow.scheduler.job_rate_limiter is None]))
"""


def test_they_say_what_the_command_line_said(tmp_path):
    def seen(*options):
        command = [sys.executable, "-m", "snakemake", "--cores", "3", *options]
        return json.loads(subprocess.check_output(command, cwd=tmp_path))

    (tmp_path / "Snakefile").write_text(SNAKEFILE)
    assert seen("--force", "done", "--forcerun", "mine") == [True, 3, ["done", "mine"], False, True]
    assert seen("--forceall", "--max-jobs-per-timespan", "5/1s") == [True, 3, None, False, False]
