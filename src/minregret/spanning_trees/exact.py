"""`exact` on a spanning tree: reduce, split, and branch-and-cut (Pérez-Galarce et al., 2014)."""

from minregret.classics.parts import prove_in_parts
from minregret.programs.model_master import prove_by_cuts
from minregret.search import Search
from minregret.spanning_trees.problem import SpanningTree
from minregret.spanning_trees.reductions import reduced_parts


def prove(search: Search[SpanningTree]) -> None:
    prove_in_parts(search, reduced_parts, prove_by_cuts)
