"""Time the oracle against default SCIP on SBA's scenarios of full-size Shunji instances."""

import argparse
import math
import time
from dataclasses import replace

from minregret.core.arrays import Floats
from minregret.core.limits import Deadline
from minregret.errors import SolverError
from minregret.kinds.program.oracle import ProgramOracle
from minregret.kinds.program.problem import BinaryProgram
from minregret.solvers.model import Ending
from minregret.solvers.scip import Scip
from minregret.study.design.generators import generator_for, shunji
from minregret.study.design.interval_rules import INTERVAL_RULES
from minregret.uncertainty.intervals import ALPHA, BETA, GAMMA, positions

POSITIONS = positions(ALPHA, BETA, GAMMA)


def race(
    problem: BinaryProgram, patience: float, count: int = len(POSITIONS)
) -> tuple[float, float, int]:
    """Our seconds, SCIP's, and the scenarios that SCIP finished within `patience` times ours."""
    scenarios = [problem.scenario(position) for position in POSITIONS[:count]]
    create_oracle, start = ProgramOracle.prepare(problem), time.monotonic()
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
    parser, counts = argparse.ArgumentParser(description=__doc__), range(1, len(POSITIONS) + 1)
    add = parser.add_argument
    add("densities", type=float, nargs="+")
    add("--b", type=float, default=0.3)
    add("--rule", choices=INTERVAL_RULES, default="author")
    add("--replicate", type=int, default=1)
    add("--first", type=int, choices=counts, default=counts[-1], help="so many scenarios only")
    add("--patience", type=float, default=6, help="SCIP's time, over ours")
    arguments = parser.parse_args()
    b, count = arguments.b, arguments.first
    for density in arguments.densities:
        name = f"shunji-1000x2000-d{density}-b{b}-r{arguments.replicate}"  # as in the thesis scale
        problem = shunji(1000, 2000, density, b, generator_for(name, 2020), arguments.rule)
        ours, theirs, finished = race(problem, arguments.patience, count)
        times = f"oracle {ours:.1f} s; SCIP {theirs:.1f} s for {finished} of {count}"
        print(f"{name}: {times}", flush=True)


if __name__ == "__main__":
    main()
