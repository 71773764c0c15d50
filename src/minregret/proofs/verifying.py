"""`verify` as people call it. It loads the checker, and no solver."""

import math
import time
from dataclasses import dataclass
from fractions import Fraction
from os import PathLike
from pathlib import Path
from typing import Any

from minregret.core.problem import Problem
from minregret.errors import InputError
from minregret.proofs.check import check, graphs
from minregret.proofs.check.integers import Unsupported
from minregret.result import Status


@dataclass(frozen=True)
class Verification:
    """What the checker has established. `regret` and `solution` are None if nothing is feasible."""

    status: Status  # optimal, feasible or infeasible
    regret: float | None  # the solution's maximum regret is at most this
    lower_bound: float  # and no solution's is below this
    covers_lower_bound: bool  # False for the kinds of problem whose proofs have none
    solution: list[Any] | None
    seconds: float
    objective: str | None = None  # "induced" for a tree: its true maximum regret can be higher


def verify(problem: Problem, proof: str | PathLike[str]) -> Verification:
    """Check a file from `solve(..., proof=...)`. ProofError names the first step that fails.

    A tree's proof is of the induced regret, whatever the problem's objective: see `objective`.
    """
    if not isinstance(problem, Problem):
        raise InputError(f"verify takes a problem first, not a {type(problem).__name__}")
    if not isinstance(proof, str | PathLike):
        raise InputError(f"the proof must be a file's path, not a {type(proof).__name__}")
    began = time.monotonic()
    if problem.objective:
        problem = problem.with_objective("induced")
    try:
        with Path(proof).open("rb") as file:
            found = check(problem, file)
    except Unsupported as error:
        raise InputError(str(error)) from None
    except OSError as error:
        raise InputError(
            f"cannot read the proof: {error.strerror or 'it must be a file'}", proof
        ) from None

    seconds, covered = time.monotonic() - began, problem.kind not in graphs.KINDS
    if found.solution is None or found.regret is None:
        return Verification(Status.INFEASIBLE, None, 0, covered, None, seconds)
    status = Status.OPTIMAL if found.lower_bound == found.regret else Status.FEASIBLE
    bounds = _number(found.regret, problem, 1), _number(found.lower_bound, problem, -1)
    solution = problem.labels(found.solution > 0)
    return Verification(status, *bounds, covered, solution, seconds, problem.objective)


def _number(value: Fraction, problem: Problem, outwards: int) -> float:
    """A bound with more digits than a float prints is rounded so that it still holds."""
    if problem.integral:
        return int(value)
    is_inside = outwards * (Fraction(repr(nearest := float(value))) - value) < 0
    return math.nextafter(nearest, outwards * math.inf) if is_inside else nearest
