"""The end of a search over a few dense rows: list all points that the reduced costs allow.

A point costs at least the node's bound plus the reduced costs of its flips, the variables that it
does not leave at their cheaper value. So the gap is a budget for flips. The cheapest few variables
go in a table of all their combinations, and each affordable set of the others takes one look at
that table. A look costs a few hundredths of what a node with its linear program does.
"""

import math
from typing import Any, NamedTuple

from minregret.core.arrays import Floats, Indices
from minregret.engine.kernels.compiling import inlined, kernel, subroutine
from minregret.engine.kernels.lanes import (
    LANE,
    any_bit,
    common_bits,
    load,
    lowest_bit,
    plus_product,
    spread,
    store,
)
from minregret.engine.kernels.storage import Box

MOST_ROWS = 2 * LANE - 1  # the cost is one more
TABLED, BUCKETS = 9, 64  # 2**9 combinations are the bits of one lane
BINS = 32
SLACK = 1e-13  # of a sum's absolute terms. It admits more points, and the caller checks them


class Flips(NamedTuple):
    """A load is a variable's coefficient in each row, as an upper limit, and last its cost."""

    loads: Floats
    limits: Floats  # one for each row, and one for the cost
    best: Floats  # the point that was found
    order: Indices  # the free variables, cheapest flip first
    prices: Floats  # of those flips
    changes: Floats  # and what they do to the loads
    path: Indices  # the flips in progress, as places in `order`
    spent: Floats  # their summed prices
    rooms: Floats  # and the room that they leave
    combinations: Floats  # the summed changes of each subset of the tabled variables
    fitting: Indices  # for each row and bucket of room, a bit for each combination that may fit
    scales: Floats  # each row's least combination, and its buckets per unit
    counts: Floats  # zeros, and then how many points have each share of the gap as their price


@subroutine
def affordable(
    flips: Flips, box: Box, reduced: Floats, gap: float, most: float
) -> tuple[float, float]:
    """The part of the gap within which about `most` points lie at most, and how many do."""
    counts = flips.counts[BINS:]
    for index in range(BINS):
        counts[index] = index == 0
    for variable in range(len(flips.best)):
        if box.lower[variable] < box.upper[variable] and abs(reduced[variable]) <= gap:
            shift = int(abs(reduced[variable]) / (gap + 1e-300) * (BINS - 1) + 0.5)
            for start in range(BINS - LANE, -1, -LANE):
                shifted = load(flips.counts, BINS + start - shift)
                store(counts, start, plus_product(load(counts, start), spread(1.0), shifted))
    points = 0.0
    for index in range(BINS):
        if points + counts[index] > most:
            return gap * max(index - 0.5, 0.0) / BINS - 1e-300, points
        points += counts[index]
    return gap, points


@subroutine
def best_flips(
    flips: Flips,
    box: Box,
    costs: Floats,
    reduced: Floats,
    state: Any,
    budget: float,
    ceiling: float,
    points: float,
) -> tuple[bool, bool]:
    """Write the cheapest point up to the ceiling among the about `points` within the budget.

    Says whether it found one, and whether it has seen them all.
    """
    free = _prepare(flips, box, costs, reduced, budget * (1 + SLACK), ceiling)
    tabled = min(free, TABLED, int(math.log2(points + 1) / 2) + 1)
    _tabulate(flips, tabled)
    path, spent, prices, rooms, changes = (
        flips.path,
        flips.spent,
        flips.prices,
        flips.rooms,
        flips.changes,
    )
    rows, found, gained = len(flips.limits), False, 0.0
    depth, place, spent[0], looks = 0, tabled, 0.0, 0
    while True:
        looks += 1
        if _may_fit(flips, rooms[depth], gained, rows):
            combination, gain = _best_fit(flips, rooms[depth], gained, rows)
            if combination >= 0:
                _write(flips, box, reduced, combination, depth)
                found, gained = True, gain
        while depth >= 0 and spent[depth] + prices[place] > budget * (1 + SLACK):
            place, depth = path[depth] + 1, depth - 1
        if depth < 0 or looks > 100 + 50 * points / 2**tabled:
            state.work += (looks + 2**tabled + BUCKETS) * (8 + 3 * rows) + 30 * len(flips.best)
            return found, depth < 0
        for start in range(0, rows, LANE):
            room, change = load(rooms[depth], start), load(changes[place], start)
            store(rooms[depth + 1], start, plus_product(room, spread(-1.0), change))
        path[depth + 1], spent[depth + 1] = place, spent[depth] + prices[place]
        depth, place = depth + 1, place + 1


@inlined
def _cheaper_value(box: Box, reduced: Floats, variable: int) -> float:
    return box.upper[variable] if reduced[variable] < 0 else box.lower[variable]


@kernel
def _prepare(
    flips: Flips, box: Box, costs: Floats, reduced: Floats, budget: float, ceiling: float
) -> int:
    """Sort the affordable flips, and find the room that is left without any. Returns how many."""
    cost, room, free, size = len(flips.limits) - 1, flips.rooms[0], 0, 0.0
    for row in range(cost):
        room[row] = flips.limits[row]
    room[cost] = 0.0
    for variable in range(len(flips.best)):
        flips.loads[variable, cost], size = costs[variable], size + abs(costs[variable])
        price, value = abs(reduced[variable]), spread(-_cheaper_value(box, reduced, variable))
        for start in range(0, cost + 1, LANE):
            store(
                room,
                start,
                plus_product(load(room, start), value, load(flips.loads[variable], start)),
            )
        if box.lower[variable] < box.upper[variable] and price <= budget:
            place, free = free, free + 1
            while place > 0 and flips.prices[place - 1] > price:
                flips.order[place], flips.prices[place] = (
                    flips.order[place - 1],
                    flips.prices[place - 1],
                )
                place -= 1
            flips.order[place], flips.prices[place] = variable, price
    room[cost] += min(ceiling, size) + SLACK * (size + 1)
    flips.prices[free] = math.inf
    for place in range(free):
        variable = flips.order[place]
        sign = spread(1 - 2 * _cheaper_value(box, reduced, variable))
        for start in range(0, cost + 1, LANE):
            change = plus_product(spread(0.0), sign, load(flips.loads[variable], start))
            store(flips.changes[place], start, change)
    return free


@inlined
def _bucket(flips: Flips, row: int, amount: float) -> int:
    """It never falls as the amount rises. Bucket 0 is below every combination."""
    place = (amount - flips.scales[0, row]) * flips.scales[1, row] + 1.001
    place = place if place > 0 else 0.0
    return int(place if place < BUCKETS - 1 else BUCKETS - 1.0)


@kernel
def _tabulate(flips: Flips, tabled: int) -> None:
    combinations, rows = flips.combinations, len(flips.limits)
    for place in range(tabled):
        for subset in range(2**place):
            for start in range(0, rows, LANE):
                sums, change = load(combinations[subset], start), load(flips.changes[place], start)
                store(
                    combinations[2**place + subset], start, plus_product(sums, spread(1.0), change)
                )
    for row in range(rows):
        least = width = 0.0
        for place in range(tabled):
            least += min(flips.changes[place, row], 0.0)
            width += abs(flips.changes[place, row])
        flips.scales[0, row], flips.scales[1, row] = least, (BUCKETS - 2) / (width + 1e-9)
        fitting = flips.fitting[row]
        for word in range(BUCKETS * LANE):
            fitting[word] = 0
        for subset in range(2**tabled):
            bucket = _bucket(flips, row, combinations[subset, row])
            fitting[bucket * LANE + (subset >> 6)] |= 1 << (subset & 63)
        for word in range(LANE, BUCKETS * LANE):
            fitting[word] |= fitting[word - LANE]


@inlined
def _may_fit(flips: Flips, room: Floats, gained: float, rows: int) -> bool:
    """Leaves the combinations that may fit in the last row of `fitting`."""
    bits = load(flips.fitting[rows - 1], _bucket(flips, rows - 1, room[rows - 1] - gained) * LANE)
    for row in range(rows - 1):
        bits = common_bits(bits, load(flips.fitting[row], _bucket(flips, row, room[row]) * LANE))
    if not any_bit(bits):
        return False
    store(flips.fitting[rows], 0, bits)
    return True


@kernel
def _best_fit(flips: Flips, room: Floats, gained: float, rows: int) -> tuple[int, float]:
    """The combination that fits and stays furthest below the ceiling, if by more than `gained`."""
    best = -1
    for word in range(LANE):
        bits = flips.fitting[rows, word]
        while bits != 0:
            subset = 64 * word + lowest_bit(bits)
            bits, fits = bits & (bits - 1), True
            for row in range(rows - 1):
                fits &= flips.combinations[subset, row] <= room[row]
            gain = room[rows - 1] - flips.combinations[subset, rows - 1]
            if fits and gain > gained:
                best, gained = subset, gain
    return best, gained


@kernel
def _write(flips: Flips, box: Box, reduced: Floats, combination: int, depth: int) -> None:
    for variable in range(len(flips.best)):
        flips.best[variable] = _cheaper_value(box, reduced, variable)
    for place in range(TABLED):
        if combination >> place & 1:
            flips.best[flips.order[place]] = 1 - flips.best[flips.order[place]]
    for step in range(1, depth + 1):
        variable = flips.order[flips.path[step]]
        flips.best[variable] = 1 - flips.best[variable]
