"""Time the oracle against default SCIP on SBA's scenarios of full-size Shunji instances."""

import argparse
import math
import time
from dataclasses import replace

from minregret.algorithms.sba import ALPHA, BETA, GAMMA, positions
from minregret.arrays import Floats
from minregret.errors import SolverError
from minregret.limits import Deadline
from minregret.oracles.program import prepare
from minregret.problems.program import BinaryProgram
from minregret.solvers.model import Ending
from minregret.solvers.scip import Scip
from minregret.study.generators import generator_for, shunji


def race(problem: BinaryProgram, patience: float) -> tuple[float, float, int]:
    """Our seconds, SCIP's, and the scenarios that SCIP finished within `patience` times ours."""
    scenarios = [problem.scenario(position) for position in positions(ALPHA, BETA, GAMMA)]
    create_oracle, start = prepare(problem), time.monotonic()
    oracle = create_oracle()
    optima = [oracle.minimise(costs, Deadline()).value for costs in scenarios]
    ours, start = time.monotonic() - start, time.monotonic()
    deadline, finished = Deadline.after(patience * ours), 0
    for costs, optimum in zip(scenarios, optima, strict=True):
        if not _scip_confirms(problem, costs, optimum, deadline):
            break
        finished += 1
    return ours, time.monotonic() - start, finished


def _scip_confirms(
    problem: BinaryProgram, costs: Floats, optimum: float, deadline: Deadline
) -> bool:
    outcome = Scip(replace(problem.model, cost=costs), Deadline()).solve(deadline)
    value = math.inf if outcome.values is None else costs[outcome.values > 0.5].sum()
    if not outcome.bound - 0.5 <= optimum <= value:
        raise SolverError(f"SCIP has [{outcome.bound}, {value}] where the oracle proved {optimum}")
    return outcome.ending is Ending.OPTIMAL


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("densities", type=float, nargs="+")
    parser.add_argument("--b", type=float, default=0.3)
    parser.add_argument("--patience", type=float, default=6, help="SCIP's time, over ours")
    arguments = parser.parse_args()
    for density in arguments.densities:
        name = f"shunji-1000x2000-d{density}-b{arguments.b}-r1"  # as in the thesis scale
        problem = shunji(1000, 2000, density, arguments.b, generator_for(name, 2020))
        ours, theirs, finished = race(problem, arguments.patience)
        print(f"{name}: oracle {ours:.1f} s; SCIP {theirs:.1f} s for {finished} of 11", flush=True)


if __name__ == "__main__":
    main()
