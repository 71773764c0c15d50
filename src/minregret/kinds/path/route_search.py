"""`exact` on a path: reduce, split, then labels or the model of Karaşan, Pınar and Yaman (2001)."""

from dataclasses import replace

from minregret.kinds.path.corridor import corridor
from minregret.kinds.path.labels import best_path
from minregret.kinds.path.problem import ShortestPath
from minregret.kinds.path.reductions import reduced_parts, useful_arcs
from minregret.kinds.polynomial.dual_substitution import prove_by_duality
from minregret.kinds.polynomial.parts import REDUCTION_SHARE, prove_in_parts
from minregret.search import Search
from minregret.uncertainty.intervals import Intervals, induced_scenario

LABEL_SHARE = 0.5  # of the time left


def prove(search: Search[ShortestPath]) -> None:
    prove_in_parts(search, reduced_parts, _prove_part)


def _prove_part(search: Search[ShortestPath]) -> None:
    if (path := best_path(search.problem, search.deadline.sooner(share=LABEL_SHARE))) is not None:
        search.prove(search.evaluate(path).low)
        return
    open_to_x = corridor(search)
    if not search.closed:
        problem = search.problem
        settled = replace(
            problem, uncertainty=Intervals(problem.lower, induced_scenario(problem, open_to_x))
        )
        useful = useful_arcs(settled, search.deadline.sooner(share=REDUCTION_SHARE))
        prove_by_duality(search, useful | open_to_x, open_to_x)
