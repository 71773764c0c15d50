"""The minmax regret selection problem, and its exact method."""

import heapq
from collections.abc import Callable
from dataclasses import dataclass
from numbers import Integral
from typing import ClassVar

import numpy as np
from scipy import sparse

from minregret.core.arrays import Floats, Mask
from minregret.core.wording import Wording, plain_wording
from minregret.errors import InputError
from minregret.kinds.polynomial.oracle import PolynomialProblem
from minregret.search import Search
from minregret.solvers.model import LinearModel


@dataclass(frozen=True, eq=False, kw_only=True)
class Selection(PolynomialProblem):
    """Choose exactly `count` items."""

    kind: ClassVar[str] = "selection"
    stored = "count", "sense", "names"
    count: int
    names: tuple[str, ...] | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        is_whole = isinstance(self.count, Integral) and not isinstance(self.count, bool)
        if not (is_whole and 0 <= self.count <= self.size):
            raise InputError(
                f"count must be a whole number from 0 to {self.size}, not {self.count!r}"
            )
        object.__setattr__(self, "count", int(self.count))
        if self.names is not None and not len(self.names) == len(set(self.names)) == self.size:
            raise InputError(f"give {self.size} different names, one for each item")
        self.check_intervals()

    def optimum(self, costs: Floats) -> Mask:
        solution = np.zeros(self.size, dtype=bool)
        solution[np.argpartition(costs, self.count - 1)[: self.count]] = True
        return solution

    @property
    def model(self) -> LinearModel:
        count = np.full(1, float(self.count))
        return LinearModel.binary(
            self.uncertainty.lower, sparse.csr_array(np.ones((1, self.size))), count, count
        )

    def label(self, index: int) -> int | str:
        return index if self.names is None else self.names[index]

    def describe(self, index: int) -> str:
        return f"item {self.label(index)!r}"

    def violation(self, solution: Mask) -> str | None:
        chosen = int(solution.sum())
        return None if chosen == self.count else f"it has {chosen} items, not {self.count}"

    def wording(self, quoted: Callable[[str], str]) -> Wording:
        title = f"selection of {self.count:,}"
        return plain_wording(title, [(self.size, "item")], "item", self.sense)


def prove(search: Search[Selection]) -> None:
    """`exact`, in polynomial time, after Averbakh (2001) and Conde (2004).

    By duality Z(x) is the least, over prices π, of Σ x (u - π)⁺ + Σ (1 - x)(π - l)⁺. For one price
    that is a plain selection, and some end of an interval is a best price. We find that price by
    branch-and-bound, which splits a range of these prices in half.
    """
    problem = search.problem
    search.scorer.score_nominal_plan(search)
    prices = np.unique(problem.amounts)

    def bounded(first: int, last: int) -> tuple[float, int, int]:
        """A lower bound for the prices `first` to `last`, with each term at its least there."""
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
