"""A model's rows in exact numbers, with the violation that rounding in their data explains."""

import math
from dataclasses import replace
from fractions import Fraction

import numpy as np

from minregret.core.arrays import Floats
from minregret.core.limits import Deadline
from minregret.core.rows import Row
from minregret.solvers.exact_lp import FAR, ExactLp, Number, Terms, Vertex, exact
from minregret.solvers.model import LinearModel, row_tolerance


class ExactRows:
    """A model's rows, each with strict sides and with lenient sides that allow for rounding.

    A row of integer columns always uses the lenient sides, as the check of a solution does.
    Continuous columns would exploit a tolerance to lower the cost. So their rows use the lenient
    sides only if their data have fractions, and only in a relaxation that is otherwise infeasible.
    """

    def __init__(self, model: LinearModel) -> None:
        self._integer, self._is_binary = model.integer, (model.lower >= 0) & (model.upper <= 1)
        self._terms: list[Terms] = []
        self._strict: list[tuple[Number, Number]] = []
        self._lenient: list[tuple[Number, Number]] = []
        self._equations: list[tuple[dict[int, int], int]] = []  # those with general integers
        for index, tolerance in enumerate(row_tolerance(model.matrix).tolist()):
            self.add(model.row(index), tolerance)
        self._lp = ExactLp([exact(cost) for cost in model.cost.tolist()], self._terms)

    def add(self, row: Row, tolerance: float = 0.0) -> None:
        pairs = zip(row.columns.tolist(), row.coefficients.tolist(), strict=True)
        terms = {column: exact(entry) for column, entry in pairs if entry}
        strict = lenient = exact(row.lower), exact(row.upper)
        if any(each.denominator > 1 for each in (*strict, *terms.values())):
            room = exact(tolerance)
            lenient = max(strict[0] - room, -FAR), min(strict[1] + room, FAR)
        if terms and self._integer[row.columns].all():
            scale = math.lcm(*(entry.denominator for entry in terms.values()))
            grain = Fraction(math.gcd(*(int(entry * scale) for entry in terms.values())), scale)
            least, most = -(-lenient[0] // grain), lenient[1] // grain  # the sum is a multiple
            strict = lenient = (
                least * grain if row.lower > -math.inf else -FAR,
                most * grain if row.upper < math.inf else FAR,
            )
            if least == most and not self._is_binary[row.columns].all():
                self._equations.append(({j: entry // grain for j, entry in terms.items()}, least))
        self._terms.append(terms)
        self._strict.append(strict)
        self._lenient.append(lenient)

    def widest(self, model: LinearModel) -> LinearModel:
        """The model with the lenient sides, so that it admits all that may count as a solution."""
        sides = np.array(self._lenient, dtype=np.float64).reshape(-1, 2).T
        lower, upper = np.where(abs(sides) >= FAR, np.copysign(np.inf, sides), sides)
        return replace(model, row_lower=lower, row_upper=upper)

    def relax(
        self,
        lower: Floats,
        upper: Floats,
        basis: tuple[list[int], list[int]],
        cutoff: Number | float,
        deadline: Deadline,
    ) -> Vertex:
        ends = list(zip(map(exact, lower.tolist()), map(exact, upper.tolist()), strict=True))
        if self._strict == self._lenient:
            return self._lp.solve(ends + self._strict, basis, cutoff, deadline)
        found = self._lp.solve(ends + self._lenient, basis, cutoff, deadline)
        if found.values is None:
            return found
        strict = self._lp.solve(ends + self._strict, basis, math.inf, deadline)
        if strict.values is None:
            return found
        return strict if strict.bound < cutoff else Vertex(strict.bound)

    def narrow(self, lower: Floats, upper: Floats) -> bool:
        """Tighten the bounds of general integers in place, by divisibility in each equation.

        A variable's value must leave a remainder that the gcd of the other free coefficients
        divides. Branching alone would try every value in between. The result is False if no value
        is left.
        """
        for terms, side in self._equations:
            free = {j: entry for j, entry in terms.items() if lower[j] < upper[j]}
            rest = side - sum(entry * int(lower[j]) for j, entry in terms.items() if j not in free)
            if not free:
                continue
            if rest % (common := math.gcd(*free.values())):
                return False
            for j in (j for j in free if not self._is_binary[j]):
                period = math.gcd(*(entry for k, entry in free.items() if k != j)) // common
                if 1 < period < 2**52:
                    value = rest // common * pow(free[j] // common, -1, period) % period
                    lower[j] += (value - lower[j]) % period if lower[j] > -math.inf else 0
                    upper[j] -= (upper[j] - value) % period if upper[j] < math.inf else 0
                    if lower[j] > upper[j]:
                        return False
        return True
