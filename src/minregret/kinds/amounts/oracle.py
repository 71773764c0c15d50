"""The oracle for programs whose amounts have costs of their own in each scenario."""

from dataclasses import replace

from minregret.core.arrays import Floats, Mask
from minregret.core.limits import Deadline
from minregret.core.oracle import Answer, Oracle
from minregret.errors import InputError
from minregret.kinds.amounts.problem import AmountsProgram
from minregret.kinds.mixed.completion import UNBOUNDED, is_endless
from minregret.solvers.model import Ending
from minregret.solvers.points import Points
from minregret.uncertainty.rivals import dot


class AmountsOracle(Oracle[AmountsProgram]):
    def __init__(self, problem: AmountsProgram) -> None:
        super().__init__(problem)
        self._points, self._is_endless = Points(problem.model), is_endless(problem.model)
        if self._is_endless and self._points.best(0 * problem.lower, Deadline()).values is not None:
            raise InputError(UNBOUNDED)

    def minimise(self, costs: Floats, deadline: Deadline, start: Mask | None = None) -> Answer:
        """The optimum. `start` is ignored, since 0-1 variables alone are no solution here."""
        if self._is_endless:
            return Answer(None)
        found, size = self._points.best(costs, deadline), self.problem.size
        if found.values is None:
            return Answer(None, bound=found.bound)
        value = dot(costs, found.values)
        answer = Answer(found.values[:size] > 0.5, value, value, others=found.values[size:])
        return (
            answer
            if found.ending is Ending.OPTIMAL
            else replace(answer, bound=min(found.bound, value))
        )
