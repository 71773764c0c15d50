"""`exact` for the least worst cost under intervals or a budget, by the oracle alone.

After Bertsimas and Sim (2003): with a price π on the budget G, the worst cost of x is the least of
G π + Σ (start + max(rise - π, 0)) x. A best price is 0 or one of the rises. We find it by
branch-and-bound, which splits a range of these prices in half.
"""

import heapq
import math

import numpy as np

from minregret.core.limits import Infeasible, TimeUp
from minregret.search import Search


def prove(search: Search) -> None:
    moves = search.problem.uncertainty.moves
    rises = moves.directions.maximum(0).sum(axis=1)
    prices = np.unique(np.append(rises[: len(rises) * (moves.budget < math.inf)], 0.0))

    def bounded(first: int, last: int) -> tuple[float, int, int]:
        """A lower bound for the prices `first` to `last`, with each term at its least there."""
        costs = moves.start + np.maximum(rises - prices[last], 0)
        answer = search.oracle.minimise(costs, search.deadline)
        if answer.solution is None:
            raise Infeasible if answer.proven else TimeUp
        search.evaluate(answer.solution)
        return answer.bound + (moves.budget * prices[first] if first else 0), first, last

    ranges = [bounded(0, len(prices) - 1)]
    while ranges:
        search.prove(ranges[0][0])
        if search.closed:
            return
        search.deadline.check()
        _, first, last = heapq.heappop(ranges)
        if first < last:
            heapq.heappush(ranges, bounded(first, (first + last) // 2))
            heapq.heappush(ranges, bounded((first + last) // 2 + 1, last))
    search.prove(math.inf)
