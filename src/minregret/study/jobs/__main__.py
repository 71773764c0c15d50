"""python -m minregret.study.jobs JOB SETTINGS CODE CONTEXT [PATH ...]

SETTINGS and CONTEXT are JSON, and CODE is the fingerprint that Snakemake planned with.
"""

import gc
import json
import sys
from importlib import import_module
from pathlib import Path

from minregret.errors import InputError, SolverError
from minregret.study.store.fingerprint import job_fingerprint

INTERRUPTED = 130


def main(job: str, settings: str, code: str, context: str, *paths: str) -> None:
    if job_fingerprint(job, json.loads(settings)) != code:
        raise InputError(
            "the code or a library of this job has changed since the run was planned: "
            "run Snakemake again"
        )
    task = json.loads(settings) | json.loads(context) | {"code": code}
    import_module(f"minregret.study.jobs.{job}").run(task, *map(Path, paths))


if __name__ == "__main__":
    if len(sys.argv) < 5:
        sys.exit(__doc__)
    try:
        main(*sys.argv[1:])
    except (InputError, SolverError) as error:
        sys.exit(f"error: {error}")
    except KeyboardInterrupt:
        print("interrupted: nothing was written", file=sys.stderr)
        sys.exit(INTERRUPTED)
    finally:
        gc.freeze()  # collecting the libraries' objects at exit takes longer than a small solve
