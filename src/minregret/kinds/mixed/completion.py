"""The cheapest values of a mixed program's other variables, once x is fixed."""

import math
import threading
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from minregret.core.arrays import Floats, Mask
from minregret.core.limits import Deadline
from minregret.core.oracle import Completion
from minregret.core.scaling import TOLERANCE
from minregret.errors import InputError
from minregret.kinds.mixed.problem import MixedProgram
from minregret.solvers.duality import ROUNDING
from minregret.solvers.exact_search import ExactSearch
from minregret.solvers.highs import Lp
from minregret.solvers.mip import Mip
from minregret.solvers.model import Ending, LinearModel
from minregret.solvers.tightening import implied_bounds, with_small_switches
from minregret.solvers.trust import LARGEST_WEIGHT, is_moderate

NOISE = 1e-9  # a solver's value this near a whole number is that number
# The violation that the simplex method's rounding explains, as a share of a row's terms.
RESIDUE = 1e-11
MOST_COST = 2.0**52  # beyond it, sums of whole costs are no longer exact
MOST_CELLS = 5_000_000  # the most numbers that the remembered completions may hold
UNBOUNDED = (
    "the model is unbounded: variables with a certain cost can improve it without end, so give "
    "them bounds"
)


class Completions:
    """Finds and remembers the *completion* of each x: the cheapest values of the other variables.

    Solvers accept x = 1e-6 for 0, which a large coefficient turns into free capacity. So every cost
    that is reported comes from a linear program with all integers fixed exactly, or from the exact
    search.
    """

    def __init__(self, problem: MixedProgram) -> None:
        self._problem, model = problem, problem.model
        self._model = replace(model, cost=np.append(np.zeros(problem.size), problem.certain))
        linear = self._model.on_rows(~model.is_integer_row)
        self._linear = with_small_switches(linear, LARGEST_WEIGHT)
        self._is_linear = not problem.integer.any() and is_moderate(self._linear)
        self._integers = np.flatnonzero(model.integer)
        self._known: dict[bytes, Completion] = {}
        self._lock = threading.RLock()  # the threads of a search share the solvers

    @cached_property
    def _lp(self) -> Lp:
        return Lp(self._linear)

    @cached_property
    def _mip(self) -> Mip:
        return Mip(self._model, Deadline())

    def of(self, solution: Mask, deadline: Deadline) -> Completion:
        """The solution's cheapest completion, which may be unproven at the deadline.

        If no completion is known by then, the search runs on until it finds one or shows that there
        is none.
        """
        known = self._known.get(solution.tobytes())
        if known is not None and (known.proven or deadline.expired):
            return known
        if self._problem.violation(solution):
            return Completion(None)
        deadline, seconds = deadline.with_grace(), 1.0
        with self._lock:
            while (found := self._solve(solution.astype(float), deadline) or known) is None:
                deadline, seconds = Deadline.after(seconds), 4 * seconds
            return self._remember(solution, found)

    def _solve(self, x: Floats, deadline: Deadline) -> Completion | None:
        """The cheapest completion of x, or None if the time ran out before any was found."""
        if self._is_linear and (found := self._around(x)):
            return found
        self._mip.set_bounds(np.arange(len(x)), x, x)
        outcome = self._mip.solve(deadline)
        if outcome.values is None:
            return Completion(None) if outcome.ending is Ending.INFEASIBLE else None
        found = self.suggest(outcome.values, self._mip.is_exact)
        is_proven = outcome.ending is Ending.OPTIMAL
        if self._mip.is_exact or self._agrees(found, outcome.values):
            return replace(found, proven=is_proven)
        self._mip.distrust()
        return self._solve(x, deadline)

    def _agrees(self, found: Completion, point: Floats) -> bool:
        """Whether SCIP's point still costs what SCIP said, once its integers are exactly whole."""
        terms = self._model.cost * point
        return found.cost <= terms.sum() + TOLERANCE + min(0.1, NOISE * abs(terms).sum())

    def suggest(self, point: Floats, is_exact: bool) -> Completion:
        """Try the y of a solver's point, and return the best known completion of its x.

        A point that `is_exact` meets the rows as it is.
        """
        with self._lock:
            return self._suggested(point, is_exact)

    def _suggested(self, point: Floats, is_exact: bool) -> Completion:
        solution = point[: self._problem.size] > 0.5
        if self._problem.violation(solution):
            return Completion(None)
        if is_exact:
            found = replace(self._completion(point[len(solution) :]), proven=False)
        else:
            found = self._around(np.rint(point[self._integers])) or Completion(None)
            found = replace(found, proven=self._is_linear)
        known = self._known.get(solution.tobytes(), found)
        if known.cost <= found.cost:
            found = known
        return found if found.values is None else self._remember(solution, found)

    def _around(self, integers: Floats) -> Completion | None:
        """The cheapest completion with all integer columns fixed at these values.

        It is None if HiGHS gives up, or if HiGHS's point meets a row only within its tolerance.
        """
        self._lp.set_bounds(self._integers, integers, integers)
        relaxed = self._lp.solve(Deadline())
        if relaxed.ending is Ending.FAILED:
            return None
        if relaxed.ending is Ending.INFEASIBLE:
            return Completion(None)
        rows = self._linear
        point = relaxed.values.clip(rows.lower, rows.upper)
        point[self._integers] = integers
        if (abs(rows.shortfall(point)) > RESIDUE * (abs(rows.matrix) @ abs(point).clip(1))).any():
            return None
        values = point[self._problem.size :]
        whole = np.rint(values)
        is_noise = abs(values - whole) <= NOISE * abs(whole).clip(1e-3, 1)
        return self._completion(np.where(is_noise, whole, values))

    def _completion(self, values: Floats) -> Completion:
        terms = self._problem.certain * values
        if abs(terms).sum() > MOST_COST:
            raise InputError(
                "the variables with a certain cost add up to more digits than a regret can be "
                "computed from: use a larger unit, or round their costs"
            )
        return Completion(values, math.fsum(terms))

    def _remember(self, solution: Mask, completion: Completion) -> Completion:
        if len(self._known) > max(100, MOST_CELLS // len(self._model.cost)):
            del self._known[next(iter(self._known))]
        self._known[solution.tobytes()] = completion
        return completion


def is_endless(model: LinearModel) -> bool:
    """Whether the relaxation has a ray: a direction that lowers the cost without end."""
    lower, upper = (np.where(np.isinf(ends), np.sign(ends), 0) for ends in implied_bounds(model))
    if np.minimum(model.cost * lower, model.cost * upper).min() >= 0:
        return False
    sides: dict[str, Any] = {
        name: np.where(np.isinf(getattr(model, name)), getattr(model, name), 0)
        for name in ("row_lower", "row_upper")
    }
    cone = replace(model.relaxed(), lower=lower, upper=upper, **sides).on(lower < upper)
    ray = ExactSearch(cone, Deadline(), cutoff=0.0).run()
    return ray.values is not None and ray.bound < -ROUNDING * abs(cone.cost * ray.values).sum()
