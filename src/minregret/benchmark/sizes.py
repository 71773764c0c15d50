"""What `exact` has to show for large programs, how soon, and in how much memory."""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np
from scipy import sparse

import minregret
from minregret.answers import layout
from minregret.benchmark import series
from minregret.benchmark.summary import markdown
from minregret.benchmark.trials import Trial
from minregret.kinds.linear import LinearProgram
from minregret.study.design.generators import intervals, uniform_costs

Rng = np.random.Generator
ROWS_OF_A_COLUMN = 10
WIDTH = 0.3  # of the intervals: the thesis's b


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


SIZES = {"knapsack": (5000, 20_000, 100_000), "multi_knapsack": (20_000,), "cover": (5000, 50_000)}


def table(trials: Sequence[Trial]) -> str:
    rows = []
    for trial in trials:
        trace = trial.record.trace if trial.record else None
        first = f"{trace[0][0]:.1f} s" if trace else "never"
        bounds = (layout.number(each) for each in (trial.lower_bound, trial.regret))
        name = trial.instance.removesuffix("-r1")
        rows.append([f"`{name}`", first, *bounds, f"{trial.peak_memory_mb or 0:.0f}"])
    return markdown(["Problem", "First solution", "Lower bound", "Regret at most", "MB"], rows)


def main() -> None:
    arguments = series.parser_for(__doc__, time_limit=10, replicates=1).parse_args()
    makers: dict[str, series.Maker] = {
        f"{name}-{size}": partial(PROBLEMS[name], size, WIDTH)
        for name, sizes in SIZES.items()
        for size in sizes
    }
    problems = series.generated(makers, arguments)
    series.run(problems, lambda problem: {"exact": series.exact}, table, arguments)


if __name__ == "__main__":
    main()
