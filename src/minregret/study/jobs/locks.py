"""Have Snakemake remove the lock that a killed run left behind."""

import atexit
import fcntl
import socket
import subprocess
import sys
import uuid
from contextlib import suppress
from pathlib import Path
from typing import IO


def unlock_after_kill(folder: Path) -> None:
    """Each launch holds a lock on a file of its own in `folder`, and deletes it when it ends.

    So a file that nobody holds is a killed run's. That proves nothing about other hosts.
    """
    folder.mkdir(parents=True, exist_ok=True)
    host = socket.gethostname()
    own = folder / f"{uuid.uuid4().hex}@{host}"
    witness = own.open("w")
    atexit.register(_leave, own, witness)
    with suppress(OSError):  # the file system has no locks
        fcntl.flock(witness, fcntl.LOCK_EX)
        others = [path for path in folder.glob("*@*") if path != own]
        if others and all(path.name.endswith(f"@{host}") and _is_dead(path) for path in others):
            (empty := folder / "Snakefile").touch()
            command = [sys.executable, "-m", "snakemake", "--unlock", "--snakefile", str(empty)]
            if subprocess.run(command, capture_output=True).returncode == 0:
                for path in others:
                    path.unlink()


def _is_dead(path: Path) -> bool:
    with suppress(BlockingIOError), path.open("r+") as stream:
        fcntl.flock(stream, fcntl.LOCK_EX | fcntl.LOCK_NB)
        return True
    return False


def _leave(path: Path, witness: IO[str]) -> None:
    path.unlink(missing_ok=True)
    witness.close()
