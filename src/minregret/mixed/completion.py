"""The cheapest values of a mixed program's other variables, once x is fixed."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from minregret.arrays import Floats, Mask
from minregret.errors import InputError, SolverError
from minregret.limits import Deadline, TimeUp
from minregret.mixed.problem import MixedProgram
from minregret.programs.general_solver import with_grace
from minregret.solvers.highs import ZERO, Lp
from minregret.solvers.model import Ending, LinearModel
from minregret.solvers.scip import Scip

NOISE = 1e-9  # a solver's value this near a whole number is that number
LARGEST_INTEGER = 10_000_000
MOST_CELLS = 5_000_000  # of the completions that are remembered


@dataclass(frozen=True, eq=False)
class Completion:
    values: Floats | None  # None if there is none
    cost: float = math.inf
    proven: bool = True


class Completions:
    """Solvers let x be 1e-6 for 0, which a large coefficient turns into free capacity.

    So every cost that is reported comes from a linear program with all integers fixed exactly.
    """

    def __init__(self, problem: MixedProgram) -> None:
        self._problem, model = problem, problem.model
        self._model = replace(model, cost=np.append(np.zeros(problem.size), problem.certain))
        self._integers, self._lp = np.flatnonzero(model.integer), Lp(self._model)
        self._known: dict[bytes, Completion] = {}

    @cached_property
    def _scip(self) -> Scip:
        return Scip(self._model, Deadline())

    def of(self, solution: Mask, deadline: Deadline) -> Completion:
        """At the deadline it may be unproven. Without any, `TimeUp` is raised."""
        known = self._known.get(solution.tobytes())
        if known is not None and (known.proven or deadline.expired):
            return known
        if self._problem.violation(solution):
            return Completion(None)
        if not self._problem.integer.any():
            return self._remember(solution, self._around(solution.astype(float), deadline))
        x = solution.astype(float)
        self._scip.set_bounds(np.arange(len(x)), x, x)
        outcome = self._scip.solve(with_grace(deadline))
        if outcome.ending is Ending.INFEASIBLE:
            return self._remember(solution, Completion(None))
        if outcome.values is not None:
            found = self.suggest(outcome.values, deadline)
            if found.values is None:
                raise SolverError(
                    "SCIP's values hold only within its tolerance: "
                    "make the largest coefficients of integer variables smaller"
                )
            return self._remember(solution, replace(found, proven=outcome.ending is Ending.OPTIMAL))
        if known is None:
            raise TimeUp
        return known

    def suggest(self, point: Floats, deadline: Deadline) -> Completion:
        """The best that is known for a solver's x, now that its y has been tried."""
        solution = point[: self._problem.size] > 0.5
        if self._problem.violation(solution):
            return Completion(None)
        found = self._around(np.rint(point[self._integers]), deadline)
        found = replace(found, proven=not self._problem.integer.any())
        known = self._known.get(solution.tobytes(), found)
        if known.cost <= found.cost:
            found = known
        return found if found.values is None else self._remember(solution, found)

    def _around(self, integers: Floats, deadline: Deadline) -> Completion:
        if abs(integers).max() > LARGEST_INTEGER:
            raise InputError(
                f"an integer variable takes the value {abs(integers).max():.0f}, and beyond "
                f"{LARGEST_INTEGER:,} SCIP's proofs fail: make it continuous, or use a larger unit"
            )
        self._lp.set_bounds(self._integers, integers, integers)
        relaxed = self._lp.solve(with_grace(deadline))
        if relaxed.ending is Ending.INFEASIBLE:
            return Completion(None)
        values = relaxed.optimal().values[self._problem.size :]
        whole = np.rint(values)
        values = np.where(abs(values - whole) <= NOISE * abs(whole).clip(1e-3, 1), whole, values)
        return Completion(values, math.fsum(self._problem.certain * values))

    def _remember(self, solution: Mask, completion: Completion) -> Completion:
        if len(self._known) > max(100, MOST_CELLS // len(self._model.cost)):
            del self._known[next(iter(self._known))]
        self._known[solution.tobytes()] = completion
        return completion


def require_bounded(model: LinearModel, deadline: Deadline) -> None:
    """Look for a direction that lowers the cost, and that no row or bound ever stops."""
    lower, upper = (
        np.where(np.isinf(ends), np.sign(ends), 0) for ends in (model.lower, model.upper)
    )
    if (gain := -np.minimum(model.cost * lower, model.cost * upper).min()) <= 0:
        return
    sides: dict[str, Any] = {
        name: np.where(np.isinf(getattr(model, name)), getattr(model, name), 0)
        for name in ("row_lower", "row_upper")
    }
    cost = np.where(lower < upper, model.cost / gain, 0)
    ray = Lp(replace(model, cost=cost, lower=lower, upper=upper, **sides)).solve(deadline).optimal()
    if ray.objective < -ZERO:
        raise InputError(
            "the model is unbounded: variables with a certain cost can improve it without end, "
            "so give them bounds"
        )
