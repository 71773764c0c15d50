"""What `exact` has to show for large programs, how soon, and in how much memory."""

import argparse
from collections.abc import Callable

import numpy as np
from scipy import sparse

import minregret
from minregret.kinds.linear import LinearProgram
from minregret.study.design.generators import generator_for, intervals, uniform_costs

Rng = np.random.Generator
ROWS_OF_A_COLUMN = 10


def knapsack(size: int, b: float, rng: Rng, rows: int = 1) -> LinearProgram:
    weights = rng.integers(1, 1000, (rows, size))
    lower, upper = intervals(uniform_costs(size, rng), b, rng, "author")
    half = weights.sum(axis=1) // 2
    return minregret.from_arrays(weights, lower=lower, upper=upper, row_upper=half, sense="max")


def multi_knapsack(size: int, b: float, rng: Rng) -> LinearProgram:
    return knapsack(size, b, rng, rows=5)


def cover(size: int, b: float, rng: Rng) -> LinearProgram:
    """With a fifth as many rows as columns."""
    rows = rng.permutation(np.arange(ROWS_OF_A_COLUMN * size) % (size // 5))
    matrix = sparse.csr_array((rows >= 0, (rows, np.arange(len(rows)) // ROWS_OF_A_COLUMN)))
    return minregret.BinaryProgram.covering(
        matrix, *intervals(uniform_costs(size, rng), b, rng, "author")
    )


PROBLEMS: dict[str, Callable[[int, float, Rng], LinearProgram]] = {
    make.__name__: make for make in (knapsack, multi_knapsack, cover)
}


def measure(problem: LinearProgram, algorithm: str, time_limit: float) -> str:
    result = minregret.solve(problem, algorithm, time_limit)
    first = f"a solution by {result.trace[0][0]:.1f} s" if result.trace else "no solution"
    return (
        f"{first}; {result.lower_bound} to {result.regret} "
        f"in {result.seconds:.1f} s, {result.status}, {result.peak_memory_mb:.0f} MB"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("problem", choices=PROBLEMS)
    parser.add_argument("sizes", type=int, nargs="+", help="numbers of variables")
    parser.add_argument("--b", type=float, default=0.3)
    parser.add_argument("--algorithm", default="exact")
    parser.add_argument("--time-limit", type=float, default=5)
    arguments = parser.parse_args()
    for size in arguments.sizes:
        name = f"{arguments.problem}-{size}"
        problem = PROBLEMS[arguments.problem](size, arguments.b, generator_for(name, 2020))
        print(f"{name}: {measure(problem, arguments.algorithm, arguments.time_limit)}", flush=True)


if __name__ == "__main__":
    main()
