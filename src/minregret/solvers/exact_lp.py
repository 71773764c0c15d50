"""The dual simplex method in fractions. From HiGHS's basis it needs few pivots, or none."""

import heapq
import itertools
import math
from collections import defaultdict
from collections.abc import Iterable
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from minregret.core.limits import Deadline

Number = int | Fraction
Terms = dict[int, Number]

# FAR stands for infinity. Every variable then has two limits, so every basis gives a bound.
FAR = 10**60
GREEDY_PIVOTS = 100  # after these, Bland's rule ensures an end


@lru_cache(maxsize=2**16)
def exact(value: float) -> Number:
    """The float as an exact number: the shortest decimal that reads back as the same float."""
    if math.isinf(value):
        return FAR if value > 0 else -FAR
    return int(value) if value == int(value) else Fraction(repr(float(value)))


class Vertex(NamedTuple):
    """`values` is None if the program is infeasible, or its bound reached the cutoff."""

    bound: Number | float
    values: list[Number] | None = None


class ExactLp:
    """A linear program in exact numbers. Its variables are the columns, then each row's sum."""

    def __init__(self, cost: list[Number], rows: list[Terms]) -> None:
        self._cost, self._rows, self._width = cost, rows, len(cost)

    def solve(
        self,
        limits: list[tuple[Number, Number]],
        basis: tuple[Iterable[int], Iterable[int]],
        cutoff: Number | float,
        deadline: Deadline,
    ) -> Vertex:
        """Solve from the starting `basis`, which may be any guess, even a singular one.

        `basis` lists the basic variables, and then the variables that are at their upper limit.
        """
        if any(least > most for least, most in limits):
            return Vertex(math.inf)
        basic, raised = map(set, basis)
        for pivots in itertools.count():
            deadline.check()
            reduced = self._in_nonbasic(dict(enumerate(self._cost)), basic)
            if reduced is None:  # it was no basis
                basic = set(range(self._width, len(limits)))
                continue
            raised = {j for j in raised if j not in reduced} | {
                j for j in reduced if reduced[j] < 0
            }
            bound = sum(rate * at for j, rate in reduced.items() if (at := limits[j][j in raised]))
            if bound >= cutoff:
                return Vertex(bound)
            ends = {j: limits[j][j in raised] for j in range(len(limits)) if j not in basic}
            for j, end in ends.items():
                if abs(end) == FAR and j not in reduced:
                    ends[j] = min(max(0, limits[j][0]), limits[j][1])
            values = self._values(ends, basic)
            excess = {j: max(limits[j][0] - values[j], values[j] - limits[j][1]) for j in basic}
            if not (broken := [j for j in basic if excess[j] > 0]):
                return Vertex(bound, values[: self._width])
            leaving = max(broken, key=excess.__getitem__) if pivots < GREEDY_PIVOTS else min(broken)
            is_above = values[leaving] > limits[leaving][1]
            row = leaving - self._width
            terms: Terms = {leaving: 1} if row < 0 else self._rows[row]
            ratios = [
                (abs(Fraction(reduced.get(j, 0)) / rate), j)
                for j, rate in (self._in_nonbasic(terms, basic) or {}).items()
                if values[j] != limits[j][(rate > 0) != is_above]  # it can move the right way
            ]
            if not ratios:
                break
            basic ^= {leaving, min(ratios)[1]}
            raised = raised | {leaving} if is_above else raised - {leaving}
        return Vertex(math.inf)

    def _tight_rows(self, basic: set[int]) -> dict[int, Terms]:
        return {j: row for j, row in enumerate(self._rows, self._width) if j not in basic}

    def _in_nonbasic(self, terms: Terms, basic: set[int]) -> Terms | None:
        """A sum over the columns, written in the nonbasic variables."""
        rows = self._tight_rows(basic)
        columns: dict[int, Terms] = {j: {} for j in basic if j < self._width}
        for place, row in rows.items():
            for j in row.keys() & columns.keys():
                columns[j][place] = row[j]
        if len(rows) != len(columns):
            return None
        duals = _solved(list(columns.values()), [terms.get(j, 0) for j in columns])
        if duals is None:
            return None
        rates = defaultdict(int, terms | duals)
        for place, dual in duals.items():
            if dual:
                for j, entry in rows[place].items():
                    rates[j] -= dual * entry
        return {j: rate for j, rate in rates.items() if rate}

    def _values(self, ends: Terms, basic: set[int]) -> list[Number]:
        """The values of all variables, given the values `ends` of the nonbasic ones."""
        rows = self._tight_rows(basic)
        sides = [
            ends[place] - sum(entry * ends[j] for j, entry in row.items() if ends.get(j))
            for place, row in rows.items()
        ]
        inner = [{j: row[j] for j in row if j in basic} for row in rows.values()]
        known = ends | (_solved(inner, sides) or {})
        values = [known[j] for j in range(self._width)]
        return values + [sum(v * values[j] for j, v in r.items() if values[j]) for r in self._rows]


def _solved(equations: list[Terms], sides: list[Number]) -> Terms | None:
    """Gaussian elimination in place, shortest equation first. None if the system is singular."""
    holders = defaultdict(set)
    for place, equation in enumerate(equations):
        for unknown in equation:
            holders[unknown].add(place)
    waiting = sorted((len(equation), place) for place, equation in enumerate(equations))
    pivots: dict[int, int] = {}
    while waiting:
        length, place = heapq.heappop(waiting)
        if place in pivots or length != len(equation := equations[place]):
            continue
        if not equation:
            return None
        for unknown in equation:
            holders[unknown].remove(place)
        pivot = pivots[place] = min(equation, key=lambda unknown: len(holders[unknown]))
        for other in list(holders[pivot]):
            changed, factor = equations[other], _ratio(equations[other][pivot], equation[pivot])
            sides[other] -= factor * sides[place]
            for unknown, entry in equation.items():
                changed[unknown] = changed.get(unknown, 0) - factor * entry
                holders[unknown].add(other)
                if not changed[unknown]:
                    del changed[unknown]
                    holders[unknown].remove(other)
            heapq.heappush(waiting, (len(changed), other))
    values: Terms = {}
    for place, pivot in reversed(pivots.items()):
        rest = sum(entry * values[j] for j, entry in equations[place].items() if j != pivot)
        values[pivot] = _ratio(sides[place] - rest, equations[place][pivot])
    return values


def _ratio(above: Number, below: Number) -> Number:
    """The exact quotient, as an integer if possible: integers are far faster than fractions."""
    return above // below if above % below == 0 else Fraction(above, below)
