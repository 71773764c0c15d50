"""python -m minregret.study.jobs JOB TASK CODE [PATH ...]

TASK is the job's settings as JSON, and CODE the fingerprint that Snakemake planned with.
"""

import json
import sys
from importlib import import_module
from pathlib import Path

from minregret.errors import InputError, SolverError
from minregret.study.fingerprint import job_fingerprint

INTERRUPTED = 130


def main(job: str, task_text: str, code: str, *paths: str) -> None:
    task = json.loads(task_text)
    if job_fingerprint(job, task) != code:
        raise InputError(
            "the code or a library of this job has changed since the run was planned: "
            "run Snakemake again"
        )
    import_module(f"minregret.study.jobs.{job}").run(task | {"code": code}, *map(Path, paths))


if __name__ == "__main__":
    if len(sys.argv) < 4:
        sys.exit(__doc__)
    try:
        main(*sys.argv[1:])
    except (InputError, SolverError) as error:
        sys.exit(f"error: {error}")
    except KeyboardInterrupt:
        print("interrupted: nothing was written", file=sys.stderr)
        sys.exit(INTERRUPTED)
