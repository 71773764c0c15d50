"""Time `exact` on the four classic problems, beside the same problem as a plain program."""

import argparse
from collections.abc import Callable
from fnmatch import fnmatchcase
from itertools import combinations
from typing import Any

import numpy as np

import minregret
from minregret.core.arrays import Indices
from minregret.errors import SolverError
from minregret.kinds.linear import LinearProgram
from minregret.kinds.polynomial.oracle import PolynomialProblem
from minregret.study.design.generators import generator_for, intervals, uniform_costs

Rng = np.random.Generator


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


def race(problem: PolynomialProblem, time_limit: float) -> list[minregret.Result]:
    results: list[minregret.Result] = [
        minregret.solve(each, time_limit=time_limit) for each in (problem, as_program(problem))
    ]
    for one, other in (results, results[::-1]):
        if other.regret is not None and one.lower_bound > other.regret:
            raise SolverError(f"the bound {one.lower_bound} is above the regret {other.regret}")
    return results


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("pattern", nargs="?", default="*", help="such as '*_path'")
    parser.add_argument("--replicates", type=int, default=3)
    parser.add_argument("--time-limit", type=float, default=60)
    arguments = parser.parse_args()
    for make in (each for each in PROBLEMS if fnmatchcase(each.__name__, arguments.pattern)):
        for replicate in range(1, arguments.replicates + 1):
            name = f"{make.__name__}-r{replicate}"
            results = race(make(generator_for(name, 2020)), arguments.time_limit)
            own, plain = (f"{r.lower_bound} to {r.regret} in {r.seconds:.3f} s" for r in results)
            print(f"{name}: {own}; as a program {plain}", flush=True)


if __name__ == "__main__":
    main()
