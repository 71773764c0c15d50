"""The Python side of a search's journal: see `kernels.journal`."""

import math
from typing import Any

from minregret.core.arrays import Indices
from minregret.engine.kernels.journal import Journal


class Writer:
    def __init__(self, journal: Journal, state: Any) -> None:
        self._journal, self._state = journal, state

    def begin(self) -> None:
        """Make the next search write proof steps. They stand alone, so each cut is derived anew."""
        self._state["proving"], self._state["written"] = 1, 0
        self._cuts["is_new"] = 1

    def end(self) -> None:
        self._state["proving"] = self._state["written"] = 0

    def take(self) -> Indices:
        """The journal's integers since the last call. They are valid until the search goes on."""
        count, self._state["written"] = int(self._state["written"]), 0
        return self._journal.words[:count]

    @property
    def refuted(self) -> int:
        """A finished search has ruled out all integer values up to this."""
        return math.floor(self._state["cutoff"])

    @property
    def spare_number(self) -> int:
        """A number that the proof can give to a derived inequality that is not in the cut pool."""
        return -1 - len(self._cuts)

    def note_adversary(self, step: Indices, unit: float) -> None:
        """Record that the last cut is the inequality of this proof step, divided by `unit`.

        The inequality's number in the proof is filled in here.
        """
        slot = self._state["slot"]
        origin, entry = self._journal.origins[slot], self._cuts[slot]
        origin[: len(step)] = step
        origin[2] = entry["at_most"]
        entry["factor"], entry["is_adversary"], entry["is_new"] = 1 / unit, 1, 1

    @property
    def _cuts(self) -> Any:
        return self._journal.rows[len(self._journal.rows) - len(self._journal.origins) :]
