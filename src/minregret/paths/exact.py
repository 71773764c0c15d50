"""`exact` on a path: reduce, split, then labels or the model of Karaşan, Pınar and Yaman (2001)."""

from dataclasses import replace

import numpy as np

from minregret.classics.duality import prove_by_duality
from minregret.classics.parts import REDUCTION_SHARE, prove_in_parts
from minregret.paths.corridor import corridor
from minregret.paths.labels import best_path
from minregret.paths.problem import ShortestPath
from minregret.paths.reductions import reduced_parts, useful_arcs
from minregret.search import Search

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
        settled = replace(problem, upper=np.where(open_to_x, problem.upper, problem.lower))
        useful = useful_arcs(settled, search.deadline.sooner(share=REDUCTION_SHARE))
        prove_by_duality(search, useful | open_to_x, open_to_x)
