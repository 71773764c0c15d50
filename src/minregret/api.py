"""`solve`, `evaluate` and the like as people call them: this checks the arguments."""

import math
import sys
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from functools import partial
from numbers import Integral, Real
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from minregret import registry
from minregret.answers.answer import Answer
from minregret.answers.progress import ProgressLine
from minregret.core.arrays import Mask
from minregret.core.problem import Problem
from minregret.core.rows import Row
from minregret.errors import InputError
from minregret.inputs.models.cvxpy_models import RIGHT_CALL, is_cvxpy_problem
from minregret.inputs.models.labels import in_order_of, labels_of, remember
from minregret.result import Evaluation, Result
from minregret.runtime.series import best_plans, frontier_plans, narrowing_of
from minregret.runtime.solving import (
    Limits,
    OnProgress,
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
    progress: OnProgress | bool | None = None,
    threads: int = 1,
    gap: float = 0.0,
    start: ArrayLike | None = None,
    proof: str | PathLike[str] | None = None,
    criterion: str | None = None,
    best: int | None = None,
    narrowing: int | None = None,
    **settings: Any,
) -> Answer:
    """Look for the solution with the best score: by default, the least maximum regret.

    `algorithm` is one of ours, or a function of your own as "FILE.py:FUNCTION".
    `time_limit` is in seconds and `memory_limit` in MB. At either limit, and on Ctrl-C, the result
    holds the best solution and bound so far. `progress(seconds, score, bound)` is called
    several times a second, and `progress=True` shows those figures. The search begins from the
    0-1 array `start`, and stops once the result's gap is at most `gap`. One thread repeats
    exactly, and more give the same optimum.
    With `proof`, that file gets a proof of the result's bounds, which `verify` checks.
    With `best`, the result's `plans` are that many best solutions.
    With `narrowing`, the result's `narrowing` has that many costs that are most worth knowing.
    """
    problem = _asked(problem, criterion)
    if not registry.is_reference(algorithm):
        registry.check_settings(algorithm, problem.kind, settings, problem.question)
    limits = _limits(time_limit, memory_limit, gap, threads)
    first = None if start is None else _solution("start", problem, start)
    if best is not None:
        _check_best(problem, algorithm, best)
    if narrowing is not None and _count("narrowing", narrowing) and problem.criterion != "regret":
        raise InputError(f"narrowing lowers the regret, and is not for {problem.criterion}")
    tell = _teller(progress, algorithm, problem)

    def run(problem: Problem, limits: Limits, first: Mask | None = None) -> Result:
        if registry.is_reference(algorithm):
            result = run_function(problem, algorithm, settings, limits, FIRST_SEED, tell, first)
            return evaluated(problem, result, limits)
        return run_algorithm(problem, algorithm, settings, limits, progress=tell, start=first)

    if proof is not None:
        from minregret.proofs.write.solving import run_proving

        path = _proof_path(proof, algorithm, best)
        result = run_proving(problem, algorithm, settings, limits, tell, first, path)
    elif best is None:
        result = run(problem, limits, first)
    else:
        result = best_plans(problem, best, partial(run, first=first), run, limits)
    if narrowing is not None:
        known = None if result.solution is None else problem.vector(result.solution)
        result = narrowing_of(problem, result, narrowing, partial(_exact, tell, known), limits)
    return _ended(Answer.of(result, problem=problem, limits=limits), tell, progress)


def _check_best(problem: Problem, algorithm: str, best: int) -> None:
    if _count("best", best) > 1:
        barred = replace(problem, plan_rows=(Row.excluding(np.arange(0), np.zeros(0, dtype=bool)),))
        registry.methods_for(barred)
        if algorithm not in (choices := registry.algorithms(problem.kind, barred.question)):
            cause = f"the algorithm {algorithm!r} finds only one plan"
            raise InputError(f"{cause}: choose from {', '.join(choices)}")


def _exact(tell: OnProgress | None, start: Mask | None, problem: Problem, limits: Limits) -> Result:
    return run_algorithm(problem, "exact", {}, limits, progress=tell, start=start)


def _teller(progress: OnProgress | bool | None, title: str, problem: Problem) -> OnProgress | None:
    if progress is True:
        return ProgressLine(title, problem, partial(print, end="", file=sys.stderr, flush=True))
    if progress and not callable(progress):
        raise InputError(f"progress must be True or a function, not {progress!r}")
    return progress or None


def _ended(answer: Answer, tell: OnProgress | None, progress: object) -> Answer:
    """Our own line of progress ends with the answer's figures."""
    if tell and progress is True:
        tell(answer.seconds, answer.score, answer.score_bound)
        print(file=sys.stderr)
    return answer


def frontier(
    problem: Problem,
    time_limit: float | None = None,
    *,
    memory_limit: float | None = None,
    progress: OnProgress | bool | None = None,
    threads: int = 1,
    criterion: str | None = None,
) -> Answer:
    """The result's `plans` has one plan for each Pareto-optimal pair of score and nominal value.

    They begin with the best score. Unless the status is optimal, the list is cut short.
    """
    problem = _asked(problem, criterion)
    tell, limits = (
        _teller(progress, "frontier", problem),
        _limits(time_limit, memory_limit, 0, threads),
    )
    result = frontier_plans(problem, partial(_exact, tell, None), limits)
    answer = Answer.of(result, problem=problem, limits=limits, is_frontier=True)
    return _ended(answer, tell, progress)


def evaluate(
    problem: Problem,
    x: Any,
    time_limit: float | None = None,
    *,
    criterion: str | None = None,
    values: Mapping[str, Any] | None = None,
) -> Evaluation:
    """The score of a solution, or a proven interval if the time runs out.

    `x` is a 0-1 array, a result, or a result's `solution`. Where variables that are not 0-1 have
    uncertain costs, those that `x` and `values` leave open get their best values.
    """
    problem, limits = _asked(problem, criterion), Limits(_limit("time limit", time_limit))
    solution = _solution("solution", problem, x)
    if isinstance(x, Result):
        x, values = x.x, x.values if values is None else values
    amounts = problem.chosen_amounts(x, values or {})
    return run_evaluation(problem.pinned(amounts), solution, limits)[0]


def write(problem: Problem, path: str | PathLike[str], *, criterion: str | None = None) -> None:
    """Save any problem as an instance file, which `read`, the command and a study can open."""
    from minregret.inputs.files.instance import Instance, write_instance

    instance = Instance(_asked(problem, criterion))
    try:
        write_instance(Path(path), instance)
    except OSError as error:
        raise InputError(error.strerror or str(error), Path(path)) from None


def _solution(noun: str, problem: Problem, x: Any) -> Mask:
    if isinstance(x, Result) and x.solution is None:
        raise InputError(f"the result has no solution to be the {noun}")
    values = _listed(problem, x.solution if isinstance(x, Result) else x, isinstance(x, Result))
    if values is None:
        values = problem.from_stated(in_order_of(problem, x))
    if values.size != problem.size or not np.isin(values, (0, 1)).all():
        raise InputError(f"a {noun} needs {problem.size} values, each 0 or 1")
    if cause := problem.fault(values.astype(bool)):
        raise InputError(f"the {noun} is not feasible: {cause}")
    return values.astype(bool)


def _listed(problem: Problem, x: Any, is_known: bool) -> Mask | None:
    """If `x` lists the chosen variables. A list that can be a 0-1 array is taken for that."""
    if not isinstance(x, list | tuple | set):
        return None
    has_names = any(
        isinstance(part, str) for entry in x for part in np.ravel(np.array(entry, object))
    )
    if is_known or has_names:
        return problem.vector(x)
    with suppress(InputError, ValueError):
        if len(values := problem.from_stated(x)) == problem.size and np.isin(values, (0, 1)).all():
            return None
    with suppress(InputError):
        return problem.vector(x)
    return None


def _asked(problem: Problem, criterion: str | None) -> Problem:
    _check_problem(problem)
    if criterion in (None, problem.criterion):
        return problem
    return remember(replace(problem, criterion=str(criterion)), labels_of(problem))


def _limits(seconds: Any, megabytes: Any, gap: Any, threads: Any) -> Limits:
    if isinstance(gap, bool) or not isinstance(gap, Real) or not 0 <= float(gap) <= 1:
        raise InputError(f"the gap must be a number from 0 to 1, such as 0.01 for 1%, not {gap!r}")
    ends = _limit("time limit", seconds), _limit("memory limit", megabytes)
    return Limits(*ends, float(gap), _count("threads", threads))


def _count(name: str, value: Any) -> int:
    if isinstance(value, bool) or not isinstance(value, Integral) or value < 1:
        raise InputError(f"{name} must be a whole number from 1, not {value!r}")
    return int(value)


def _proof_path(proof: object, algorithm: str, best: int | None) -> Path:
    if best is not None:
        raise InputError("a proof covers one plan, and so no list of the best ones")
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
