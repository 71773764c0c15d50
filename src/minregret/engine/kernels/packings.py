"""The most violated inequality of one knapsack row, where its capacity is a small integer.

Column generation writes the fractional part of x as a sum of packings, with the least total
weight. If that exceeds 1, its duals are a cut (Boyd, 1993). The other items are then lifted in.
No proof rests on any of that: the side is the cut's greatest value over all packings.
"""

from typing import NamedTuple

from minregret.core.arrays import Floats, Indices
from minregret.engine.kernels.compiling import kernel, subroutine
from minregret.engine.kernels.covers import ONE, ZERO
from minregret.engine.kernels.storage import Columns

MOST_CAPACITY, MOST_FRACTIONS = 1000, 24
VIOLATION = 0.01
GRID = 720720.0  # coefficients are integers, so sums are exact. It has many small divisors
UNIT = 2.0**-19


class Packing(NamedTuple):
    weights: Indices  # of the row's items
    order: Indices  # of lifting
    keys: Floats  # that sort them
    best: Floats  # row i: the most that the first i fractional items are worth, for each capacity
    inverse: Floats  # of the basis, whose columns are packings
    shares: Floats  # of those packings in x
    duals: Floats
    direction: Floats


@subroutine
def strongest_cut(
    packing: Packing, columns: Columns, capacity: int, x: Floats, reduced: Floats, cut: Floats
) -> float:
    """Write a violated cut into the zeroed `cut` and return its side, or return -1."""
    weights, order, room = packing.weights, packing.order, capacity
    for item in range(len(columns)):
        if x[columns[item]] > ONE:
            room -= weights[item]
    fractions = 0
    for item in range(len(columns) if room >= 0 else 0):
        if ZERO < x[columns[item]] <= ONE and fractions < MOST_FRACTIONS:
            order[fractions], packing.shares[fractions] = item, x[columns[item]]
            fractions += 1
    if fractions == 0 or not _find_duals(packing, fractions, room):
        return -1.0
    best = packing.best[0]
    for place in range(fractions):
        value = float(int(max(packing.duals[place], 0.0) * GRID + 0.5))
        _include(best, capacity, weights[order[place]], value)
        cut[columns[order[place]]] = value * UNIT
    side, activity = best[room], 0.0
    for place in range(_sort_others(packing, columns, x, reduced, cut)):
        item = order[place]
        if x[columns[item]] > ONE:
            room += weights[item]
            value, side = best[room] - side, best[room]
        else:
            value = side - (best[capacity - weights[item]] if weights[item] <= capacity else 0.0)
        _include(best, capacity, weights[item], value)
        cut[columns[item]] = max(value, 0.0) * UNIT
    side = best[capacity] * UNIT
    for load in range(capacity + 1):
        best[load] = 0.0
    for column in columns:
        activity += cut[column] * x[column]
    return side if activity > side + VIOLATION and side < 1e6 else -1.0


@kernel
def _find_duals(packing: Packing, count: int, room: int) -> bool:
    """The revised simplex method, from the packings of one item. False if they cut nothing off."""
    inverse, shares, duals, direction = (
        packing.inverse,
        packing.shares,
        packing.duals,
        packing.direction,
    )
    for place in range(count):
        if packing.weights[packing.order[place]] > room:
            for other in range(count):
                duals[other] = other == place
            return True
        duals[place] = 1.0
        for other in range(count):
            inverse[place, other] = other == place
    for _ in range(10 * count):
        total = 0.0
        for place in range(count):
            total += shares[place]
        if total <= 1 + VIOLATION:
            return False
        excess = _price(packing, count, room) - 1
        leaving, least = -1, 1e300
        for place in range(count):
            if direction[place] > 1e-7 and (shares[place] + 1e-9) / direction[place] < least:
                leaving, least = place, (shares[place] + 1e-9) / direction[place]
        if excess < 1e-7 or leaving < 0:
            break
        shares[leaving] /= direction[leaving]
        for other in range(count):
            inverse[leaving, other] /= direction[leaving]
            duals[other] -= excess * inverse[leaving, other]
        for place in range(count):
            if place != leaving and direction[place] != 0:
                shares[place] -= direction[place] * shares[leaving]
                for other in range(count):
                    inverse[place, other] -= direction[place] * inverse[leaving, other]
    return True


@kernel
def _price(packing: Packing, count: int, room: int) -> float:
    """The best packing's worth under the duals. `direction` gets it in terms of the basis."""
    best, direction = packing.best, packing.direction
    for place in range(count):
        weight, value = packing.weights[packing.order[place]], packing.duals[place]
        before, after, direction[place] = best[place], best[place + 1], 0.0
        for load in range(weight):
            after[load] = before[load]
        without, fuller = before[weight:], after[weight:]
        for load in range(room + 1 - weight):
            having = before[load] + value
            fuller[load] = having if having > without[load] else without[load]
    worth = best[count, room]
    for place in range(count - 1, -1, -1):
        if best[place + 1, room] > best[place, room]:
            room -= packing.weights[packing.order[place]]
            for row in range(count):
                direction[row] += packing.inverse[row, place]
    return worth


@kernel
def _sort_others(
    packing: Packing, columns: Columns, x: Floats, reduced: Floats, cut: Floats
) -> int:
    """The items without a coefficient: those that x packs, then the rest by reduced cost."""
    order, keys, count = packing.order, packing.keys, 0
    for item in range(len(columns)):
        column = columns[item]
        if cut[column] == 0:
            key = -1e300 if x[column] > ONE else reduced[column] - x[column]
            place, count = count, count + 1
            while place > 0 and keys[place - 1] > key:
                order[place], keys[place] = order[place - 1], keys[place - 1]
                place -= 1
            order[place], keys[place] = item, key
    return count


@kernel
def _include(best: Floats, capacity: int, weight: int, value: float) -> None:
    for load in range(capacity, weight - 1 if value > 0 else capacity, -1):
        having = best[load - weight] + value
        best[load] = having if having > best[load] else best[load]
