"""Standard output and standard error, which may be closed, full, or unable to show a name."""

import ctypes
import os
import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout, suppress
from typing import TYPE_CHECKING, TextIO

from minregret.answers.layout import printable
from minregret.answers.progress import ProgressLine
from minregret.errors import InputError

if TYPE_CHECKING:
    from minregret.core.problem import Problem

STDOUT, STDERR = 1, 2
QUIET_SECONDS = 0.5  # a short solve shows no progress


def open_missing_streams() -> None:
    """After `2>&-` the next file to be opened would become standard error."""
    while (descriptor := os.open(os.devnull, os.O_RDWR)) <= STDERR:
        pass
    os.close(descriptor)
    for name, number in (("stdout", STDOUT), ("stderr", STDERR)):
        if getattr(sys, name) is None:
            setattr(sys, name, os.fdopen(number, "w", closefd=False))


@contextmanager
def stdout_diverted() -> Iterator[None]:
    """Send all that libraries print, from Python or from C, to standard error."""
    sys.stdout.flush()
    original = os.dup(STDOUT)
    os.dup2(STDERR, STDOUT)
    try:
        with redirect_stdout(sys.stderr):
            yield
    finally:
        if os.name == "posix":
            ctypes.CDLL(None).fflush(None)  # or C's buffer would reach the real output at exit
        os.dup2(original, STDOUT)
        os.close(original)


@contextmanager
def tidy_when_ended() -> Iterator[None]:
    """`kill` and a closed terminal leave by an exception, so that temporary files are removed."""
    numbers = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)]
    usual = [number for number in numbers if signal.getsignal(number) == signal.SIG_DFL]
    for number in usual:
        signal.signal(number, lambda received, frame: sys.exit(128 + received))
    try:
        yield
    finally:
        for number in usual:
            signal.signal(number, signal.SIG_DFL)


def write_stdout(text: str) -> None:
    """A reader that has had enough, such as `head`, is no error."""
    try:
        _write(sys.stdout, text)
    except BrokenPipeError:
        pass
    except OSError as error:
        raise InputError(f"cannot write to standard output: {error.strerror}") from None


def write_stderr(text: str) -> None:
    with suppress(OSError):
        _write(sys.stderr, text)


@contextmanager
def progress_line(title: str, problem: "Problem") -> Iterator[ProgressLine | None]:
    """Only a terminal shows it, and it is wiped when the solve ends."""
    line = ProgressLine(title, problem, write_stderr, QUIET_SECONDS)
    try:
        yield line if sys.stderr.isatty() else None
    finally:
        if line.shown:
            write_stderr(f"\r{'':{len(line.shown) + len('^C')}}\r")


def tell(message: str) -> None:
    """One line on standard error."""
    write_stderr(f"minregret: {printable(message)}\n")


def _write(stream: TextIO, text: str) -> None:
    encoding = stream.encoding or "utf-8"
    try:
        stream.write(text.encode(encoding, "backslashreplace").decode(encoding))
        stream.flush()
    except OSError:
        # Python flushes again at exit, and would complain about what is still in the buffer.
        nowhere = os.open(os.devnull, os.O_WRONLY)
        os.dup2(nowhere, stream.fileno())
        os.close(nowhere)
        raise
