"""The choice of the arc on which the search for the best tree branches."""

import numpy as np

from minregret.core.arrays import Floats, Indices, Mask

FRACTION = 1e-4  # an x this near 0 or 1 counts as whole
PRIOR = 0.3  # the weight of the usual gain, beside each gain that an arc has shown


class Pseudocosts:
    """By how much leaving out or taking each arc has raised the bound, for each unit of x moved."""

    def __init__(self, heads: Indices) -> None:
        self._heads = heads
        self._gains, self._trials = np.zeros((2, len(heads), 2))

    def learn(self, arc: int, is_taken: bool, gain: float, distance: float) -> None:
        if FRACTION < distance < 1 - FRACTION:
            self._gains[arc, int(is_taken)] += gain / distance
            self._trials[arc, int(is_taken)] += 1

    def choose(self, x: Floats, is_allowed: Mask, stakes: Floats) -> int | None:
        """The arc to branch on, or None if no node has a choice of arcs left.

        An untried arc is judged by the stake of its head: the sum of load times width over the arcs
        into it.
        """
        choices = np.bincount(self._heads[is_allowed], minlength=len(stakes))
        arcs, stakes = np.flatnonzero(is_allowed & (choices[self._heads] > 1)), stakes[self._heads]
        if len(arcs) == 0:
            return None
        usual = self._gains.sum() / max((self._trials.sum(axis=1) * stakes).sum(), 1e-9) or 1.0
        gains = (self._gains[arcs] + PRIOR * usual * stakes[arcs, None]) / (
            self._trials[arcs] + PRIOR
        )
        shares = x[arcs].clip(0, 1)
        gains *= np.column_stack([shares, 1 - shares])
        scores = (gains + 1e-3 * gains.max()).prod(axis=1) * (abs(shares - 0.5) < 0.5 - FRACTION)
        return int(arcs[scores.argmax() if scores.any() else shares.argmax()])
