"""Run work in a child process, and end it at its limits whatever the solver inside is doing."""

import ctypes
import os
import signal
import sys
import time
import traceback
import warnings
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from multiprocessing import Pipe
from multiprocessing.connection import Connection
from typing import Generic, NoReturn, TypeVar

import psutil

from minregret.errors import SolverError
from minregret.limits import Deadline
from minregret.result import Status

State = TypeVar("State")
Work = Callable[[Callable[[State], None]], None]

POLL_SECONDS = 0.05
MEGABYTE = 2**20
# Below this much free memory the machine is in danger, whoever is to blame.
RESERVE_MB = 200
PR_SET_PDEATHSIG = 1


@dataclass
class Watched(Generic[State]):
    state: State  # the last one that the work reported
    stopped_by: Status | None = None  # None when the work ended by itself
    seconds: float = 0.0
    cpu_seconds: float = 0.0
    peak_memory_mb: float = 0.0


@dataclass(frozen=True)
class _End:
    failure: str | None


def usable_memory_mb() -> float:
    return 0.85 * psutil.virtual_memory().total / MEGABYTE


def watch(
    work: Work[State],
    initial: State,
    deadline: Deadline,
    memory_limit_mb: float,
    on_tick: Callable[[float, State], object],
) -> Watched[State]:
    """Call `work(report)`. It is killed at the deadline, at the memory limit, or on Ctrl-C."""
    watched = Watched(initial)
    if not hasattr(os, "fork"):
        return _run_unwatched(work, watched)
    start = time.monotonic()
    receiver, sender = Pipe(duplex=False)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", DeprecationWarning)  # about the idle threads of BLAS
        pid = os.fork()
    if pid == 0:
        _serve(work, sender)
    sender.close()
    try:
        _follow(psutil.Process(pid), receiver, watched, deadline, memory_limit_mb, on_tick)
    except KeyboardInterrupt:
        watched.stopped_by = Status.INTERRUPTED
    except EOFError:
        raise SolverError(f"the solver's process {_cause_of_death(pid)}") from None
    finally:
        watched.seconds = time.monotonic() - start
        receiver.close()
        _end(pid, watched)
    return watched


def _follow(
    child: psutil.Process,
    receiver: Connection,
    watched: Watched[State],
    deadline: Deadline,
    memory_limit_mb: float,
    on_tick: Callable[[float, State], object],
) -> None:
    start = last_look = time.monotonic()
    while True:
        if receiver.poll(POLL_SECONDS):
            message = receiver.recv()
            if isinstance(message, _End):
                if message.failure:
                    raise SolverError(message.failure)
                return
            watched.state = message
        if time.monotonic() - last_look < POLL_SECONDS:
            continue
        last_look = time.monotonic()
        on_tick(last_look - start, watched.state)
        with suppress(psutil.Error):
            used_mb = child.memory_info().rss / MEGABYTE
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


def _serve(work: Work[State], sender: Connection) -> NoReturn:
    """The child's whole life. It never returns into the caller's code."""
    try:
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        signal.signal(signal.SIGTERM, signal.SIG_DFL)
        os.dup2(2, 1)  # A solver's chatter must not get into the caller's JSON.
        if sys.platform == "linux":
            ctypes.CDLL(None).prctl(PR_SET_PDEATHSIG, signal.SIGKILL)
        work(sender.send)
        sender.send(_End(None))
    except BaseException as error:
        sender.send(_End(f"{error!r}\n{traceback.format_exc()}"))
    finally:
        os._exit(0)


def _end(pid: int, watched: Watched[State]) -> None:
    with suppress(ChildProcessError):
        ended, _, usage = os.wait4(pid, os.WNOHANG)
        if not ended:
            os.kill(pid, signal.SIGKILL)
            _, _, usage = os.wait4(pid, 0)
        watched.cpu_seconds = usage.ru_utime + usage.ru_stime
        watched.peak_memory_mb = usage.ru_maxrss / (MEGABYTE if sys.platform == "darwin" else 1024)


def _cause_of_death(pid: int) -> str:
    code = os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1])
    return f"was ended by {signal.Signals(-code).name}" if code < 0 else f"exited with code {code}"


def _run_unwatched(work: Work[State], watched: Watched[State]) -> Watched[State]:
    """Without fork, as on Windows, the limits rest on the solvers' own clocks."""
    start, cpu = time.monotonic(), time.process_time()
    try:
        work(lambda state: setattr(watched, "state", state))
    except KeyboardInterrupt:
        watched.stopped_by = Status.INTERRUPTED
    watched.seconds, watched.cpu_seconds = time.monotonic() - start, time.process_time() - cpu
    watched.peak_memory_mb = psutil.Process().memory_info().rss / MEGABYTE
    return watched
