"""The time that a solve spends building models, as opposed to solving them."""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager


class _Stopwatch(threading.local):
    depth = 0
    seconds = 0.0
    listener: Callable[[bool], object] | None = None


_STOPWATCH = _Stopwatch()


def seconds_built() -> float:
    """All that this thread has spent on building so far."""
    return _STOPWATCH.seconds


@contextmanager
def listening(listener: Callable[[bool], object]) -> Iterator[None]:
    """It is called with True when building begins in this thread, and with False when that ends."""
    _STOPWATCH.listener = listener
    try:
        yield
    finally:
        _STOPWATCH.listener = None


@contextmanager
def building() -> Iterator[None]:
    """Also a decorator. Building within building counts once."""
    listener = None if _STOPWATCH.depth else _STOPWATCH.listener
    if listener:
        listener(True)
    _STOPWATCH.depth += 1
    offset = _STOPWATCH.seconds - time.monotonic()
    try:
        yield
    finally:
        _STOPWATCH.depth -= 1
        _STOPWATCH.seconds = offset + time.monotonic()
        if listener:
            listener(False)
