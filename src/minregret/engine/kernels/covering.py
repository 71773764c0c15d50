"""A local search for cheap covers. A row gains weight for as long as it stays uncovered."""

from typing import NamedTuple

from minregret.core.arrays import Floats, Indices, Mask
from minregret.engine.kernels.compiling import entry, kernel

TABU_STEPS = 3
RANDOM_MULTIPLIER, RANDOM_MODULUS = 48271, 2**31 - 1


class Cover(NamedTuple):
    """A set of columns that may leave rows uncovered. All start at zero: see `improve_cover`."""

    row_start: Indices
    row_columns: Indices
    column_start: Indices
    column_rows: Indices
    costs: Floats  # all positive
    chosen: Mask
    score: Floats  # the weight that a column would cover or, if it is chosen, uncover
    changed: Indices  # the step of each column's last move
    members: Indices  # the chosen columns
    coverers: Indices  # how many chosen columns each row has
    coverer_sum: Indices  # the sum of their numbers, which names the column when there is one
    weight: Floats
    uncovered: Indices
    place: Indices  # of each row in `uncovered`
    counts: Indices  # of `members` and of `uncovered`


@entry
def improve_cover(cover: Cover, cutoff: float, steps: int, best: Mask) -> bool:
    """Keep the cost below the cutoff, and swap columns until all is covered. Then lower the cutoff.

    Every row needs a column. Says whether `best` has received a cover.
    """
    for row in range(len(cover.weight)):
        cover.weight[row], cover.uncovered[row], cover.place[row] = 1.0, row, row
        _credit(cover, row, 1.0)
    cover.counts[1] = len(cover.weight)
    cost, found, random = 0.0, False, 1
    for step in range(TABU_STEPS + 1, steps):
        if cover.counts[1] == 0:
            if cost < cutoff:
                cutoff, found = cost * (1 - 1e-12), True
                for column in range(len(best)):
                    best[column] = cover.chosen[column]
        else:
            random = random * RANDOM_MULTIPLIER % RANDOM_MODULUS
            cost += _add_best(cover, cover.uncovered[random % cover.counts[1]], step)
        while cost >= cutoff and cover.counts[0] > 0:
            cost -= _remove_worst(cover, step)
        for index in range(cover.counts[1]):
            cover.weight[cover.uncovered[index]] += 1
            _credit(cover, cover.uncovered[index], 1.0)
    return found


@kernel
def _credit(cover: Cover, row: int, amount: float) -> None:
    for index in range(cover.row_start[row], cover.row_start[row + 1]):
        cover.score[cover.row_columns[index]] += amount


@kernel
def _add_best(cover: Cover, row: int, step: int) -> float:
    best, best_rate = -1, -1.0
    for index in range(cover.row_start[row], cover.row_start[row + 1]):
        column = cover.row_columns[index]
        rested = step - cover.changed[column] > TABU_STEPS
        rate = cover.score[column] / cover.costs[column] if rested else 0.0
        if rate > best_rate or (rate == best_rate and cover.changed[column] < cover.changed[best]):
            best, best_rate = column, rate
    score = cover.score[best]
    for index in range(cover.column_start[best], cover.column_start[best + 1]):
        row = cover.column_rows[index]
        if cover.coverers[row] == 0:
            _credit(cover, row, -cover.weight[row])
            cover.counts[1] -= 1
            last = cover.uncovered[cover.counts[1]]
            cover.uncovered[cover.place[row]], cover.place[last] = last, cover.place[row]
        elif cover.coverers[row] == 1:
            cover.score[cover.coverer_sum[row]] -= cover.weight[row]
        cover.coverers[row] += 1
        cover.coverer_sum[row] += best
    cover.chosen[best], cover.changed[best], cover.score[best] = True, step, score
    cover.members[cover.counts[0]] = best
    cover.counts[0] += 1
    return cover.costs[best]


@kernel
def _remove_worst(cover: Cover, step: int) -> float:
    position, least = 0, 1e300
    for index in range(cover.counts[0]):
        column = cover.members[index]
        rate = cover.score[column] / cover.costs[column]
        if rate < least and cover.changed[column] < step:
            position, least = index, rate
    worst = cover.members[position]
    cover.counts[0] -= 1
    cover.members[position] = cover.members[cover.counts[0]]
    score = cover.score[worst]
    for index in range(cover.column_start[worst], cover.column_start[worst + 1]):
        row = cover.column_rows[index]
        cover.coverers[row] -= 1
        cover.coverer_sum[row] -= worst
        if cover.coverers[row] == 0:
            _credit(cover, row, cover.weight[row])
            cover.uncovered[cover.counts[1]], cover.place[row] = row, cover.counts[1]
            cover.counts[1] += 1
        elif cover.coverers[row] == 1:
            cover.score[cover.coverer_sum[row]] += cover.weight[row]
    cover.chosen[worst], cover.changed[worst], cover.score[worst] = False, step, score
    return cover.costs[worst]
