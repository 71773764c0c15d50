"""The branch-and-bound kernel as a Python object."""

import math
from dataclasses import dataclass
from enum import IntEnum

import numpy as np
from scipy import sparse

from minregret.arrays import Floats, Indices, Mask
from minregret.engine.kernels import cut_pool, depth_first
from minregret.engine.kernels.covers import LARGEST_SIDE
from minregret.engine.kernels.storage import LEVEL, STATE, Box, Costs, Matrix, Point, Scratch, Stack
from minregret.engine.kernels.tableau import LANE
from minregret.solvers.model import LinearModel
from minregret.solvers.stopwatch import building

CELLS = 40_000_000  # for all tableaux on a path. Only the part in use takes memory
SPARE_ROWS = 200


class Event(IntEnum):
    FINISHED = depth_first.FINISHED
    PAUSED = depth_first.PAUSED
    INTEGER_POINT = depth_first.INTEGER_POINT
    FRACTIONAL_POINT = depth_first.FRACTIONAL_POINT


@dataclass(frozen=True, eq=False)
class Root:
    """A lower bound, and how much it rises when a variable leaves its cheaper value."""

    bound: float
    reduced: Floats

    def fixed(self, cutoff: float) -> tuple[Mask, Mask]:
        """The variables that are zero, and those that are one, in all points up to the cutoff."""
        gap = min(max(cutoff - self.bound, 0.0), 1e300)
        return self.reduced > gap, -self.reduced > gap


class BranchAndBound:
    """Searches the 0-1 points of a model. Cuts and pseudocosts carry over to the next search.

    Continuous variables come last, lie within ± their upper bound, and occur in cuts only. Cover
    inequalities are separated from the rows `knapsacks`, and the pool holds `cuts` cuts.
    """

    @building()
    def __init__(
        self, model: LinearModel, tolerance: Floats, knapsacks: Indices, cuts: int
    ) -> None:
        self._arguments = model, tolerance, knapsacks, cuts
        self._spares: list[BranchAndBound] = []
        rows, scale = _scaled_rows(model.matrix)
        size, total = len(model.cost), rows.shape[0] + cuts
        self._binaries, self._reach = int(model.integer.sum()), np.maximum(model.upper, 1)
        self._matrix = _matrix(rows, cuts, scale * tolerance)
        beyond = self._matrix.size[: rows.shape[0]] + 1  # no activity gets this far
        lower, upper = np.clip(scale * [model.row_lower, model.row_upper], -beyond, beyond)
        self._box = Box(
            np.concatenate([model.lower, lower, np.zeros(cuts)]),
            np.concatenate([model.upper, upper, np.zeros(cuts)]),
            _integers(size),
        )
        self._point = Point(np.zeros(size), np.zeros(total), *np.zeros((4, size)))
        self._costs = Costs(*np.zeros((2, size)), *np.zeros((2, size + 1, 2)))
        longest = max(size, total, LARGEST_SIDE + 2)
        self._scratch = Scratch(np.zeros(longest), _integers(longest), np.zeros(size))
        self._stack = _stack(size, min(size, total) + SPARE_ROWS)
        self._knapsacks = knapsacks
        self._noise = np.random.default_rng(0).uniform(0.5, 1, size) / (size * self._reach)
        self._states = np.zeros(1, STATE)
        self._state = self._states[0]
        self._state["binaries"] = self._binaries
        self._given = (np.zeros(self._binaries, dtype=bool),) * 2

    def set_costs(self, costs: Floats, resolution: float) -> None:
        """Differences far below `resolution` are of no interest to the caller."""
        self._costs.true[:] = costs
        self._costs.perturbed[:] = costs + 0.01 * resolution * self._noise
        self._state["precision"] = 1e-4 * resolution / len(costs)
        self._state["margin"] = 0.03 * resolution + 1e-10 * np.abs(costs).sum()
        self._state["unit"] = np.abs(costs[: self._binaries]).mean() or 1.0

    def start(
        self, cutoff: float, zero: Mask, one: Mask, cut_depth: int = -1, depth: int = 0
    ) -> None:
        """Begin a search. It pauses at the fractional points of nodes down to `cut_depth`."""
        self._box.lower[: self._binaries], self._box.upper[: self._binaries] = one, ~zero
        self._point.activity[:] = self._point.counted[:] = 0.0
        self._point.shown[:] = -1.0
        root, state = self._stack.levels[0], self._state
        root["offset"], root["depth"], root["lost"] = 0, depth, 1
        self._given, state["floor"] = (zero, one), 0
        state["level"], state["fixed"], state["came_by"], state["bound"] = 0, 0, -1, -math.inf
        state["cut_depth"], state["wants_cuts"], state["rounds"] = cut_depth, cut_depth >= depth, 0
        state["cutoff"] = min(cutoff, np.abs(self._costs.true) @ self._reach + 1)

    def advance(self, work: int) -> Event:
        """Search until the next event, or until about `work` more has been done."""
        parts = self._stack, self._box, self._matrix, self._costs, self._point, self._scratch
        return Event(depth_first.search(*parts, self._knapsacks, self._states, self.work + work))

    @property
    def has_open_node(self) -> bool:
        return bool(self._state["floor"] < self._state["level"])

    def give_away(self) -> tuple[Mask, Mask, int]:
        """The shallowest open node's variables at zero and at one, and its depth."""
        parent = self._stack.levels[self._state["floor"]]
        self._state["floor"] += 1
        zero, one = (each.copy() for each in self._given)
        fixed = self._box.trail[: parent["mark"]]
        one[fixed] = self._box.lower[fixed] == 1
        zero[fixed] = ~one[fixed]
        zero[parent["branch"]] = True  # the up branch is the one in progress
        return zero, one, int(parent["depth"]) + 1

    def twin(self) -> "BranchAndBound":
        """For another thread: a tree with these costs, cuts and pseudocosts. Then `retire` it."""
        try:
            twin = self._spares.pop()
        except IndexError:
            twin = BranchAndBound(*self._arguments)
            twin._spares = self._spares
        ours, theirs, cuts = self._matrix, twin._matrix, self._state["cut_count"]
        theirs.cuts[:cuts], theirs.cuts_by_column[:, :cuts] = ours.cuts[:cuts], ours.cuts[:cuts].T
        for source, target in (
            *zip(self._costs, twin._costs, strict=True),
            *zip(self._box[:2], twin._box[:2], strict=True),
            *((getattr(ours, n), getattr(theirs, n)) for n in ("last_use", "size", "weight")),
            (self._states, twin._states),
        ):
            target[:] = source
        return twin

    def retire(self) -> None:
        self._spares.append(self)

    def charge(self, work: int) -> None:
        """Count the work of twins."""
        self._state["work"] += work

    def lower_cutoff(self, cutoff: float) -> None:
        self._state["cutoff"] = min(cutoff, self._state["cutoff"])

    def add_cut(self, coefficients: Floats, upper: float) -> None:
        parts = self._stack, self._box, self._matrix, self._point, self._states
        cut_pool.add_cut(*parts, coefficients, float(upper))

    def branch(self) -> None:
        """Ask for no more cuts at this node."""
        self._state["wants_cuts"] = 0

    @property
    def solution(self) -> Mask:
        """The last integer point."""
        return self._point.shown[: self._binaries] > 0.5

    @property
    def values(self) -> Floats:
        """The current node's LP solution."""
        return self._point.x.copy()

    @property
    def root(self) -> Root:
        """It holds for the points of this search that are not above the cutoff."""
        return Root(float(self._state["bound"]), self._point.root_reduced[: self._binaries].copy())

    @property
    def at_root(self) -> bool:
        return self._state["level"] == 0 and self._stack.levels[0]["depth"] == 0

    @property
    def work(self) -> int:
        """About the number of tableau cells touched so far: a clock that every run reads alike."""
        return int(self._state["work"])


def _integers(*shape: int) -> Indices:
    return np.empty(shape, dtype=np.int64)


def _scaled_rows(rows: sparse.csr_array) -> tuple[sparse.csr_array, Floats]:
    """Powers of two bring each row's largest coefficient into [1, 2), and round nothing."""
    largest = np.zeros(rows.shape[0])
    np.maximum.at(largest, rows.tocoo().row, np.abs(rows.data))
    scale = np.ldexp(1.0, 1 - np.frexp(largest)[1])
    data = rows.data * np.repeat(scale, np.diff(rows.indptr))
    return sparse.csr_array((data, rows.indices, rows.indptr), shape=rows.shape), scale


def _matrix(rows: sparse.csr_array, cuts: int, tolerance: Floats) -> Matrix:
    size, columns = rows.shape[1], rows.tocsc()
    lengths = np.sqrt(rows.multiply(rows).sum(axis=1))
    return Matrix(
        row_start=rows.indptr.astype(np.int64),
        row_column=rows.indices.astype(np.uint32),
        row_value=rows.data,
        column_start=columns.indptr.astype(np.int64),
        column_row=columns.indices.astype(np.uint32),
        column_value=columns.data,
        cuts=np.empty((cuts, size)),
        cuts_by_column=np.empty((size, cuts)),
        last_use=_integers(cuts),
        size=np.append(abs(rows).sum(axis=1), np.zeros(cuts)),
        weight=np.append(1 / np.maximum(lengths, 1), np.zeros(cuts)),
        tolerance=tolerance,
    )


def _stack(size: int, rows: int) -> Stack:
    depth, tableau = size + 2, rows * (size + LANE)
    return Stack(
        levels=np.zeros(depth, LEVEL),
        cells=np.empty(max(min(depth * tableau, CELLS), tableau)),
        basic=_integers(depth, rows),
        value=np.empty((depth, rows)),
        norm=np.empty((depth, rows)),
        nonbasic=_integers(depth, size),
        span=np.empty((depth, size)),
        reduced=np.empty((depth, size)),
    )
