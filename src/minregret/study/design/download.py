"""Fetch one OR-Library file, from its address or from `orlib_dir`."""

import hashlib
import time
from collections.abc import Mapping
from http.client import HTTPException
from pathlib import Path
from typing import Any
from urllib.request import urlopen

from minregret.errors import InputError

Task = Mapping[str, Any]

MAX_BYTES = 10**6  # the largest file has 90 kB
CHUNK_BYTES = 2**16
PAUSE_SECONDS = 0.5


class Unreachable(InputError):
    """The address gave no file. A wrong file is another matter, and never gets a stand-in."""


def fetch(task: Task) -> bytes:
    name = f"{task['file']}.txt"
    address = f"{task['url'].rstrip('/')}/{name}"
    if task["folder"] is not None:
        return _copy(Path(task["folder"], name), task["sha256"], address)
    kind: type[InputError] = Unreachable
    for attempt in range(task["attempts"]):
        time.sleep(PAUSE_SECONDS * attempt)
        try:
            content = _get(address, task["timeout"])
        except (OSError, HTTPException) as error:
            cause = str(getattr(error, "reason", None) or error)
            continue
        if hashlib.sha256(content).hexdigest() == task["sha256"]:
            return content
        kind, cause = InputError, f"its {len(content):,} bytes have the wrong checksum"
    raise kind(
        f"{name} could not be downloaded from {address} in {task['attempts']} attempts ({cause}). "
        "Put a copy in a folder, and give that as orlib_dir=FOLDER."
    )


def _get(address: str, timeout: float) -> bytes:
    """The time-out also holds against a server that sends a byte now and then."""
    end, content = time.monotonic() + timeout, b""
    with urlopen(address, timeout=timeout) as response:
        while len(content) <= MAX_BYTES and (chunk := response.read1(CHUNK_BYTES)):
            content += chunk
            if time.monotonic() > end:
                raise TimeoutError("timed out")
    return content


def _copy(path: Path, sha256: str, address: str) -> bytes:
    advice = f"orlib_dir must hold the file of {address}"
    try:
        content = path.read_bytes()
    except OSError as error:
        raise InputError(f"{error.strerror}: {advice}", path) from None
    # A browser or git on Windows may have changed the line ends.
    for candidate in (content, content.replace(b"\r\n", b"\n")):
        if hashlib.sha256(candidate).hexdigest() == sha256:
            return candidate
    raise InputError(f"wrong checksum: {advice}", path)
