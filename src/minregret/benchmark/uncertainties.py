"""Time `exact` under scenarios, a budget and drivers. Scenarios also go to the textbook model."""

import statistics
import time
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from scipy import sparse

from minregret.benchmark import series
from minregret.benchmark.summary import markdown
from minregret.benchmark.trials import Trial
from minregret.core.limits import Deadline
from minregret.core.problem import Problem
from minregret.inputs.files.instance import Instance
from minregret.inputs.models.arrays import from_arrays
from minregret.solvers.blocks import Columns, Rows, assemble
from minregret.solvers.highs_mip import solve_in_highs
from minregret.study.design.generators import covering_matrix

Rng = np.random.Generator
TEXTBOOK = "textbook"
SPREAD = 0.3  # of a cost, either way


def _around(costs: Any, rng: Rng, count: int) -> Any:
    return np.rint(costs[:, None] * rng.uniform(1 - SPREAD, 1 + SPREAD, (len(costs), count)))


def _ends(costs: Any, rng: Rng) -> Any:
    return np.rint(costs * (1 + np.array([[-SPREAD], [SPREAD]]) * rng.random((2, len(costs)))))


def knapsack(scenarios: int, rng: Rng, items: int = 100) -> Problem:
    weights = rng.integers(1, 100, items)
    profits = _around(rng.integers(10, 100, items), rng, scenarios)
    return from_arrays(weights, row_upper=weights.sum() // 2, scenarios=profits, sense="max")


def cover(scenarios: int, rng: Rng, rows: int = 200, columns: int = 1000) -> Problem:
    costs = _around(rng.integers(10, 100, columns), rng, scenarios)
    return from_arrays(covering_matrix(rows, columns, 0.02, rng), row_lower=1, scenarios=costs)


def projects(rng: Rng, count: int = 60, budget: int = 5) -> Problem:
    """Two limits, each a third of the outlays. Only `budget` profits leave their midpoints."""
    outlays = rng.integers(10, 100, (2, count))
    profits = outlays.sum(axis=0) * rng.uniform(0.6, 1.6, count)
    lower, upper = _ends(profits, rng)
    limits = outlays.sum(axis=1) // 3
    return from_arrays(
        outlays, row_upper=limits, lower=lower, upper=upper, budget=budget, sense="max"
    )


def facilities(rng: Rng, sites: int = 10, customers: int = 30) -> Problem:
    """Rents and transport costs are all intervals, and a customer may be shared."""
    distances = np.linalg.norm(rng.random((sites, 1, 2)) - rng.random((customers, 2)), axis=2)
    costs = np.append(rng.uniform(50, 150, sites), 1 + 100 * distances)
    lower, upper = _ends(costs, rng)
    served = sparse.hstack([sparse.eye_array(customers)] * sites)
    opened = sparse.kron(sparse.eye_array(sites), np.ones((customers, 1)))
    matrix = sparse.block_array([[None, served], [-opened, sparse.eye_array(sites * customers)]])
    is_served = np.arange(matrix.shape[0]) < customers
    return from_arrays(
        matrix,
        row_lower=np.where(is_served, 1, -np.inf),
        row_upper=is_served * 1.0,
        lower=lower,
        upper=upper,
        integer=np.arange(len(costs)) < sites,
    )


def flow_time(rng: Rng, jobs: int = 12) -> Problem:
    """A job's duration counts for itself and for each job after it."""
    one, ones = np.eye(jobs), np.ones((1, jobs))
    lower = rng.integers(1, 50, jobs)
    return from_arrays(
        np.vstack([np.kron(one, ones), np.kron(ones, one)]),
        row_lower=1,
        row_upper=1,
        drivers=np.kron(one, np.arange(jobs, 0, -1)[:, None]),
        lower=lower,
        upper=lower + rng.integers(1, 50, jobs),
    )


PROBLEMS: dict[str, series.Maker] = {
    **{
        f"{make.__name__}-s{n}": partial(make, n) for make in (knapsack, cover) for n in (5, 20, 50)
    },
    **{make.__name__: make for make in (projects, facilities, flow_time)},
}


def textbook(name: str, problem: Any, time_limit: float) -> Trial:
    """HiGHS solves each scenario, and then one model with a row for each."""
    began, deadline, model = time.monotonic(), Deadline.after(time_limit), problem.model
    table = problem.uncertainty.table
    optima = np.array([solve_in_highs(replace(model, cost=c), deadline)[0] for c in table])
    bound, regret = 0.0, np.inf
    if not deadline.expired:
        columns = [Columns(0 * model.cost, upper=1.0, integer=True), Columns(np.ones(1))]
        rows = [
            Rows([model.matrix, None], model.row_lower, model.row_upper),
            Rows(
                [sparse.csr_array(table), sparse.csr_array(-np.ones((len(table), 1)))],
                upper=np.rint(optima),
            ),
        ]
        bound, regret = solve_in_highs(assemble(columns, rows), deadline)
    bounds = max(0, int(np.ceil(max(bound, 0) - 1e-4))), round(regret) if regret < np.inf else None
    seconds = time.monotonic() - began
    return Trial(name, TEXTBOOK, time_limit, seconds, *bounds, checksum=Instance(problem).checksum)


def table(trials: Sequence[Trial]) -> str:
    ours, theirs = (series.by_family(trials, solver) for solver in ("exact", TEXTBOOK))
    rows = [
        [f"`{n}`", series.outcomes(runs), series.outcomes(theirs.get(n, []))]
        for n, runs in ours.items()
    ]
    if pairs := [pair for name in theirs for pair in zip(ours[name], theirs[name], strict=True)]:
        ratios = (min(other.seconds, other.time_limit) / own.seconds for own, other in pairs)
        rows.append(
            ["Speed-up, as a geometric mean", f"{statistics.geometric_mean(ratios):.1f}", ""]
        )
    return markdown(["Problem", "`exact`", "Textbook model in HiGHS"], rows)


def main() -> None:
    def solvers(problem: Problem) -> dict[str, series.Solver]:
        has_scenarios = problem.uncertainty.name == "scenarios"
        return {"exact": series.exact} | ({TEXTBOOK: textbook} if has_scenarios else {})

    arguments = series.parser_for(__doc__, time_limit=60, replicates=2).parse_args()
    series.run(series.generated(PROBLEMS, arguments), solvers, table, arguments)


if __name__ == "__main__":
    main()
