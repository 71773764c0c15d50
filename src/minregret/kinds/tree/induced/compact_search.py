"""Minimise a tree's induced regret with the compact model. docs/trees.md has the proofs."""

from contextlib import suppress

import numpy as np

from minregret.core.arrays import Floats
from minregret.core.limits import TimeUp
from minregret.kinds.regret_model import prove_with
from minregret.kinds.tree.induced.compact_model import CompactTree
from minregret.kinds.tree.induced.depth_cuts import in_scip
from minregret.kinds.tree.induced.root import STEP_SHARE, Root
from minregret.kinds.tree.problem import ShortestPathTree
from minregret.search import Search
from minregret.uncertainty.intervals import ALPHA, BETA, GAMMA, positions

# The problem on the support is solved only if it has at most this share of the kept arcs. With
# more, it is hardly easier than the whole problem.
SUPPORT_SHARE = 0.3


def prove(search: Search[ShortestPathTree]) -> None:
    for position in positions(ALPHA, BETA, GAMMA):
        search.evaluate(search.solve_scenario(position))
    if search.closed:
        return
    root = Root(search)
    root.settle()
    while not search.closed and _improved_on_support(search, root):
        root.settle()
    if not search.closed:
        _branch(search, root, root.model())


def _improved_on_support(search: Search[ShortestPathTree], root: Root) -> bool:
    """Solve on only the arcs of the relaxation and the incumbent, and say if that improved.

    The bounds of that smaller problem do not hold for the whole, and are dropped.
    """
    best = search.incumbent
    assert best is not None
    arcs = root.support | best.solution
    if arcs.sum() > SUPPORT_SHARE * root.arcs.sum():
        return False
    inner = Search(search.problem, search.oracle, search.deadline.sooner(share=STEP_SHARE))
    inner.offer(best)
    with suppress(TimeUp):
        (narrow := Root(inner, arcs)).settle()
        if not inner.closed:
            _branch(inner, narrow, narrow.model())
    search.offer(inner.incumbent or best)
    return search.upper_bound < best.high


def _branch(search: Search[ShortestPathTree], root: Root, compact: CompactTree) -> None:
    def offer(values: Floats) -> None:
        if not search.problem.violation(tree := compact.tree(values)):
            root.descend(tree)

    x = np.arange(len(compact.arcs))
    search.count("kept", len(x))
    prove_with(search, in_scip(compact, root.cuts, search.deadline), x, offer)
