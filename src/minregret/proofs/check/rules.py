"""The inequalities that a proof may derive. The proof gives a hint, and we compute the numbers."""

import numpy as np

from minregret.proofs.check.integers import LARGEST_SUM, Inequality, Program, chosen
from minregret.proofs.check.stream import Integers, require

# The first knapsack of a refutation may have items × capacity up to MOST_WORK. Later ones may have
# a capacity up to SMALL_CAPACITY.
MOST_WORK, SMALL_CAPACITY = 10**8, 10_000


def adversary(
    program: Program, lower: Integers, upper: Integers, words: list[int]
) -> tuple[Integers, int]:
    """Slopes and a side: in the scenario of any solution x, some solution costs side + slopes·x.

    So Z(x) ≥ u·x - side - slopes·x. Without moves, that solution is y: row (4.1) of the thesis.
    With the move (j, k), it takes k in place of j whenever x has j.
    """
    size, end = len(lower), 1 + 2 * words[0]
    require(1 <= end <= len(words), "it is malformed")
    moves, y = words[1:end], chosen(words[end:], size)
    slopes, activity = (upper - lower) * y, program.matrix @ y
    if moves:
        chosen(moves, size)  # no variable is in two moves
        by_column, least = program.matrix.T.tocsr(), program.matrix.minimum(0).sum(axis=1)
        for j, k in zip(moves[0::2], moves[1::2], strict=True):
            require(y[j] and not y[k], "a move must leave a variable of y for one that y lacks")
            old, new = np.zeros((2, len(activity)), dtype=np.int64)
            for column, variable in ((old, j), (new, k)):
                entries = slice(*by_column.indptr[variable : variable + 2])
                column[by_column.indices[entries]] = by_column.data[entries]
            # Then k is at its lower cost whenever the move is made.
            require((least + old + new > program.sides).any(), "no row keeps a move's ends apart")
            activity += np.maximum(new - old, 0)  # the most that any set of moves can bring
            slopes[j] = lower[k] - lower[j]
    require((activity <= program.sides).all(), "the adversary is not feasible")
    return slopes, int(lower @ y)


def knapsack(program: Program, number: int, words: list[int], is_later: bool) -> Inequality:
    """p·x ≤ the most that p·x can be under one of the problem's inequalities."""
    size, columns, profits = program.matrix.shape[1], words[0::2], words[1::2]
    require(number in program.inequalities, "there is no such row")
    require(
        len(columns) == len(profits) and sum(map(abs, profits)) < LARGEST_SUM, "it is malformed"
    )
    row, weights = program.inequalities[number], 0 * chosen(columns, size)
    weights[row.columns] = row.values
    # A variable of negative weight starts at 1. The item is then the choice to make it 0.
    capacity = row.side - int(row.values[row.values < 0].sum())
    largest = SMALL_CAPACITY if is_later else max(SMALL_CAPACITY, MOST_WORK // max(size, 10))
    require(0 <= capacity <= largest, f"its capacity is not from 0 to {largest}")
    best, start = np.zeros(capacity + 1, dtype=np.int64), 0  # best[c]: the most within capacity c
    for weight, profit in zip(weights[columns].tolist(), profits, strict=True):
        if weight < 0:
            weight, profit, start = -weight, -profit, start + profit
        if profit > 0 and weight <= capacity:
            np.maximum(best[weight:], best[: capacity + 1 - weight] + profit, out=best[weight:])
    pairs = np.array([columns, profits], dtype=np.int64)
    return Inequality.of(pairs[0], pairs[1], start + int(best[-1]))


def dominated(program: Program, lower: Integers, upper: Integers) -> Integers:
    """The columns of a set covering problem that some best solution does without.

    Such a column's lower cost exceeds the cost of covering each of its rows by that row's cheapest
    column, at upper costs. Those cheapest columns are never dominated themselves. So they can
    replace it at less cost in every scenario, and hence with no more regret.
    """
    replacement = np.zeros(len(lower), dtype=object)
    for row in program.inequalities.values():
        is_cover = row.side == -1 and len(row.values) and (row.values == -1).all()
        require(is_cover, "this is not a set covering problem")
        replacement[row.columns] += max(int(upper[row.columns].min()), 0)
    return np.flatnonzero(lower > replacement)
