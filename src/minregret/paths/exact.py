"""`exact` on a path: reduce, split, and solve the model of Karaşan, Pınar and Yaman (2001)."""

import numpy as np

from minregret.classics.duality import prove_by_duality
from minregret.classics.parts import prove_in_parts
from minregret.paths.problem import ShortestPath
from minregret.paths.reductions import reduced_parts
from minregret.problems.sweep import ALPHA, BETA, GAMMA, positions
from minregret.search import Search

REDUCTION_SHARE = 0.4  # of the time left


def prove(search: Search[ShortestPath]) -> None:
    search.start_at_midpoint()
    if not search.closed:
        fixed, parts = reduced_parts(search.problem, search.deadline.sooner(share=REDUCTION_SHARE))
        prove_in_parts(search, fixed, parts, _prove_part)


def _prove_part(search: Search[ShortestPath]) -> None:
    for position in positions(ALPHA, BETA, GAMMA):
        search.evaluate(search.solve_scenario(position))
    if not search.closed:
        prove_by_duality(search, np.ones(search.problem.size, dtype=bool))
