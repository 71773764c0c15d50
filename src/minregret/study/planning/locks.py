"""Clear the lock that a killed Snakemake leaves behind."""

import fcntl
import shutil
import socket
from contextlib import suppress
from pathlib import Path
from typing import IO


def clear_dead_lock(state: Path) -> IO[str]:
    """Keep the returned file open for as long as this run lives.

    Each run holds a shared lock on it, which the system releases however the run ends. A run that
    gets it exclusively is alone. That proves nothing about other hosts, so their locks stay.
    """
    state.mkdir(exist_ok=True)
    witness = (state / "minregret.host").open("a+")
    with suppress(OSError):  # another run is alive, or the file system has no locks
        fcntl.flock(witness, fcntl.LOCK_EX | fcntl.LOCK_NB)
        witness.seek(0)
        if witness.read() == socket.gethostname():
            shutil.rmtree(state / "locks", ignore_errors=True)
        if not any(state.glob("locks/*")):
            witness.truncate(0)
            print(socket.gethostname(), end="", file=witness, flush=True)
    with suppress(OSError):
        fcntl.flock(witness, fcntl.LOCK_SH)
    return witness
