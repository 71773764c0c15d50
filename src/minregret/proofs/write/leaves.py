"""Proofs that have a single leaf. They need no search, so they are quick at any size."""

import math

import numpy as np

from minregret.core.arrays import Floats, Mask
from minregret.core.limits import Deadline
from minregret.kinds.program.scenario.prices import Prices
from minregret.proofs.check.refutation import COST
from minregret.proofs.write.parts import Draft, Parts, adversary, leaf
from minregret.proofs.write.restating import Rows

STEPS = 1000  # of the volume algorithm
FINENESS, LARGEST = 2**24, 2**60


class Leaves:
    """Writes proofs of one leaf, from Lagrangian prices on the rows.

    If no deadline is given, no prices are computed and the bound is only the obvious one.
    """

    def __init__(self, rows: Rows, parts: Parts) -> None:
        self._rows, self._parts = rows, parts

    def least_cost(self, costs: Floats, deadline: Deadline | None = None) -> tuple[Draft, int]:
        weight, multipliers, least = self._priced(costs, deadline)
        return self._parts.draft(leaf({COST: weight} | multipliers)), -(-least // weight)

    def least_regret(self, rivals: list[Mask], deadline: Deadline) -> tuple[Draft, int]:
        """A draft and the bound that it proves on the regret, from these rivals' mean row (4.1)."""
        program, numbers = self._rows.program, range(-1, -1 - len(rivals), -1)
        costs = sum(np.where(y, program.lower, program.upper) for y in rivals)
        weight, multipliers, least = self._priced(np.asarray(costs), deadline)
        least -= weight * sum(int(program.lower[y].sum()) for y in rivals)
        steps = *map(adversary, numbers, rivals), leaf(dict.fromkeys(numbers, weight) | multipliers)
        return self._parts.draft(*steps), -(-least // (weight * len(rivals)))

    def _priced(self, costs: Floats, deadline: Deadline | None) -> tuple[int, dict[int, int], int]:
        """A weight, the rows' multipliers, and the exact bound they prove on weight × costs·x."""
        rows, prices = self._rows, np.zeros(0)
        if deadline is not None and len(rows.numbers):
            prices = Prices(rows.program).of(costs, STEPS, deadline)
        weight = max(1, min(FINENESS, math.floor(LARGEST / abs(prices).max(initial=1))))
        total, least, multipliers = costs.astype(np.int64).astype(object) * weight, 0, {}
        for row, price in enumerate(prices.tolist()):
            number, amount = int(rows.numbers[row, int(price > 0)]), round(abs(price) * weight)
            if number and 0 < amount <= LARGEST:
                each, multipliers[number] = rows.exact.inequalities[number], amount
                total[each.columns] += each.values.astype(object) * amount
                least -= amount * each.side
        return weight, multipliers, least + int(total[total < 0].sum())
