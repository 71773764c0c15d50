"""Stands in for SLURM's commands. A job runs at once, inside sbatch.

The folder $STAND_IN holds the jobs' states, a line for each submission in `submissions`, and
perhaps `fault`: "refuse" refuses every submission, and "node" loses the node at the end of the
next submission of solves.
"""

import json
import os
import subprocess
import sys
from pathlib import Path

FOLDER = Path(os.environ["STAND_IN"])


def sbatch(arguments):
    fault = (FOLDER / "fault").read_text() if (FOLDER / "fault").exists() else ""
    if fault == "refuse":
        (FOLDER / "refused").touch()
        sys.exit("sbatch: error: QOSMaxSubmitJobPerUserLimit")
    number, command = os.getpid(), arguments[-1].removeprefix("--wrap=")
    with (FOLDER / "submissions").open("a") as stream:
        print(json.dumps(arguments), file=stream)
    inside = {"SLURM_JOB_ID": str(number), "SLURM_CPUS_PER_TASK": "1"}
    log = Path(arguments[arguments.index("--output") + 1].replace("%j", str(number)))
    with log.open("w") as stream:
        code = subprocess.call(
            command, shell=True, env=os.environ | inside, stdout=stream, stderr=stream
        )
    state = "FAILED" if code else "COMPLETED"
    if fault == "node" and "solve_" in command:
        state = "NODE_FAIL"
        (FOLDER / "fault").unlink()
    (FOLDER / f"{number}.state").write_text(f"{number}|{state}\n")
    print(number)


def sacct(arguments):
    if "--name" in arguments:
        print("".join(path.read_text() for path in FOLDER.glob("*.state")), end="")


def srun(arguments):
    while arguments[0].startswith("-"):
        arguments.pop(0)
    os.execvp(arguments[0], arguments)


if __name__ == "__main__":
    name, *arguments = sys.argv[1:]
    if name == "sinfo":
        print("main*")
    elif name == "scontrol":
        print("MinJobAge = 300 sec\nMaxArraySize = 1001")
    elif name in ("sbatch", "sacct", "srun"):
        globals()[name](arguments)
