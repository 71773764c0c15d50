"""The processes that a user's algorithm starts. They share its limits, and end with it."""

import ctypes
import os
import signal
import sys
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import psutil

PR_SET_PDEATHSIG, PR_SET_CHILD_SUBREAPER = 1, 36
SWEEPS = 20  # a process may start another just before it is ended


def end_with_parent() -> None:
    _set_on_linux(PR_SET_PDEATHSIG, signal.SIGKILL)


def _set_on_linux(option: int, value: int) -> None:
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(option, value)


def minding_children(work: Callable[[Any], None]) -> Callable[[Any], None]:
    """Wrap a worker's work so that all processes that it starts are killed when it ends.

    On Linux the worker also adopts orphans, so that no descendant gets out of sight.
    """

    def minded(report: Any) -> None:
        _set_on_linux(PR_SET_CHILD_SUBREAPER, 1)
        try:
            work(report)
        finally:
            end_descendants(psutil.Process(os.getpid()))

    return minded


def descendants(process: psutil.Process) -> list[psutil.Process]:
    found = []
    with suppress(psutil.Error):
        for child in process.children(recursive=True):
            with suppress(psutil.Error):
                found += [child] * (child.status() != psutil.STATUS_ZOMBIE)
    return found


def use_of_descendants(process: psutil.Process) -> tuple[int, float]:
    """The bytes of memory that the process's descendants hold, and their CPU seconds."""
    held, seconds = 0, 0.0
    for child in descendants(process):
        with suppress(psutil.Error):
            held, seconds = held + child.memory_info().rss, seconds + sum(child.cpu_times()[:4])
    return held, seconds


def end_descendants(process: psutil.Process) -> None:
    for _ in range(SWEEPS):
        if not (left := descendants(process)):
            return
        for child in left:
            with suppress(psutil.Error):
                child.kill()
