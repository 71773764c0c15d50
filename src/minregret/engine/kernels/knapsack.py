"""The 0-1 knapsack problem, by dynamic programming over the undominated partial solutions."""

from minregret.core.arrays import Floats, Indices, Mask
from minregret.engine.kernels.compiling import entry, kernel

OUT_OF_ROOM, NOTHING_BETTER, FOUND = range(3)


@entry
def best_packing(
    weights: Floats,
    profits: Floats,
    capacity: float,
    threshold: float,
    sums: Floats,
    states: Floats,
    parents: Indices,
    packed: Mask,
) -> int:
    """Write the best packing into `packed`, if its profit is above `threshold`.

    Items come in falling order of profit per weight, and `sums[i]` holds the weight and the profit
    of the first i. After each item, a stretch of `states` lists (weight, profit) in rising order.
    `parents` holds twice the index of a state's predecessor, plus 1 if it packs the item.
    """
    states[0, 0] = states[0, 1] = 0.0
    start, end = 0, 1
    for item in range(len(weights)):
        if end + 2 * (end - start) > len(states):
            return OUT_OF_ROOM
        without, having, count = start, start, end
        richest, filled = -1.0, len(weights)
        while without < end or having < end:
            packs = without == end or (
                having < end and states[having, 0] + weights[item] < states[without, 0]
            )
            parent = having if packs else without
            weight = states[parent, 0] + packs * weights[item]
            profit = states[parent, 1] + packs * profits[item]
            having, without = having + packs, without + (not packs)
            if weight > capacity:
                break
            if profit <= richest:
                continue
            richest, reach = profit, capacity - weight + sums[item + 1, 0]
            while filled > item + 1 and sums[filled, 0] > reach:
                filled -= 1
            # The next items up to `filled` fit whole, and part of one more gives Dantzig's bound.
            bound = profit + sums[filled, 1] - sums[item + 1, 1]
            if filled < len(weights):
                bound += (reach - sums[filled, 0]) * profits[filled] / weights[filled]
            if bound > threshold:
                states[count, 0], states[count, 1] = weight, profit
                parents[count] = 2 * parent + packs
                count += 1
        start, end = end, count
    if start == end:
        return NOTHING_BETTER
    _trace(parents, end - 1, packed)
    return FOUND


@kernel
def _trace(parents: Indices, state: int, packed: Mask) -> None:
    for item in range(len(packed) - 1, -1, -1):
        packed[item] = parents[state] % 2 == 1
        state = parents[state] // 2
