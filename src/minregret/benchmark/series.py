"""What the benchmarks on generated instances share: their options, their log and their table."""

import argparse
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from copy import copy
from fnmatch import fnmatchcase
from functools import partial
from pathlib import Path

import numpy as np

from minregret.benchmark.summary import line
from minregret.benchmark.trials import Log, Trial, run_ours
from minregret.core.problem import Problem
from minregret.errors import InputError
from minregret.study.design.generators import generator_for

SEED = 2020
Maker = Callable[[np.random.Generator], Problem]
Solver = Callable[[str, Problem, float], Trial]


def parser_for(
    description: str | None, time_limit: float, replicates: int
) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("pattern", nargs="?", default="*", help="the instances' names")
    parser.add_argument("--replicates", type=int, default=replicates)
    parser.add_argument("--time-limit", type=float, default=time_limit)
    parser.add_argument("--log", type=Path, help="keep each run here, and skip those that it holds")
    return parser


def exact(name: str, problem: Problem, time_limit: float) -> Trial:
    return run_ours(name, problem, "exact", time_limit)


def generated(
    makers: dict[str, Maker], arguments: argparse.Namespace
) -> Iterator[tuple[str, Problem]]:
    """An instance depends on its name alone."""
    for family, make in makers.items():
        for name in (f"{family}-r{each + 1}" for each in range(arguments.replicates)):
            if fnmatchcase(family, arguments.pattern) or fnmatchcase(name, arguments.pattern):
                yield name, make(generator_for(name, SEED))


def run(
    problems: Iterable[tuple[str, Problem]],
    solvers_for: Callable[[Problem], dict[str, Solver]],
    table: Callable[[Sequence[Trial]], str],
    arguments: argparse.Namespace,
    original: Callable[[str], str] = str,
) -> None:
    """Each solver in turn on each problem. No solver's bound may be above another's regret.

    `original` maps the name of a restated problem to the name of the problem that it restates.
    """
    trials, limit = list[Trial](), arguments.time_limit
    try:
        log = Log(arguments.log)
        for name, problem in problems:
            for label, solver in solvers_for(problem).items():
                known = log.get(name, label, limit, partial(copy, problem))
                trials.append(known or log.add(solver(name, problem, limit)))
                print(line(trials[-1]), file=sys.stderr, flush=True)
            _require_agreement([it for it in trials if original(it.instance) == original(name)])
    except InputError as error:
        sys.exit(f"error: {error}")
    print(table(trials))


def _require_agreement(trials: list[Trial]) -> None:
    least = min((trial.regret for trial in trials if trial.regret is not None), default=np.inf)
    if max(trial.lower_bound for trial in trials) > least + 1e-6 * abs(least):
        sys.exit(f"error: the solvers contradict each other on {trials[0].instance}")


def by_family(trials: Sequence[Trial], solver: str) -> dict[str, list[Trial]]:
    families = dict[str, list[Trial]]()
    for trial in trials:
        if trial.solver == solver:
            families.setdefault(trial.instance.rpartition("-r")[0], []).append(trial)
    return families


def outcomes(trials: Sequence[Trial]) -> str:
    """Each run's seconds to a proof, or else its gap."""
    return (
        ", ".join(f"{t.seconds:.2f} s" if t.solved else f"gap {t.gap:.0%}" for t in trials) or "-"
    )
