"""Prices for the rows of a large program, from passes over its matrix and no simplex method."""

import numpy as np

from minregret.core.arrays import Floats
from minregret.core.limits import Deadline
from minregret.kinds.program.problem import BinaryProgram

LEAST_STEPS = 15  # even after the deadline
MEMORY = 0.9  # the share of the direction that earlier steps keep
LONGER, SHORTER, SHORTEST = 1.5, 0.9, 1e-5


class Prices:
    """The volume algorithm of Barahona and Anbil (2000). Each call starts from the last prices."""

    def __init__(self, program: BinaryProgram) -> None:
        self._program, self._columns = program, program.matrix.T.tocsr()
        self._norms = np.maximum(program.matrix.multiply(program.matrix).sum(axis=1), 1e-300)
        self._least = np.where(np.isinf(program.row_upper), 0, -np.inf)
        self._most = np.where(np.isinf(program.row_lower), 0, np.inf)
        self._duals, self._unit = np.zeros(len(self._norms)), 1.0

    def of(self, costs: Floats, steps: int, deadline: Deadline) -> Floats:
        if len(self._duals) == 1:
            return self._of_one_row(costs)
        unit = abs(costs).mean() or 1.0
        best = self._duals * unit / self._unit
        value, activity = self._relaxed(costs, best)
        length, dearest = 0.1, np.maximum(costs, 0).sum() + unit  # only infeasibility gets beyond
        for step in range(steps):
            if length < SHORTEST or value > dearest or (step >= LEAST_STEPS and deadline.expired):
                break
            shortfall = self._sides(best, activity) - activity
            direction = shortfall / self._norms
            if (slope := float((direction * shortfall).sum())) == 0:
                break
            hope = length * max(0.1 * abs(value), unit)
            duals = np.clip(best + hope / slope * direction, self._least, self._most)
            found, latest = self._relaxed(costs, duals)
            activity = MEMORY * activity + (1 - MEMORY) * latest
            length *= LONGER if found > value else SHORTER
            if found > value:
                best, value = duals, found
        self._duals, self._unit = best, unit
        return best

    def _sides(self, duals: Floats, activity: Floats) -> Floats:
        lower, upper = self._program.row_lower, self._program.row_upper
        return np.where(duals > 0, lower, np.where(duals < 0, upper, activity.clip(lower, upper)))

    def _relaxed(self, costs: Floats, duals: Floats) -> tuple[float, Floats]:
        """The Lagrangian value, and the rows' activity at the point that attains it."""
        reduced = costs - self._columns @ duals
        activity = self._program.matrix @ (reduced < 0).astype(np.float64)
        value = np.minimum(reduced, 0).sum() + (duals * self._sides(duals, activity)).sum()
        return float(value), activity

    def _of_one_row(self, costs: Floats) -> Floats:
        """The best price for a single row, found by sorting.

        As the price passes a variable's cost per weight, the row's activity rises by that weight.
        """
        row, program = self._program.matrix, self._program
        ratios = costs[row.indices] / row.data
        order = np.argsort(ratios)
        activity = row.data[row.data < 0].sum() + abs(row.data[order]).cumsum()
        sides = np.append(program.row_lower, program.row_upper)
        ends = np.append(ratios[order], 0.0)[np.searchsorted(activity, sides)]
        candidates = np.append(ends, 0.0).clip(self._least, self._most)[:, None]
        return max(candidates, key=lambda duals: self._relaxed(costs, duals)[0])
