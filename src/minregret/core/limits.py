"""The time that a solve has left, and the ways in which a solve ends early."""

import math
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

GRACE_SECONDS = 0.3


class TimeUp(Exception):
    """The deadline has passed."""


class CloseEnough(Exception):
    """The bounds are within the gap that the caller allows."""


class TooLarge(Exception):
    """A model would not fit in the memory limit, so it was not built."""


class Infeasible(Exception):
    """The whole problem has no solution."""


class Cores:
    """The cores that a solve's threads may keep busy. The creating thread already holds one."""

    def __init__(self, count: int = 1) -> None:
        self.count, self._free = count, threading.Semaphore(count - 1)

    def take(self) -> bool:
        return self._free.acquire(blocking=False)

    def give_back(self) -> None:
        self._free.release()

    @contextmanager
    def idle(self) -> Iterator[None]:
        """Lend the calling thread's core to other threads while the calling thread waits."""
        self._free.release()
        try:
            yield
        finally:
            self._free.acquire()


@dataclass
class Dependence:
    """How a run depends on its time limit, judging by each look that it took at a deadline.

    Under any limit from `least` upwards, every look would have had the same answer, and so the run
    would have been the same. `least` is None if that holds only for the limit that the run had: a
    deadline was reached, or the algorithm asked how much time was left.
    """

    least: float | None = 0.0
    lock: threading.Lock = field(default_factory=threading.Lock, compare=False, repr=False)


class Deadline:
    """A moment on the clock of time.monotonic."""

    def __init__(self, end: float = math.inf) -> None:
        self._end = end
        # Under the time limit L, the end would be _base + _share L.
        self._base, self._share = end, 0.0
        self._dependence: Dependence | None = None

    @classmethod
    def after(cls, seconds: float | None) -> "Deadline":
        return cls() if seconds is None else cls(time.monotonic() + seconds)

    @classmethod
    def of_run(cls, time_limit: float, dependence: Dependence) -> "Deadline":
        """The deadline of a whole run, `time_limit` seconds from now.

        Each look at this deadline, or at one that `sooner` derives from it, is noted in
        `dependence`.
        """
        now = time.monotonic()
        return cls(now + time_limit)._tied(now, 1.0, dependence)

    @property
    def end(self) -> float:
        self._note(None)
        return self._end

    @property
    def remaining(self) -> float:
        """The seconds left. Reading them makes the run depend on its exact time limit.

        Prefer `left` or `lent`, which do that only when the deadline is near. See `Dependence`.
        """
        return max(0.0, self.end - time.monotonic())

    @property
    def expired(self) -> bool:
        now = time.monotonic()
        self._note(now if now < self._end else None)
        return now >= self._end

    def left(self, at_most: float) -> float:
        """The remaining seconds, for a caller that treats all values from `at_most` alike."""
        now = time.monotonic()
        enough = now + at_most < self._end
        self._note(now + at_most if enough else None)
        return at_most if enough else max(0.0, self._end - now)

    def pace(self, at_most: float) -> float:
        """Like `left`, for a caller that only paces its work, and whose answer stays the same.

        The run therefore still counts as valid under any longer time limit.
        """
        now = time.monotonic()
        self._note(min(now + at_most, self._end))
        return min(at_most, max(0.0, self._end - now))

    @contextmanager
    def lent(self) -> Iterator[float]:
        """Yield the remaining seconds, for a solver that uses them only to stop in time."""
        try:
            yield max(0.0, self._end - time.monotonic())
        finally:
            self.left(at_most=0.01)  # the solver's clock is not quite ours

    def check(self) -> None:
        if self.expired:
            raise TimeUp

    def sooner(self, *, share: float) -> "Deadline":
        """A deadline for one step: `share` of the time left."""
        if not share:
            return Deadline.after(0)
        now = time.monotonic()
        step = Deadline(now + share * max(0.0, self._end - now))
        return step._tied(now + share * (self._base - now), share * self._share, self._dependence)

    def with_grace(self) -> "Deadline":
        """This deadline, or `GRACE_SECONDS` from now if that is later.

        Even after the deadline, it is worth a moment to bound the regret of a solution.
        """
        return Deadline.after(GRACE_SECONDS) if self.left(GRACE_SECONDS) < GRACE_SECONDS else self

    def _tied(self, base: float, share: float, dependence: Dependence | None) -> "Deadline":
        self._base, self._share, self._dependence = base, share, dependence
        return self

    def _note(self, moment: float | None) -> None:
        """Note a look at the deadline whose answer would be the same for any end after `moment`.

        None means that the answer holds only for the present end.
        """
        if self._dependence is None:
            return
        with self._dependence.lock:
            if (least := self._dependence.least) is not None:
                needed = moment and max(least, (moment - self._base) / self._share)
                self._dependence.least = needed
