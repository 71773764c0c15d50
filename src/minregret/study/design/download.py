"""Fetch one file of instances, from its address or from a local folder."""

import hashlib
import time
from collections.abc import Mapping
from http.client import HTTPException
from pathlib import Path
from typing import Any
from urllib.request import urlopen

from minregret.errors import InputError
from minregret.study.design.public import PublicFile

Task = Mapping[str, Any]

MAX_BYTES = 10**6  # the largest file has 90 kB
CHUNK_BYTES = 2**16
PAUSE_SECONDS = 0.5


class Unreachable(InputError):
    """The address gave no whole file. Only this error allows a stand-in: a wrong file does not."""


def public_task(file: PublicFile, url: str, folder: Path | None) -> dict[str, Any]:
    """The task with which `fetch` gets this file, apart from `timeout` and `attempts`."""
    place = folder and file.place_in(folder)
    task = {"file": file.key, "sha256": file.sha256, "name": file.upstream, "key": "wu_dir"}
    local = {"folder": place and str(place.parent), "copy": file.name}
    return task | local | {"url": url}


def fetch(task: Task) -> bytes:
    """The file's content, from the task's folder or else its address, checked by its checksum.

    In the task, `key` is the setting that names the folder, and `name` is the file's path at the
    address.
    """
    name, key = task.get("name", f"{task['file']}.txt"), task.get("key", "orlib_dir")
    address = f"{task['url'].rstrip('/')}/{name}"
    if task["folder"] is not None:
        path = Path(task["folder"], task.get("copy", name))
        return _copy(path, task["sha256"], f"{key} must hold the file of {address}")
    wrong = ""
    for attempt in range(task["attempts"]):
        time.sleep(PAUSE_SECONDS * attempt)
        try:
            content, is_whole = _get(address, task["timeout"])
        except (OSError, HTTPException) as error:
            cause = str(getattr(error, "reason", None) or error)
            continue
        if (original := restored(content, task["sha256"])) is not None:
            return original
        if not is_whole:
            cause = f"the connection closed after {len(content):,} bytes"
            continue
        wrong = f"its {len(content):,} bytes have the wrong checksum"
    raise (InputError if wrong else Unreachable)(
        f"{name} could not be downloaded from {address} in {task['attempts']} attempts "
        f"({wrong or cause}). Put a copy in a folder, and give that as {key}=FOLDER."
    )


def _get(address: str, timeout: float) -> tuple[bytes, bool]:
    """The content, and whether the server has confirmed that there is no more of it.

    The time-out also holds against a server that sends a byte now and then.
    """
    end, content = time.monotonic() + timeout, b""
    with urlopen(address, timeout=timeout) as response:
        while len(content) <= MAX_BYTES and (chunk := response.read1(CHUNK_BYTES)):
            content += chunk
            if time.monotonic() > end:
                raise TimeoutError("timed out")
        # `read1` raises nothing at an early end, unless the content comes in chunks.
        length = response.headers.get("Content-Length", "")
        is_chunked = response.headers.get("Transfer-Encoding", "").lower() == "chunked"
    is_complete = is_chunked or (length.isdecimal() and len(content) >= int(length))
    return content, is_complete or len(content) > MAX_BYTES


def _copy(path: Path, sha256: str, advice: str) -> bytes:
    try:
        content = path.read_bytes()
    except OSError as error:
        raise InputError(f"{error.strerror}: {advice}", path) from None
    if (original := restored(content, sha256)) is None:
        raise InputError(f"wrong checksum: {advice}", path)
    return original


def restored(content: bytes, sha256: str) -> bytes | None:
    """The content with the line ends that give this checksum, or None if none do.

    A browser or git may have changed the line ends.
    """
    plain = content.replace(b"\r\n", b"\n")
    candidates = content, plain, plain.replace(b"\n", b"\r\n")
    return next((each for each in candidates if hashlib.sha256(each).hexdigest() == sha256), None)
