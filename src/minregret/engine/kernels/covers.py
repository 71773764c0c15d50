"""Lifted cover inequalities of knapsack rows, in the order of Gu, Nemhauser and Savelsbergh."""

from minregret.core.arrays import Floats, Indices
from minregret.engine.kernels.compiling import kernel, subroutine
from minregret.engine.kernels.storage import Columns

ZERO, ONE = 1e-6, 1 - 1e-6
VIOLATION = 0.02
LARGEST_SIDE = 60


@subroutine
def lifted_cover(
    columns: Columns,
    weights: Floats,
    capacity: float,
    x: Floats,
    order: Indices,
    lightest: Floats,
    cut: Floats,
) -> float:
    """Write a violated cut into the zeroed `cut` and return its right-hand side, or return -1.

    The weights are positive, and their sums exact. `order` and `lightest` are scratch space.
    """
    support = _sort_support(columns, x, order)
    cover, load = 0, 0.0
    while cover < support and load <= capacity:
        load += weights[order[cover]]
        cover += 1
    if load <= capacity or x[columns[order[cover - 1]]] > ONE:
        return -1.0
    # The cut starts on the cover's fractional items, with its other items held in the knapsack.
    # lightest[v] is the least weight at which the items of the cut so far reach the value v.
    lightest[0] = 0.0
    for value in range(1, LARGEST_SIDE + 2):
        lightest[value] = 1e300
    room, held = capacity, 0
    while x[columns[order[held]]] > ONE:
        room -= weights[order[held]]
        held += 1
    for place in range(held, cover):
        cut[columns[order[place]]] = 1.0
        _include(lightest, weights[order[place]], 1)
    side = _most(lightest, room)
    for place in range(cover, support):
        if weights[order[place]] <= room:
            cut[columns[order[place]]] = _lift(lightest, weights[order[place]], room, side)
    for place in range(held):
        room += weights[order[place]]
        gain = _most(lightest, room) - side
        side += gain
        if side > LARGEST_SIDE:
            return -1.0
        cut[columns[order[place]]] = gain
        _include(lightest, weights[order[place]], gain)
    activity = 0.0
    for item in range(len(columns)):
        if cut[columns[item]] == 0:
            cut[columns[item]] = _lift(lightest, weights[item], capacity, side)
        activity += cut[columns[item]] * x[columns[item]]
    return float(side) if side <= LARGEST_SIDE and activity > side + VIOLATION else -1.0


@kernel
def _sort_support(columns: Columns, x: Floats, order: Indices) -> int:
    """List the items in use, the largest x first."""
    count = 0
    for item in range(len(columns)):
        if x[columns[item]] > ZERO:
            place = count
            while place > 0 and x[columns[order[place - 1]]] < x[columns[item]]:
                order[place] = order[place - 1]
                place -= 1
            order[place] = item
            count += 1
    return count


@kernel
def _lift(lightest: Floats, weight: float, room: float, side: int) -> int:
    """Include an item with the largest coefficient that keeps the cut valid."""
    value = side - _most(lightest, room - weight) if weight <= room else side
    _include(lightest, weight, value)
    return value


@kernel
def _include(lightest: Floats, weight: float, value: int) -> None:
    if value > 0:
        for total in range(LARGEST_SIDE + 1, 0, -1):
            lightest[total] = min(lightest[total], lightest[max(total - value, 0)] + weight)


@kernel
def _most(lightest: Floats, room: float) -> int:
    value = 0
    while value <= LARGEST_SIDE and lightest[value + 1] <= room:
        value += 1
    return value
