"""Minimise a tree's induced regret with the compact model. docs/trees.md has the proofs."""

import numpy as np

from minregret.arrays import Floats
from minregret.limits import TimeUp
from minregret.problems.sweep import ALPHA, BETA, GAMMA, positions
from minregret.problems.tree import ShortestPathTree
from minregret.search import Search
from minregret.solvers.model import Ending, Row
from minregret.solvers.scip import Scip
from minregret.trees.compact_model import CompactTree
from minregret.trees.depth_cuts import with_cuts
from minregret.trees.root import Root


def prove(search: Search[ShortestPathTree]) -> None:
    for position in positions(ALPHA, BETA, GAMMA):
        search.evaluate(search.solve_scenario(position))
    if search.closed:
        return
    root = Root(search)
    root.settle()
    if not search.closed:
        _branch(search, root, root.model())


def _branch(search: Search[ShortestPathTree], root: Root, compact: CompactTree) -> None:
    def offer(values: Floats) -> None:
        if not search.problem.violation(tree := compact.tree(values)):
            root.descend(tree)

    x = np.arange(len(compact.arcs))
    search.count("kept", len(x))
    scip = Scip(with_cuts(compact.model(), compact, root.cuts), search.deadline, watched=x)
    scip.favour_proof()
    scip.trust_pseudocosts()
    while not search.closed:
        outcome = scip.solve(
            search.deadline, cutoff=search.proof_cutoff, on_solution=offer, on_bound=search.prove
        )
        if outcome.values is not None:
            offer(outcome.values)
            # Within its tolerances the solver may have underrated this point: then go on.
            scip.add_row(Row.excluding(x, outcome.values > 0.5))
        elif outcome.ending is not Ending.STOPPED:
            search.prove(search.upper_bound)
        search.prove(outcome.bound)
        if outcome.ending is Ending.STOPPED and not search.closed:
            raise TimeUp
