"""The best tree within k changed arcs of another, from a MILP with that one extra row."""

import math
from collections.abc import Callable
from contextlib import suppress

import numpy as np

from minregret.core.arrays import Floats, Mask
from minregret.core.limits import TimeUp
from minregret.core.rows import Row
from minregret.errors import SolverError
from minregret.kinds.tree.flows.model import FlowModel
from minregret.kinds.tree.flows.pair_search import PairSearch
from minregret.kinds.tree.flows.scopes import Reduced, reduced_by
from minregret.kinds.tree.induced.compact_model import CompactTree
from minregret.kinds.tree.induced.depth_cuts import DepthCut, binding, cutting_rounds, in_scip
from minregret.kinds.tree.problem import ShortestPathTree
from minregret.search import Search
from minregret.solvers.model import Ending

# A descent solves its model 10 to 30 times. With more flows than this, that takes minutes to hours.
MOST_FLOWS = 5000
LEAST_PROGRESS = 0.02  # another round of cuts follows only if this share of the gap was closed


def searcher(search: Search[ShortestPathTree], reductions: bool) -> Callable[[Mask, int], None]:
    """A function of a tree and k that searches all trees within k changed arcs of that tree.

    The function offers the search the best of them, if that is below the cutoff.
    """
    reduced = reductions and reduced_by(search)
    if reduced and sum(map(len, reduced.flows(search.deadline))) > MOST_FLOWS:
        return _WithoutFlows(search, reduced).improve
    model = FlowModel(search, reduced)
    return lambda tree, changes: model.improve([model.near(tree, changes)])


class _WithoutFlows:
    """Searches a neighbourhood with the compact model, whose cuts take the place of the flows."""

    def __init__(self, search: Search[ShortestPathTree], reduced: Reduced) -> None:
        self._search, self._compact = search, CompactTree(reduced.distances, reduced.reduction)
        self._reduced, self._relaxation = reduced, self._compact.relaxation()
        self._cuts: list[DepthCut] = []
        search.count("flow_variables", 0)

    def improve(self, tree: Mask, changes: int) -> None:
        if changes == 2:  # the relaxation is weakest here, and most steps of a descent are here
            PairSearch(self._search, self._reduced, tree).run()
            return
        search, columns = self._search, np.flatnonzero(tree[self._compact.arcs])
        near = Row(columns, np.ones(len(columns)), lower=float(tree.sum() - changes))
        with suppress(SolverError):  # the cuts only save time, and HiGHS can fail on huge costs
            self._renew_cuts(near)
        scip = in_scip(self._compact, self._cuts, search.deadline)
        scip.for_covering()  # here too, many cheap nodes were measured to be faster
        while True:
            outcome = scip.solve(
                search.deadline, cutoff=search.cutoff, extra_rows=[near], on_solution=self._offer
            )
            is_tree = outcome.values is not None and self._offer(outcome.values)
            if outcome.ending is Ending.STOPPED:
                raise TimeUp
            if is_tree or outcome.values is None:
                return
            scip.add_row(Row.excluding(np.arange(len(outcome.values)), outcome.values > 0.5))

    def _renew_cuts(self, near: Row) -> None:
        search, previous = self._search, -math.inf
        plain = self._relaxation.with_rows([near])
        for relaxed in cutting_rounds(plain, self._compact, self._cuts, search.deadline):
            search.deadline.check()
            gap = search.upper_bound - relaxed.objective
            if gap <= 0 or relaxed.objective - previous < LEAST_PROGRESS * gap:
                break
            previous = relaxed.objective
        self._cuts = binding(self._cuts, relaxed)

    def _offer(self, values: Floats) -> bool:
        """Offer the point if it is a tree, and say whether it is.

        A very cheap cycle can pass SCIP's tolerances.
        """
        if self._search.problem.violation(tree := self._compact.tree(values)):
            return False
        self._search.evaluate(tree)
        return True
