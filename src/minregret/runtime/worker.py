"""The child process of a solve: forked on Linux, and a fresh interpreter elsewhere."""

import os
import pickle
import queue
import signal
import subprocess
import sys
import threading
import time
import traceback
import warnings
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from multiprocessing import Pipe
from typing import Any, NoReturn, Protocol

import psutil

from minregret.errors import InputError, SolverError
from minregret.runtime.children import end_with_parent

Send = Callable[[Any], None]
Prepare = Callable[[], Callable[[Send], None]]  # loads what the work needs, and returns the work

VARIABLE = "MINREGRET_WORKER"
MEGABYTE = 2**20
SWITCH_SECONDS = 2e-4  # how long a thread that returns from a kernel waits for Python's lock
NO_MESSAGE = object()


@dataclass(frozen=True)
class End:
    failure: BaseException | None


@dataclass(frozen=True)
class Usage:
    cpu_seconds: float = 0.0
    peak_memory_mb: float = 0.0


class Worker(Protocol):
    """A process that runs the work. The work has begun by the time the constructor returns."""

    process: psutil.Process
    started: float  # on the clock of time.monotonic
    cpu_before: float  # what the process had used by then

    def receive(self, timeout: float) -> Any:
        """A report, an `End` or NO_MESSAGE. It raises SolverError if the process has died."""

    def stop(self) -> Usage: ...


def start(prepare: Prepare, is_instant: bool = False) -> Worker:
    """Start a worker. The default is to fork only on Linux: macOS's libraries do not survive it."""
    if is_instant and not os.environ.get(VARIABLE):
        return Inline(prepare)
    can_fork = hasattr(os, "fork")
    default = "fork" if can_fork and sys.platform == "linux" else "spawn"
    method = os.environ.get(VARIABLE) or default
    if method != "spawn" and not (method == "fork" and can_fork):
        raise InputError(f"{VARIABLE} must be spawn{' or fork' * can_fork}, not {method!r}")
    return Forked(prepare) if method == "fork" else Spawned(prepare)


class Inline:
    """Runs the work in this process, without a child.

    This is only for our own code, where it is sure to need little time and memory.
    """

    def __init__(self, prepare: Prepare) -> None:
        work, self.process = prepare(), psutil.Process()
        self.cpu_before, self.started = time.process_time(), time.monotonic()
        last: deque[Any] = deque(maxlen=1)
        try:
            work(last.append)
            self._messages = [*last, End(None)]
        except KeyboardInterrupt as interruption:
            self._messages = [*last, End(interruption)]

    def receive(self, timeout: float) -> Any:
        return self._messages.pop(0)

    def stop(self) -> Usage:
        return Usage(
            time.process_time() - self.cpu_before, self.process.memory_info().rss / MEGABYTE
        )


class Forked:
    def __init__(self, prepare: Prepare) -> None:
        work, self.cpu_before, self.started = prepare(), 0.0, time.monotonic()
        self._receiver, sender = Pipe(duplex=False)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", DeprecationWarning)  # about the idle threads of BLAS
            self._pid = os.fork()
        if self._pid == 0:
            _serve(work, sender.send)
        try:
            sender.close()
            self.process = psutil.Process(self._pid)
        except BaseException:
            self.stop()
            raise

    def receive(self, timeout: float) -> Any:
        try:
            return self._receiver.recv() if self._receiver.poll(timeout) else NO_MESSAGE
        except EOFError:
            raise _death(os.waitstatus_to_exitcode(os.waitpid(self._pid, 0)[1])) from None

    def stop(self) -> Usage:
        self._receiver.close()
        try:
            ended, _, usage = os.wait4(self._pid, os.WNOHANG)
            if not ended:
                os.kill(self._pid, signal.SIGKILL)
                _, _, usage = os.wait4(self._pid, 0)
        except ChildProcessError:
            return Usage()
        unit = MEGABYTE if sys.platform == "darwin" else 1024
        return Usage(usage.ru_utime + usage.ru_stime, usage.ru_maxrss / unit)


class Spawned:
    """A worker in a fresh interpreter.

    Unlike a process from `multiprocessing`, it does not run the caller's script a second time.
    """

    def __init__(self, prepare: Prepare) -> None:
        import cloudpickle

        order = cloudpickle.dumps(prepare)
        # Not through PYTHONPATH, which would reach the programs that a user's algorithm starts.
        paths = f"import sys; sys.path[:] = {list(map(str, sys.path))!a}"
        self._child = subprocess.Popen(
            [sys.executable, "-P", "-c", f"{paths}; import {__name__} as w; w.main({os.getpid()})"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
        )
        self._messages: queue.SimpleQueue[Any] = queue.SimpleQueue()
        threading.Thread(target=self._listen, daemon=True).start()
        try:
            self._await_start(order)
        except BaseException:
            self._child.kill()
            self._child.wait()
            raise

    def _await_start(self, order: bytes) -> None:
        assert self._child.stdin is not None
        with suppress(OSError), self._child.stdin as stream:  # `receive` names the cause
            stream.write(order)
        while (message := self.receive(0.05)) is NO_MESSAGE:
            pass
        if isinstance(message, End):
            raise message.failure or SolverError("the solver's process ended before its work")
        # In a virtual environment on Windows, the child is only a launcher of this process.
        pid, self.cpu_before, self.started = message
        self.process = psutil.Process(pid)

    def _listen(self) -> None:
        """Windows cannot wait for a pipe with a time-out, so a thread reads it."""
        assert self._child.stdout is not None
        with self._child.stdout as stream:
            try:
                while True:
                    self._messages.put(pickle.load(stream))
            except Exception as error:  # the pipe has closed, perhaps inside a message
                self._messages.put(_Lost(error))

    def receive(self, timeout: float) -> Any:
        try:
            message = self._messages.get(timeout=timeout)
        except queue.Empty:
            return NO_MESSAGE
        if not isinstance(message, _Lost):
            return message
        try:
            raise _death(self._child.wait(timeout=5))
        except subprocess.TimeoutExpired:
            raise SolverError(f"the solver's report cannot be read: {message.error!r}") from None

    def stop(self) -> Usage:
        """Kill the worker, and return what it has used.

        The memory is the peak where the system records one, and otherwise the present use. The
        watchdog combines it with the peak that it has seen.
        """
        usage = Usage()
        with suppress(psutil.Error):
            times, memory = self.process.cpu_times(), self.process.memory_info()
            cpu_seconds = max(0.0, times.user + times.system - self.cpu_before)
            usage = Usage(cpu_seconds, getattr(memory, "peak_wset", memory.rss) / MEGABYTE)
            self.process.kill()
        self._child.kill()
        self._child.wait()
        return usage


@dataclass(frozen=True)
class _Lost:
    error: Exception


def _death(code: int) -> SolverError:
    cause = f"was ended by {signal.Signals(-code).name}" if code < 0 else f"exited with code {code}"
    return SolverError(f"the solver's process {cause}")


def main(parent: int) -> NoReturn:
    """The entry point of a spawned worker. `parent` is the id of the process that started it."""
    channel = os.fdopen(os.dup(1), "wb")

    def send(message: Any) -> None:
        channel.write(pickle.dumps(message))
        channel.flush()

    def prepare_and_work(send: Send) -> None:
        threading.Thread(target=_end_with, args=(psutil.Process(parent),), daemon=True).start()
        work = pickle.load(sys.stdin.buffer)()
        send((os.getpid(), time.process_time(), time.monotonic()))
        work(send)

    # The worker lingers until it is killed, since an ended process no longer shows what it used.
    _serve(prepare_and_work, send, linger=60)


def _end_with(parent: psutil.Process) -> None:
    with suppress(psutil.Error):
        while parent.is_running() and parent.status() != psutil.STATUS_ZOMBIE:
            time.sleep(0.5)
    os._exit(1)


def _serve(work: Callable[[Send], None], send: Send, linger: float = 0) -> NoReturn:
    """Do the work in the child process, report how it ended, and exit without returning."""
    try:
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        signal.signal(signal.SIGTERM, signal.SIG_DFL)
        os.dup2(2, 1)  # A solver's chatter must not get into the caller's JSON.
        end_with_parent()
        sys.setswitchinterval(SWITCH_SECONDS)
        work(send)
        send(End(None))
        time.sleep(linger)
    except InputError as error:
        send(End(InputError(error.cause, error.path, error.line)))
    except BaseException as error:
        send(End(SolverError(f"{error!r}\n{traceback.format_exc()}")))
    finally:
        os._exit(0)
