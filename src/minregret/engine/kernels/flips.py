"""The end of a search over a few dense rows: list all points that the reduced costs allow.

A point costs at least the node's bound plus the reduced costs of its flips, the variables that it
does not leave at their cheaper value. So the gap is a budget for flips. The cheapest few variables
go in a table of all their combinations, and each affordable set of the others takes one look at
that table. A look costs a few hundredths of what a node with its linear program does.

A program may have sparse rows too. Only those that the affordable flips can break join the list.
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

MOST_ROWS, MOST_SPARSE_ROWS = 2 * LANE - 1, 2 * LANE  # the cost is one more
TABLED, BUCKETS = 9, 64  # 2**9 combinations are the bits of one lane
BINS = 32
SLACK = 1e-13  # of a sum's absolute terms. It admits more points, and the caller checks them


class SparseRows(NamedTuple):
    """Upper limits, compressed by columns."""

    start: Indices
    row: Indices
    value: Floats
    limits: Floats
    rooms: Floats  # without any flip
    least_rooms: Floats  # with all flips that load the row
    places: Indices  # among the rows of the list, or 0


class Flips(NamedTuple):
    """A variable's loads are its cost, and then its coefficient in each dense row's upper limit."""

    loads: Floats
    limits: Floats  # of those
    sparse: SparseRows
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
    all_or_none: bool,
) -> tuple[bool, bool]:
    """Write the cheapest point up to the ceiling among the about `points` within the budget.

    Says whether it found one, and whether it has seen them all.
    """
    wanted = _prepare(flips, box, costs, reduced, budget * (1 + SLACK), ceiling)
    free, rows = _join_sparse_rows(flips, box, reduced, wanted)
    state.work += 10 * len(flips.sparse.row)
    if free < (wanted if all_or_none else 0):
        return False, False
    tabled = min(free, TABLED, int(math.log2(points + 1) / 2) + 1)
    _tabulate(flips, tabled, rows)
    path, spent, prices, rooms, changes = (
        flips.path,
        flips.spent,
        flips.prices,
        flips.rooms,
        flips.changes,
    )
    found, gained = False, 0.0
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
            return found, depth < 0 and free == wanted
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
    rows, room, free, size = len(flips.limits), flips.rooms[0], 0, 0.0
    for row in range(rows):
        room[row] = flips.limits[row]
    for variable in range(len(flips.best)):
        flips.loads[variable, 0], size = costs[variable], size + abs(costs[variable])
        price, value = abs(reduced[variable]), spread(-_cheaper_value(box, reduced, variable))
        for start in range(0, rows, LANE):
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
    room[0] += min(ceiling, size) + SLACK * (size + 1)
    flips.prices[free] = math.inf
    for place in range(free):
        variable = flips.order[place]
        sign = spread(1 - 2 * _cheaper_value(box, reduced, variable))
        for start in range(0, rows, LANE):
            change = plus_product(spread(0.0), sign, load(flips.loads[variable], start))
            store(flips.changes[place], start, change)
    return free


@kernel
def _join_sparse_rows(flips: Flips, box: Box, reduced: Floats, wanted: int) -> tuple[int, int]:
    """How many of the cheapest flips the list has room for, or -1, and how many rows it has."""
    sparse, rows, most, free = flips.sparse, len(flips.limits), flips.rooms.shape[1], 0
    if len(sparse.limits) == 0:
        return wanted, rows
    for row in range(len(sparse.limits)):
        sparse.rooms[row] = sparse.limits[row]
    for variable in range(len(flips.best)):
        for entry in range(sparse.start[variable], sparse.start[variable + 1]):
            used = sparse.value[entry] * _cheaper_value(box, reduced, variable)
            sparse.rooms[sparse.row[entry]] -= used
    for row in range(len(sparse.limits)):
        sparse.least_rooms[row], sparse.places[row] = sparse.rooms[row], 0
        rows = _join_if_broken(flips, row, rows, wanted)
    while free < wanted and rows <= most:
        variable, free = flips.order[free], free + 1
        sign = 1 - 2 * _cheaper_value(box, reduced, variable)
        for entry in range(sparse.start[variable], sparse.start[variable + 1]):
            sparse.least_rooms[sparse.row[entry]] -= max(sign * sparse.value[entry], 0.0)
            rows = _join_if_broken(flips, sparse.row[entry], rows, wanted)
    free -= rows > most
    for place in range(free):
        variable = flips.order[place]
        sign = 1 - 2 * _cheaper_value(box, reduced, variable)
        for entry in range(sparse.start[variable], sparse.start[variable + 1]):
            slot = sparse.places[sparse.row[entry]]
            if slot:
                flips.changes[place, slot] = sign * sparse.value[entry]
    flips.prices[max(free, 0)] = math.inf
    return free, min(rows, most)


@kernel
def _join_if_broken(flips: Flips, row: int, rows: int, wanted: int) -> int:
    """The number of rows that the list needs. It may be more than it has room for."""
    sparse = flips.sparse
    if sparse.least_rooms[row] >= 0 or sparse.places[row]:
        return rows
    if rows < flips.rooms.shape[1]:
        sparse.places[row], flips.rooms[0, rows] = rows, sparse.rooms[row]
        for place in range(wanted):
            flips.changes[place, rows] = 0.0
    return rows + 1


@inlined
def _bucket(flips: Flips, row: int, amount: float) -> int:
    """It never falls as the amount rises. Bucket 0 is below every combination."""
    place = (amount - flips.scales[0, row]) * flips.scales[1, row] + 1.001
    place = place if place > 0 else 0.0
    return int(place if place < BUCKETS - 1 else BUCKETS - 1.0)


@kernel
def _tabulate(flips: Flips, tabled: int, rows: int) -> None:
    combinations = flips.combinations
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
    """Leaves the combinations that may fit in the row `rows` of `fitting`."""
    bits = load(flips.fitting[0], _bucket(flips, 0, room[0] - gained) * LANE)
    for row in range(1, rows):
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
            for row in range(1, rows):
                fits &= flips.combinations[subset, row] <= room[row]
            gain = room[0] - flips.combinations[subset, 0]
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
