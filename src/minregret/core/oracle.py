"""What every oracle offers: the optimum of one scenario."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import Generic, Protocol, TypeVar

from minregret.core.arrays import Floats, Mask
from minregret.core.limits import Cores, Deadline
from minregret.core.scaling import just_below, rounded_up

Kind = TypeVar("Kind")  # the class of its problem


@dataclass(frozen=True, eq=False)
class Request:
    """A request for the optimum under `costs`.

    After `effort` units of work, a solution that costs at most `enough` will do.

    After `most_work`, the compiled search gives up as it does at the deadline.
    """

    costs: Floats
    deadline: Deadline
    enough: float = -math.inf
    effort: int = 0
    cores: Cores | None = None
    most_work: float = math.inf

    def is_met_by(self, answer: "Answer") -> bool:
        is_enough = answer.solution is not None and answer.value <= self.enough
        return answer.proven or is_enough or self.deadline.expired

    def unsearched(self, answer: "Answer") -> "Answer":
        """The answer of a 0-1 program with the bound that needs no search: all negative costs."""
        return replace(answer, bound=float(self.costs.clip(max=0).sum()))


@dataclass(frozen=True, eq=False)
class Answer:
    """The best solution found for one scenario, its cost, and a proven bound on the optimum."""

    solution: Mask | None
    value: float = math.inf
    bound: float = math.inf
    certain: float = 0.0  # the part of `value` that a mixed program's other variables cost
    others: Floats | None = None  # the values of those variables, where they depend on the scenario

    @property
    def proven(self) -> bool:
        return self.bound >= self.value

    def bounded(self, bound: float, integral: bool) -> "Answer":
        """This answer with its bound updated, given that no better solution is below `bound`."""
        if bound > just_below(self.value, integral):
            return replace(self, bound=self.value)
        return replace(self, bound=min(self.value, rounded_up(bound, integral)))


@dataclass(frozen=True, eq=False)
class Completion:
    """The cheapest values of the variables that are not 0-1, for one solution."""

    values: Floats | None = None
    cost: float = math.inf  # infinite if no values meet the rows
    proven: bool = True


class Solver(Protocol):
    """One way to solve a 0-1 program's deterministic problem."""

    @property
    def work(self) -> int:
        """The effort so far, in the compiled search's units, or 0 where none is counted."""

    def improve(self, request: Request, best: Answer) -> Answer: ...


class Oracle(ABC, Generic[Kind]):
    """Solves single scenarios. At the deadline each method returns what it has proven so far."""

    def __init__(self, problem: Kind) -> None:
        self.problem, self.cores = problem, Cores()  # the cores that it may use

    @classmethod
    def prepare(cls, problem: Kind) -> Callable[[], "Oracle"]:
        """Load what the oracle needs for this problem, and return a function that creates it.

        This runs before the solve's clock starts.
        """
        return partial(cls, problem)

    @abstractmethod
    def minimise(self, costs: Floats, deadline: Deadline, start: Mask | None = None) -> Answer:
        """The optimum under these costs. The answer is never worse than the solution `start`."""

    def completion(self, solution: Mask, deadline: Deadline) -> Completion:
        """The cheapest values of the variables that are not 0-1. Only a mixed program has any."""
        return Completion(cost=0.0)
