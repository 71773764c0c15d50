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
    """The seconds that this thread has spent on building models so far."""
    return _STOPWATCH.seconds


@contextmanager
def listening(listener: Callable[[bool], object]) -> Iterator[None]:
    """Call `listener` with True when this thread starts to build a model, and False at the end."""
    _STOPWATCH.listener = listener
    try:
        yield
    finally:
        _STOPWATCH.listener = None


@contextmanager
def building() -> Iterator[None]:
    """Count the time of a block, or of a decorated function, as building. Nesting counts once."""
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
