"""The time that a solve has left, and the ways in which a solve ends early."""

import math
import time
from dataclasses import dataclass


class TimeUp(Exception):
    """The deadline has passed."""


class TooLarge(Exception):
    """A model would not fit in the memory limit, so it was not built."""


class Infeasible(Exception):
    """The whole problem has no solution."""


@dataclass(frozen=True)
class Deadline:
    end: float = math.inf  # on the clock of time.monotonic

    @classmethod
    def after(cls, seconds: float | None) -> "Deadline":
        return cls() if seconds is None else cls(time.monotonic() + seconds)

    @property
    def remaining(self) -> float:
        return max(0.0, self.end - time.monotonic())

    @property
    def expired(self) -> bool:
        return time.monotonic() >= self.end

    def check(self) -> None:
        if self.expired:
            raise TimeUp

    def sooner(self, *, share: float = 1.0, seconds: float = math.inf) -> "Deadline":
        """A deadline for one step: `share` of the time left, and at most `seconds`."""
        return Deadline.after(min(seconds, share * self.remaining if share else 0.0))
