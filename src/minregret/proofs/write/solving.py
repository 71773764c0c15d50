"""One solve that also writes a proof, from arguments that have been checked."""

import os
from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np

from minregret import registry
from minregret.core.arrays import Mask
from minregret.core.problem import Problem
from minregret.errors import InputError
from minregret.proofs.check.stream import Step
from minregret.proofs.write.parts import Parts, step, writing_to
from minregret.proofs.write.restating import Restated, Rows, restate
from minregret.result import Coverage, Result, Status
from minregret.runtime.solving import Algorithm, Limits, OnProgress, begun_from, run_loaded
from minregret.search import Search
from minregret.uncertainty.intervals import induced_scenario


def run_proving(
    problem: Problem,
    algorithm: str,
    settings: Mapping[str, Any],
    limits: Limits,
    progress: OnProgress | None,
    start: Mask | None,
    path: Path,
) -> Result:
    restated, target = restate(problem), Path(os.path.realpath(path))  # a link stays a link
    if target.exists() and not target.is_file():
        raise InputError("cannot write the proof: this is a folder or a device", path)
    with writing_to(path):
        scratch = TemporaryDirectory(prefix=".minregret-", dir=target.parent)
    with scratch as folder:
        parts = Parts(Path(folder))
        load = partial(_load, algorithm, settings, start, restated.rows, parts, limits.gap)
        scaled = restated.problem, restated.unit
        result = run_loaded(problem, algorithm, load, limits, progress=progress, restated=scaled)
        if restated.rows is None and result.x is not None:
            _write_tree(restated.problem, problem.from_stated(result.x) > 0, parts)
        if chosen := _parts_of(result, restated, parts):
            with writing_to(path):
                parts.join(chosen, target)
    return replace(result, proof=_coverage(restated.rows) if chosen else Coverage.NOTHING)


def _load(
    name: str,
    settings: Mapping[str, Any],
    start: Mask | None,
    rows: Rows | None,
    parts: Parts,
    gap: float,
    problem: Problem,
) -> Algorithm:
    def plain() -> Algorithm:
        return partial(begun_from, start, registry.load_for(problem, name, settings))

    if rows is None:
        return plain()
    from minregret.kinds.program.scenario.kernels import load_kernels
    from minregret.proofs.write.prover import Prover

    load_kernels()
    is_own = name == "exact" and problem is rows.program and not problem.is_large
    algorithm = None if is_own else plain()

    def prove(search: Search) -> None:
        prover = Prover(search, rows, parts, gap)
        prover.follow(algorithm) if algorithm else prover.search(start)

    return prove


def _write_tree(problem: Any, tree: Mask, parts: Parts) -> None:
    """Write the part for a tree's regret.

    The distances prove the regret of a shortest path tree. For a spanning tree the checker needs no
    steps.
    """
    costs, draft = induced_scenario(problem, tree), parts.draft()
    if hasattr(problem, "distances"):
        distances = problem.distances(costs)
        draft.add(step(Step.POTENTIALS, distances.astype(np.int64)))
        least = distances.sum()
    else:
        least = problem.cost(problem.optimum(costs), costs)
    parts.keep(draft, Step.REGRET, int(problem.cost(tree, costs) - least), tree)


def _parts_of(result: Result, restated: Restated, parts: Parts) -> list[Path]:
    """The parts that prove exactly the regret and the bound that the result reports.

    These need not be the latest: a solve that was killed may have written a part that it had no
    time to report.
    """
    if result.status is Status.INFEASIBLE:
        return list(parts.values(Step.INFEASIBLE).values())
    if result.regret is None:
        return []

    def matching(kind: Step, reported: float) -> list[Path]:
        found = parts.values(kind).items()
        return [path for value, path in found if float(value * restated.unit) == reported]

    return matching(Step.REGRET, result.regret) + matching(Step.BOUND, result.lower_bound)


def _coverage(rows: Rows | None) -> Coverage:
    if rows is None:
        return Coverage.REGRET
    return Coverage.BOUNDS if rows.is_searchable else Coverage.RELAXED
