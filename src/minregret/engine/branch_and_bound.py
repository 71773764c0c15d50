"""The branch-and-bound kernel as a Python object."""

import math
from dataclasses import dataclass
from enum import IntEnum

import numpy as np
from scipy import sparse

from minregret.core.arrays import Floats, Indices, Mask
from minregret.engine.allocation import (
    NO_FLIPS,
    NO_JOURNAL,
    aligned,
    integers,
    new_flips,
    new_journal,
    new_matrix,
    new_packing,
    new_stack,
    scaled_rows,
    with_count,
)
from minregret.engine.kernels import cut_pool, depth_first
from minregret.engine.kernels.covers import LARGEST_SIDE
from minregret.engine.kernels.rival import Rival
from minregret.engine.kernels.storage import STATE, Box, Costs, Point, Scratch
from minregret.engine.kernels.workspace import Workspace
from minregret.engine.writer import Writer
from minregret.solvers.model import LinearModel
from minregret.solvers.stopwatch import building

CELLS = 40_000_000  # for all tableaux on a path. Only the part in use takes memory
SPARE_ROWS = 200


class Event(IntEnum):
    FINISHED = depth_first.FINISHED
    PAUSED = depth_first.PAUSED
    INTEGER_POINT = depth_first.INTEGER_POINT
    FRACTIONAL_POINT = depth_first.FRACTIONAL_POINT
    BARE_LEAF = depth_first.BARE_LEAF  # a proof lacks the leaf of `solution`, its only point


@dataclass(frozen=True, eq=False)
class Root:
    """A lower bound, and how much it rises when a variable leaves its cheaper value."""

    bound: float
    reduced: Floats

    def fixed(self, cutoff: float) -> tuple[Mask, Mask]:
        """The variables that are zero, and those that are one, in all points up to the cutoff."""
        gap = min(max(cutoff - self.bound, 0.0), 1e300)
        return self.reduced > gap, -self.reduced > gap


@dataclass(frozen=True, eq=False)
class Node:
    zero: Mask
    one: Mask
    depth: int = 0
    counts: tuple[float, float] | None = None  # the least and the most ones


class BranchAndBound:
    """Searches the 0-1 points of a model. Cuts and pseudocosts carry over to the next search.

    Continuous variables come last, and lie within ± 1. Only a master problem's θ may be larger: it
    is the very last, lies within ± its upper bound, and occurs in cuts only. Cover inequalities are
    separated from the rows `knapsacks`, and the pool holds `cuts` cuts. With `counting`, it
    branches on the number of ones whenever that is fractional.
    """

    @building()
    def __init__(
        self,
        model: LinearModel,
        tolerance: Floats,
        knapsacks: Indices,
        cuts: int,
        counting: bool = False,
    ) -> None:
        self._arguments = model, tolerance, knapsacks, cuts, counting
        if counting:
            model, tolerance = with_count(model), np.append(tolerance, math.inf)
        self._spares: list[BranchAndBound] = []
        rows, scale = scaled_rows(model.matrix)
        size, total = len(model.cost), rows.shape[0] + cuts
        self._binaries, self._reach = int(model.integer.sum()), np.maximum(model.upper, 1)
        self._matrix = new_matrix(rows, cuts, scale, tolerance)
        beyond = self._matrix.size[: rows.shape[0]] + 1  # no activity gets this far
        lower, upper = np.clip(scale * [model.row_lower, model.row_upper], -beyond, beyond)
        self._box = Box(
            np.concatenate([model.lower, lower, np.zeros(cuts)]),
            np.concatenate([model.upper, upper, np.zeros(cuts)]),
            integers(size),
        )
        self._point = Point(np.zeros(size), np.zeros(total), *np.zeros((4, size)))
        self._costs = Costs(*np.zeros((2, size)), *np.zeros((2, size + 1, 2)))
        branches = 2 * size if counting else size  # each narrows the count, or fixes a variable
        self._stack = new_stack(size, min(size, total) + SPARE_ROWS, CELLS, branches)
        longest = max(size, total, LARGEST_SIDE + 2, self._stack.basic.shape[1])
        scores, (lower, upper), is_noted = (
            aligned(longest),
            aligned(2, longest),
            np.zeros(total, int),
        )
        self._scratch = Scratch(scores, integers(longest), np.zeros(size), lower, upper, is_noted)
        self._knapsacks, self._flips = knapsacks, NO_FLIPS
        self._noise = np.random.default_rng(0).uniform(0.5, 1, size) / (size * self._reach)
        self._states = np.zeros(1, STATE)
        self._state = self._states[0]
        self._state["binaries"], self._stack.levels[0]["lost"] = self._binaries, 1
        self._state["is_master"] = self._binaries < size and size - 1 not in rows.indices
        self._state["count"] = size + rows.shape[0] - 1 if counting else -1
        self._is_warm, self._packing = False, new_packing(size)
        self._adversary: tuple[BranchAndBound, Floats, Floats] | None = None
        self._rival = self._as_rival(*np.zeros((2, 0)))
        self._journal = NO_JOURNAL
        self._given = (np.zeros(self._binaries, dtype=bool),) * 2
        self._dense_rows: Indices | None = None

    def propagate(self) -> None:
        """At each node, fix the variables that a single row leaves no choice."""
        self._state["propagates"] = 1

    def keep_root(self) -> None:
        """Begin each search from the last root's basis. That may change how ties are broken."""
        self._state["keeps_root"] = 1

    def list_points(self, most: float, dense_rows: Indices) -> None:
        """Let a node list its points once about `most` are left, and report only the best.

        Each of the `dense_rows` must have only one limit.
        """
        model, tolerance, *_ = self._arguments
        limits = np.append(model.row_upper, -model.row_lower) + np.tile(tolerance, 2)
        sides = np.flatnonzero(np.isfinite(limits))
        rows = sparse.vstack([model.matrix, -model.matrix], "csr")[sides]
        is_dense = np.isin(sides % len(tolerance), dense_rows)
        self._flips, self._dense_rows = new_flips(rows, limits[sides], is_dense), dense_rows
        self._state["listed"] = most

    def face(
        self,
        adversary: "BranchAndBound",
        lower: Floats,
        width: Floats,
        most: float,
        violation: float,
    ) -> None:
        """Let this master cut at every node, with the best of `most` points of `adversary`.

        `adversary` is a tree that lists its points, and that nothing else uses. Its costs are lower
        + width x, and each of its points bounds θ, this tree's last variable.
        """
        self._adversary = adversary, lower, width
        adversary.set_costs(lower, resolution=1e-4)
        self._rival, self._state["rivalry"] = adversary._as_rival(lower, width), most
        self._state["theta_unit"], self._state["violation"] = -self._costs.true[-1], violation

    def keep_journal(self, numbers: Indices, columns: Mask) -> "Writer":
        """Start recording steps for a proof. See `new_journal` for the arguments.

        Call this before the first cut, and only on a tree that lists no points.
        """
        self._journal = new_journal(numbers, self._matrix.scale, len(self._matrix.cuts), columns)
        return Writer(self._journal, self._state)

    def _as_rival(self, lower: Floats, width: Floats) -> Rival:
        parts = self._stack, self._box, self._matrix, self._costs, self._point, self._scratch
        return Rival(*parts, self._states, self._flips, lower, width, np.zeros(len(lower) + 1))

    def set_costs(self, costs: Floats, resolution: float) -> None:
        """Set the objective. Differences far below `resolution` do not matter to the caller."""
        self._costs.true[:] = costs
        self._costs.perturbed[:] = costs + 0.01 * resolution * self._noise
        self._state["repriced"], self._state["precision"] = 1, 1e-4 * resolution / len(costs)
        self._state["margin"] = 0.03 * resolution + 1e-10 * np.abs(costs).sum()
        self._state["unit"] = np.abs(costs[: self._binaries]).mean() or 1.0

    def start(
        self,
        cutoff: float,
        zero: Mask,
        one: Mask,
        cut_depth: int = -1,
        depth: int = 0,
        counts: tuple[float, float] | None = None,
    ) -> None:
        """Begin a search. It pauses at the fractional points of nodes down to `cut_depth`."""
        state, highest = self._state, np.abs(self._costs.true) @ self._reach + 1
        self._point.activity[:] = self._point.counted[:] = 0.0
        self._point.shown[:] = -1.0
        state["fixed"], state["propagated"], state["came_by"] = 0, -1, -1
        if state["keeps_root"]:
            self._warm_up(highest)
        else:
            self._stack.levels[0]["lost"] = 1
        self._given = zero, one
        self._confine(zero, one, counts)
        state["level"] = state["floor"] = state["keeps_root"]
        self._stack.levels[state["level"]]["depth"] = depth
        state["bound"], state["ceiling"], state["cutoff"] = (
            -math.inf,
            math.inf,
            min(cutoff, highest),
        )
        cut_depth = -1 if state["rivalry"] and self._rival_suffices else cut_depth
        state["cut_depth"], state["wants_cuts"] = cut_depth, cut_depth >= depth
        state["rounds"] = state["shows"] = 0

    def _confine(self, zero: Mask, one: Mask, counts: tuple[float, float] | None = None) -> None:
        self._box.lower[: self._binaries], self._box.upper[: self._binaries] = one, ~zero
        if (count := self._state["count"]) >= 0:
            self._box.lower[count], self._box.upper[count] = counts or (0, self._binaries)

    def _warm_up(self, cutoff: float) -> None:
        """Solve the relaxation with nothing fixed on level 0, and copy it to level 1."""
        state, none = self._state, np.zeros(self._binaries, dtype=bool)
        self._confine(none, none)
        state["level"], state["cutoff"], state["warming"] = 0, cutoff, 1
        if self.advance(1) is Event.FINISHED:  # it is infeasible, and its tableau is of no use
            self._stack.levels["lost"][:2] = 1
        state["warming"] = 0

    @property
    def _rival_suffices(self) -> bool:
        """Whether the cuts from `face` are enough.

        They are not if the adversary has sparse rows, since its list may then miss good
        adversaries.
        """
        return len(self._rival.flips.sparse.limits) == 0

    def relaxed_optimum(self, costs: Floats) -> Floats | None:
        """A point near the relaxation's optimum, starting from the basis of the last call.

        Use this only on a tree that runs no other search. The point is not checked against the
        rows.
        """
        none = np.zeros(self._binaries, dtype=bool)
        self.set_costs(costs, resolution=1e-4)
        self.start(math.inf, none, none, cut_depth=0)
        self._stack.levels[0]["lost"] = not self._is_warm
        self._is_warm = self.advance(1) in (Event.INTEGER_POINT, Event.FRACTIONAL_POINT)
        return self.values if self._is_warm else None

    def advance(self, work: int) -> Event:
        """Search until the next event, or until about `work` more has been done."""
        parts = self._stack, self._box, self._matrix, self._costs, self._point, self._scratch
        optional = self._packing, self._flips, self._rival, self._journal
        workspace = Workspace(*parts, self._states, self._knapsacks, *optional)
        return Event(depth_first.search(workspace, self.work + work))

    @property
    def has_open_node(self) -> bool:
        return bool(self._state["floor"] < self._state["level"])

    def give_away(self) -> Node:
        """Hand over the shallowest open node: a down branch, whose up branch is in progress."""
        parent = self._stack.levels[self._state["floor"]]
        self._state["floor"] += 1
        zero, one = (each.copy() for each in self._given)
        fixed = self._box.trail[: parent["mark"]]
        one[fixed] = self._box.lower[fixed] == 1
        zero[fixed] = ~one[fixed]
        most = parent["most"]
        if parent["branch"] == self._state["count"]:
            most = math.floor(parent["fraction"])
        else:
            zero[parent["branch"]] = True
        return Node(zero, one, int(parent["depth"]) + 1, (float(parent["least"]), float(most)))

    def twin(self) -> "BranchAndBound":
        """A tree for another thread, with these costs, cuts and pseudocosts.

        Call its `retire` when the thread is done.
        """
        try:
            twin = self._spares.pop()
        except IndexError:
            twin = BranchAndBound(*self._arguments)
            twin._spares = self._spares
            # Threads learn together. An update that is lost in a race only steers the branching.
            twin._costs = twin._costs._replace(gains=self._costs.gains, trials=self._costs.trials)
            if self._dense_rows is not None:
                twin.list_points(self._state["listed"], self._dense_rows)
            if self._adversary:
                adversary, lower, width = self._adversary
                rivalry, violation = self._state["rivalry"], self._state["violation"]
                twin.face(adversary.twin(), lower, width, rivalry, violation)
        ours, theirs, cuts = self._matrix, twin._matrix, self._state["cut_count"]
        is_new = np.arange(cuts) >= twin._state["cut_count"]
        new = np.flatnonzero(is_new | (theirs.cuts[:cuts] != ours.cuts[:cuts]).any(axis=1))
        theirs.cuts[new], theirs.cuts_by_column[:, new] = ours.cuts[new], ours.cuts[new].T
        for source, target in (
            *zip(self._costs[:2], twin._costs[:2], strict=True),
            *zip(self._box[:2], twin._box[:2], strict=True),
            *((getattr(ours, n), getattr(theirs, n)) for n in ("last_use", "size", "weight")),
            (self._states, twin._states),
        ):
            target[:] = source
        twin._stack.levels[0]["lost"] = 1
        return twin

    def retire(self) -> None:
        self._spares.append(self)

    def charge(self, work: int) -> None:
        """Count work that was done elsewhere."""
        self._state["work"] += work

    def lower_cutoff(self, cutoff: float) -> None:
        """Lower the search's cutoff to this value, unless it is lower already.

        The value may be above the cutoff given to `start`. A node that lists its points then still
        reports one that is not above this value.
        """
        for name in ("cutoff", "ceiling"):
            self._state[name] = min(cutoff, self._state[name])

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
    def prospects(self) -> Floats:
        """How likely each 0-1 variable is to become 1 below this node, from 0 to 1.

        The estimate falls as the variable's reduced cost takes up more of the node's gap.
        """
        node = self._stack.levels[max(self._state["level"], 0)]
        gap = min(max(self._state["cutoff"] - node["objective"], 1e-9), 1e100)
        left = np.clip(gap - self._point.reduced[: self._binaries], 0, gap) / gap
        return left**2 * self._box.upper[: self._binaries]

    @property
    def root(self) -> Root:
        """The root's bound and reduced costs, valid for this search's points up to the cutoff."""
        return Root(float(self._state["bound"]), self._point.root_reduced[: self._binaries].copy())

    @property
    def at_root(self) -> bool:
        level = self._state["keeps_root"]
        return self._state["level"] == level and self._stack.levels[level]["depth"] == 0

    @property
    def rival_cuts(self) -> int:
        return int(self._state["rival_cuts"])

    @property
    def work(self) -> int:
        """About the number of tableau cells touched so far: a clock that every run reads alike."""
        return int(self._state["work"])
