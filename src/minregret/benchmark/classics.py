"""Time `exact` on the four classic problems, beside the same problem as a plain program."""

from collections.abc import Callable, Iterator, Sequence
from itertools import combinations
from typing import Any, cast

import numpy as np

import minregret
from minregret.benchmark import series
from minregret.benchmark.summary import markdown
from minregret.benchmark.trials import Trial
from minregret.core.arrays import Indices
from minregret.core.problem import Problem
from minregret.kinds.linear import LinearProgram
from minregret.kinds.polynomial.oracle import PolynomialProblem
from minregret.study.design.generators import intervals, uniform_costs

Rng = np.random.Generator
PLAIN = "_as_program"


def _ends(size: int, rng: Rng) -> tuple[Any, Any]:
    return intervals(uniform_costs(size, rng), 0.6, rng, "author")


def _network(pairs: Indices, rng: Rng, **question: Any) -> Any:
    return minregret.from_arcs(np.column_stack([pairs, *_ends(len(pairs), rng)]), **question)


def grid_path(rng: Rng, side: int = 51) -> Any:
    """Two-way streets, from corner to corner."""
    nodes = np.arange(side**2).reshape(side, side)
    pairs = np.vstack([np.c_[each[:-1].ravel(), each[1:].ravel()] for each in (nodes, nodes.T)])
    return _network(np.vstack([pairs, pairs[:, ::-1]]), rng, root=0, target=side**2 - 1)


def layered_path(rng: Rng, layers: int = 400, width: int = 5) -> Any:
    nodes = 1 + np.arange(layers * width).reshape(layers, width)
    stages = [[0], *nodes.tolist(), [nodes.size + 1]]
    pairs = [(a, b) for i in range(layers + 1) for a in stages[i] for b in stages[i + 1]]
    return _network(np.array(pairs), rng, root=0, target=nodes.size + 1)


def random_path(rng: Rng, order: int = 1000, size: int = 10_000) -> Any:
    tails, steps = np.divmod(rng.choice(order * (order - 1), size, replace=False), order - 1)
    return _network(np.c_[tails, (tails + steps + 1) % order], rng, root=0, target=order - 1)


def spanning_tree(rng: Rng, order: int = 30) -> Any:
    return _network(np.array([*combinations(range(order), 2)]), rng, problem="spanning-tree")


def selection(rng: Rng, size: int = 200) -> Any:
    return minregret.selection(*_ends(size, rng), size // 2)


def assignment(rng: Rng, side: int = 30) -> Any:
    lower, upper = _ends(side**2, rng)
    return minregret.assignment(lower.reshape(side, side), upper.reshape(side, side))


PROBLEMS: list[Callable[[Rng], PolynomialProblem]] = [
    grid_path,
    layered_path,
    random_path,
    spanning_tree,
    selection,
    assignment,
]


def as_program(problem: PolynomialProblem) -> LinearProgram:
    """A spanning tree needs flows beside its 0-1 variables."""
    model = problem.model
    return minregret.from_arrays(
        model.matrix,
        lower=model.cost,
        upper=np.append(problem.upper, model.cost[problem.size :]),
        row_lower=model.row_lower,
        row_upper=model.row_upper,
        bounds=(model.lower, model.upper),
        integer=model.integer,
    )


def table(trials: Sequence[Trial]) -> str:
    runs = series.by_family(trials, "exact")
    rows = [
        [f"`{name}`", series.outcomes(own), series.outcomes(runs.get(f"{name}{PLAIN}", []))]
        for name, own in runs.items()
        if not name.endswith(PLAIN)
    ]
    return markdown(["Problem", "`exact`", "As a plain program"], rows)


def main() -> None:
    arguments = series.parser_for(__doc__, time_limit=20, replicates=2).parse_args()

    def both_ways() -> Iterator[tuple[str, Problem]]:
        for name, problem in series.generated({it.__name__: it for it in PROBLEMS}, arguments):
            family, _, replicate = name.rpartition("-")
            yield name, problem
            yield f"{family}{PLAIN}-{replicate}", as_program(cast(PolynomialProblem, problem))

    solvers: dict[str, series.Solver] = {"exact": series.exact}
    series.run(both_ways(), lambda _: solvers, table, arguments, lambda it: it.replace(PLAIN, ""))


if __name__ == "__main__":
    main()
