"""`solve` and `evaluate` as people call them: this checks the arguments."""

import math
from collections.abc import Callable
from numbers import Integral, Real
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from minregret import registry
from minregret.core.arrays import Mask
from minregret.core.problem import Problem
from minregret.errors import InputError
from minregret.inputs.models.cvxpy_models import RIGHT_CALL, is_cvxpy_problem
from minregret.inputs.models.labels import in_order_of
from minregret.result import Evaluation, Result
from minregret.runtime.solving import (
    Limits,
    run_algorithm,
    run_evaluation,
)
from minregret.runtime.user_functions import evaluated, run_function

FIRST_SEED = 1  # as in a study


def solve(
    problem: Problem,
    algorithm: str = "exact",
    time_limit: float | None = None,
    *,
    memory_limit: float | None = None,
    progress: Callable[[float, float | None, float], object] | None = None,
    threads: int = 1,
    gap: float = 0.0,
    start: ArrayLike | None = None,
    proof: str | PathLike[str] | None = None,
    **settings: Any,
) -> Result:
    """Look for the solution with the least maximum regret.

    `algorithm` is one of ours, or a function of your own as "FILE.py:FUNCTION".
    `time_limit` is in seconds and `memory_limit` in MB. At either limit, and on Ctrl-C, the result
    holds the best solution and bound so far. `progress(seconds, regret, lower_bound)` is called
    several times a second. The search begins from the 0-1 array `start`, and stops once the
    result's gap is at most `gap`. One thread repeats exactly, and more give the same optimum.
    With `proof`, that file gets a proof of the result's bounds, which `verify` checks.
    """
    _check_problem(problem)
    if not registry.is_reference(algorithm):
        registry.check_settings(algorithm, problem.kind, settings, problem.question)
    if isinstance(threads, bool) or not isinstance(threads, Integral) or threads < 1:
        raise InputError(f"threads must be a whole number from 1, not {threads!r}")
    if isinstance(gap, bool) or not isinstance(gap, Real) or not 0 <= gap <= 1:
        raise InputError(f"the gap must be a number from 0 to 1, such as 0.01 for 1%, not {gap!r}")
    seconds, megabytes = _limit("time limit", time_limit), _limit("memory limit", memory_limit)
    first = None if start is None else _solution("start", problem, start)
    limits = Limits(seconds, megabytes, float(gap), int(threads))
    if proof is not None:
        from minregret.proofs.write.solving import run_proving

        path = _proof_path(proof, algorithm)
        return run_proving(problem, algorithm, settings, limits, progress, first, path)
    if registry.is_reference(algorithm):
        result = run_function(problem, algorithm, settings, limits, FIRST_SEED, progress, first)
        return evaluated(problem, result, limits)
    return run_algorithm(problem, algorithm, settings, limits, progress=progress, start=first)


def evaluate(problem: Problem, x: ArrayLike, time_limit: float | None = None) -> Evaluation:
    """The maximum regret of the 0-1 array `x`, or a proven interval if the time runs out."""
    _check_problem(problem)
    limits = Limits(_limit("time limit", time_limit))
    return run_evaluation(problem, _solution("solution", problem, x), limits)[0]


def _solution(noun: str, problem: Problem, x: ArrayLike) -> Mask:
    values = problem.from_stated(in_order_of(problem, x))
    if values.size != problem.size or not np.isin(values, (0, 1)).all():
        raise InputError(f"a {noun} needs {problem.size} values, each 0 or 1")
    if cause := problem.violation(values.astype(bool)):
        raise InputError(f"the {noun} is not feasible: {cause}")
    return values.astype(bool)


def _proof_path(proof: object, algorithm: str) -> Path:
    if not isinstance(proof, str | PathLike):
        raise InputError(f"the proof must be a file's path, not a {type(proof).__name__}")
    if registry.is_reference(algorithm):
        raise InputError("a proof needs one of our algorithms: give your solution as its start")
    return Path(proof)


def _check_problem(problem: object) -> None:
    if is_cvxpy_problem(problem):
        raise InputError(RIGHT_CALL)
    if not isinstance(problem, Problem):
        raise InputError(
            f"expected a problem from minregret.read or minregret.from_*, "
            f"not a {type(problem).__name__}"
        )


def _limit(name: str, value: float | None) -> float:
    if value is None:
        return math.inf
    if isinstance(value, bool) or not isinstance(value, Real) or not value > 0:
        raise InputError(f"the {name} must be a positive number, not {value!r}")
    return float(value)
