"""A first solution of any large model, without a solver: mend its broken rows one by one."""

import numpy as np

from minregret.core.arrays import Floats, Indices, Mask
from minregret.solvers.model import LinearModel, row_tolerance

# A move may break other rows, and mending those may break more. This limits the depth.
DEPTH = 2
ATTEMPTS, MOST_MOVES = 4, 60_000  # the limit on moves is for all attempts together


def mended_point(model: LinearModel) -> Floats | None:
    """A point that meets every row, or None. Rows that fail come first in the next attempt."""
    point = _Point(model)
    order = np.flatnonzero(point.shortfall(np.arange(len(model.row_lower))))
    for _ in range(ATTEMPTS):
        failed: Mask = ~np.array([point.mend(row, DEPTH) for row in order.tolist()], dtype=bool)
        if not failed.any():
            return point.values if point.is_feasible() else None
        order = np.append(order[failed], order[~failed])
        point.undo(0)
    return None


class _Point:
    """Columns start nearest to zero and only move away from there, so no move undoes another."""

    def __init__(self, model: LinearModel) -> None:
        self._model, self._columns = model, model.matrix.tocsc()
        self._lower, self._upper = model.whole_bounds()
        self.values = np.clip(0.0, self._lower, self._upper)
        self._activity, self._tolerance = model.matrix @ self.values, row_tolerance(model.matrix)
        self._trail: list[tuple[int, float]] = []
        self._moves = 0

    def shortfall(self, rows: Indices | int) -> Floats:
        """What each row's sum must gain to hold. It is negative if the sum must fall."""
        model, activity = self._model, self._activity[rows]
        gap = np.minimum(np.maximum(activity, model.row_lower[rows]), model.row_upper[rows])
        return (gap - activity) * (abs(gap - activity) > self._tolerance[rows])

    def is_feasible(self) -> bool:
        self._activity = self._model.matrix @ self.values  # without the errors of many updates
        is_inside = (self._lower <= self._upper).all()
        return bool(is_inside and not self.shortfall(np.arange(len(self._activity))).any())

    def mend(self, row: int, depth: int) -> bool:
        """Move the row's columns, those that cost least for their effect first."""
        if not (need := self.shortfall(row)):
            return True
        entries = self._model.row(row)
        columns, effects = entries.columns, entries.coefficients * np.sign(need)
        values = self.values[columns]
        room = np.where(effects > 0, self._upper[columns] - values, values - self._lower[columns])
        usable = np.flatnonzero((room > 0) & (values * effects >= 0))
        prices = self._model.cost[columns[usable]] / effects[usable]
        for place in usable[np.argsort(prices, kind="stable")]:
            if self._moves > MOST_MOVES:
                break
            column, length = columns[place], abs(self.shortfall(row) / effects[place])
            length = min(np.ceil(length) if self._model.integer[column] else length, room[place])
            if self.values[column] == values[place]:
                self._try(column, np.sign(effects[place]) * length, depth)
            if not self.shortfall(row):
                return True
        return False

    def _try(self, column: int, step: float, depth: int) -> None:
        """Move the column by `step`, but only if every row that gets worse can be mended."""
        rows, mark = self._entries(column)[0], len(self._trail)
        before = self.shortfall(rows)
        self._moves += 1
        self._trail.append((column, self.values[column]))
        self._set(column, self.values[column] + step)
        after = self.shortfall(rows)
        worse = rows[(abs(after) > abs(before)) | (after * before < 0)]
        if not all(depth and self.mend(row, depth - 1) for row in worse):
            self.undo(mark)

    def undo(self, mark: int) -> None:
        while len(self._trail) > mark:
            self._set(*self._trail.pop())

    def _set(self, column: int, value: float) -> None:
        rows, entries = self._entries(column)
        self._activity[rows] += (value - self.values[column]) * entries
        self.values[column] = value

    def _entries(self, column: int) -> tuple[Indices, Floats]:
        span = slice(self._columns.indptr[column], self._columns.indptr[column + 1])
        return self._columns.indices[span], self._columns.data[span]
