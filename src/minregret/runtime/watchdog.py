"""Run work in a child process, and end it at its limits whatever the solver inside is doing."""

import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import Generic, TypeVar

import psutil

from minregret.core.limits import Deadline
from minregret.errors import SolverError
from minregret.result import Status
from minregret.runtime.children import end_descendants, minding_children, use_of_descendants
from minregret.runtime.worker import MEGABYTE, NO_MESSAGE, End, Worker, start

State = TypeVar("State")
Work = Callable[[Callable[[State], None]], None]

POLL_SECONDS = 0.05
# Below this much free memory the machine is in danger, whoever is to blame.
RESERVE_MB = 200


@dataclass
class Watched(Generic[State]):
    state: State  # the last one that the work reported
    stopped_by: Status | None = None  # None when the work ended by itself
    seconds: float = 0.0
    cpu_seconds: float = 0.0
    peak_memory_mb: float = 0.0
    cpu_before: float = 0.0  # what the worker's process_time showed when the work began


def usable_memory_mb() -> float:
    return 0.85 * psutil.virtual_memory().total / MEGABYTE


def watch(
    prepare: Callable[[], Work[State]],
    initial: State,
    seconds: float,
    memory_limit_mb: float,
    on_tick: Callable[[float, State], object],
    is_instant: bool = False,
    has_children: bool = False,
) -> Watched[State]:
    """Call the work that `prepare` returns. It is killed at either limit, and on Ctrl-C.

    The clock starts once the worker is up and `prepare` has returned.
    """
    worker = start((lambda: minding_children(prepare())) if has_children else prepare, is_instant)
    watched = Watched(initial, cpu_before=worker.cpu_before)
    try:
        deadline = Deadline(worker.started + seconds)
        _follow(worker, watched, deadline, memory_limit_mb, on_tick, has_children)
    except KeyboardInterrupt:
        watched.stopped_by = Status.INTERRUPTED
    finally:
        watched.seconds = time.monotonic() - worker.started
        if has_children:
            with suppress(psutil.Error):
                worker.process.suspend()  # or it could take its child's death for a crash
            watched.cpu_seconds = use_of_descendants(worker.process)[1]
            end_descendants(worker.process)
        usage = worker.stop()
    watched.cpu_seconds += usage.cpu_seconds
    watched.peak_memory_mb = max(watched.peak_memory_mb, usage.peak_memory_mb)
    return watched


def _follow(
    worker: Worker,
    watched: Watched[State],
    deadline: Deadline,
    memory_limit_mb: float,
    on_tick: Callable[[float, State], object],
    has_children: bool,
) -> None:
    last_look = worker.started
    while True:
        message = worker.receive(POLL_SECONDS)
        if isinstance(message, End):
            if message.failure:
                raise message.failure
            return
        if message is not NO_MESSAGE:
            watched.state = message
        if time.monotonic() - last_look < POLL_SECONDS:
            continue
        last_look = time.monotonic()
        on_tick(last_look - worker.started, watched.state)
        with suppress(psutil.Error):
            used_mb = worker.process.memory_info().rss / MEGABYTE
            used_mb += has_children and use_of_descendants(worker.process)[0] / MEGABYTE
            watched.peak_memory_mb = max(watched.peak_memory_mb, used_mb)
            if used_mb > memory_limit_mb:
                watched.stopped_by = Status.MEMORY_LIMIT
                return
            if psutil.virtual_memory().available < RESERVE_MB * MEGABYTE < used_mb * MEGABYTE / 5:
                raise SolverError(
                    f"the machine ran out of memory while this solve held {used_mb:,.0f} MB, "
                    "which is within its limit: run fewer jobs at once, or lower the limit"
                )
        if deadline.expired:
            watched.stopped_by = Status.TIME_LIMIT
            return
