"""What `exact` does for a tree before it branches: bound, search, remove arcs, and repeat."""

import math

import numpy as np

from minregret.core.arrays import Floats, Mask
from minregret.core.limits import Deadline
from minregret.core.scaling import TOLERANCE
from minregret.kinds.tree.bounds import reduce
from minregret.kinds.tree.induced.compact_model import CompactTree
from minregret.kinds.tree.induced.depth_cuts import DepthCut, binding, cutting_rounds, with_cuts
from minregret.kinds.tree.induced.descent import Descent
from minregret.kinds.tree.induced.spreads import Spreads
from minregret.kinds.tree.problem import ShortestPathTree
from minregret.search import Search
from minregret.solvers.duality import dual_bound
from minregret.solvers.highs import ZERO

STEP_SHARE = 0.2  # of the time left, for one step that may end early
LEAST_PROGRESS = 0.002  # another round of cuts follows only if this share of the gap was closed
LEAST_REMOVED = 0.1  # another pass follows only if this share of the arcs was removed
ROUNDINGS = 8


class Root:
    """The work before branching. It shrinks `arcs`, which always contains every optimal tree."""

    def __init__(self, search: Search[ShortestPathTree], arcs: Mask | None = None) -> None:
        problem = search.problem
        self._search, self._spreads = search, Spreads(problem)
        self._rng = search.rng
        self.arcs: Mask = problem.heads != problem.root if arcs is None else arcs
        self.support = np.zeros_like(self.arcs)  # the arcs that the last relaxation used
        self.cuts: list[DepthCut] = []

    def settle(self) -> None:
        """Bound, search and remove arcs, and repeat as long as enough arcs are removed."""
        search = self._search
        self._spreads.tighten(self.arcs, self._step())
        assert search.incumbent is not None
        self.descend(search.incumbent.solution)
        while not search.closed:
            model = self.model()
            self._relax(model)
            if self.arcs.sum() >= (1 - LEAST_REMOVED) * len(model.arcs):
                return

    def model(self) -> CompactTree:
        search = self._search
        reduction = reduce(self._spreads, self.arcs, search.upper_bound, search.deadline)
        self.arcs = reduction.arcs.copy()
        self._spreads.tighten(self.arcs, self._step())
        return CompactTree(self._spreads, reduction)

    def descend(self, tree: Mask) -> None:
        self._search.evaluate(Descent(self._spreads, self.arcs).improve(tree, self._step()))

    def _relax(self, model: CompactTree) -> None:
        search, plain = self._search, model.relaxation()
        previous = -math.inf
        for relaxed in cutting_rounds(plain, model, self.cuts, search.deadline):
            bound, reduced = dual_bound(with_cuts(plain, model, self.cuts), relaxed.duals)
            search.prove(bound)
            search.deadline.check()
            if search.closed or bound - previous < LEAST_PROGRESS * (search.upper_bound - bound):
                break
            previous = bound
        self.cuts = binding(self.cuts, relaxed)
        self.support[:] = False
        self.support[model.arcs] = relaxed.values[: len(model.arcs)] > ZERO
        self._round(model, relaxed.values[: len(model.arcs)])
        margin = TOLERANCE + 1e-9 * search.upper_bound + self._spreads.slip
        too_dear = bound + reduced[: len(model.arcs)] > search.upper_bound + margin
        self.arcs[model.arcs[too_dear]] = False

    def _round(self, model: CompactTree, x: Floats) -> None:
        """Descend from the likeliest tree under x, and from some that are drawn from x."""
        problem, deadline = self._search.problem, self._step()
        descent, weights = Descent(self._spreads, self.arcs), np.zeros(problem.size)
        for draw in range(ROUNDINGS):
            if self._search.closed or deadline.expired:
                return
            # Each node takes the arc that wins a race whose speeds are x.
            times = self._rng.exponential(size=len(x)) if draw else 1.0
            weights[model.arcs] = times / np.maximum(x, ZERO)
            first = np.full(problem.order, np.inf)
            np.minimum.at(first, problem.heads[model.arcs], weights[model.arcs])
            weights[model.arcs] -= first[problem.heads[model.arcs]]
            tree = problem.shortest_path_tree(weights, self.arcs)
            self._search.evaluate(descent.improve(tree, deadline))

    def _step(self) -> Deadline:
        return self._search.deadline.sooner(share=STEP_SHARE)
