"""`exact` on a selection, in polynomial time, after Averbakh (2001) and Conde (2004).

By duality Z(x) is the least, over prices π, of Σ x (u - π)⁺ + Σ (1 - x)(π - l)⁺. For one price that
is a plain selection, and some end of an interval is a best price. The search halves their range.
"""

import heapq

import numpy as np

from minregret.search import Search
from minregret.selections.problem import Selection


def prove(search: Search[Selection]) -> None:
    problem = search.problem
    search.start_at_midpoint()
    prices = np.unique(np.concatenate(problem.costs))

    def bounded(first: int, last: int) -> tuple[float, int, int]:
        """With each term at its least over these prices."""
        taken = np.maximum(problem.upper - prices[last], 0)
        left = np.maximum(prices[first] - problem.lower, 0)
        solution = problem.optimum(taken - left)
        bound = float(np.where(solution, taken, left).sum())
        if first == last and bound < search.upper_bound:
            search.evaluate(solution)
        return bound, first, last

    ranges = [bounded(0, len(prices) - 1)]
    while ranges and not search.closed:
        search.deadline.check()
        bound, first, last = heapq.heappop(ranges)
        search.prove(bound)
        if first < last:
            middle = (first + last) // 2
            heapq.heappush(ranges, bounded(first, middle))
            heapq.heappush(ranges, bounded(middle + 1, last))
    search.prove(search.upper_bound)
