"""`exact` on a spanning tree: reduce, split, and branch-and-cut (Pérez-Galarce et al., 2014)."""

from minregret.classics.parts import prove_in_parts
from minregret.programs.branch_and_cut import branch_and_cut
from minregret.programs.model_master import ModelMaster
from minregret.search import Search
from minregret.spanning_trees.problem import SpanningTree
from minregret.spanning_trees.reductions import reduced_parts

REDUCTION_SHARE = 0.4  # of the time left


def prove(search: Search[SpanningTree]) -> None:
    search.start_at_midpoint()
    if not search.closed:
        fixed, parts = reduced_parts(search.problem, search.deadline.sooner(share=REDUCTION_SHARE))
        prove_in_parts(search, fixed, parts, _prove_part)


def _prove_part(search: Search[SpanningTree]) -> None:
    master = ModelMaster(search)
    master.scip.favour_proof()
    branch_and_cut(search, master)
