"""The strongest rival of one tree: a branch-and-bound search over which of its arcs are raised."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from minregret.core.arrays import Floats, Indices
from minregret.core.limits import Deadline
from minregret.kinds.tree.worst_case.kernels.paths import Graph
from minregret.kinds.tree.worst_case.kernels.tolls import (
    FIRST_PACE,
    LOW,
    OPEN,
    RAISED,
    Case,
    Tolls,
    Tree,
    tighten,
)

WORK_BETWEEN_CLOCK_CHECKS = 500_000  # in nodes that a search for a path settles
LEAST_PACE = 0.3


@dataclass
class Adversary:
    """The search for one tree's worst scenario.

    `rival` holds the loads of the best rival so far, against which the regret is `low`. `open`
    lists the sets of scenarios that are still to be searched, each with an upper bound on the
    regret.
    """

    graph: Graph
    tree: Tree
    rival: Floats
    low: float
    margin: float  # a bound below `low` + `margin` leaves room for no worse scenario
    slip: float  # more than the rounding errors of a bound

    def __post_init__(self) -> None:
        graph = self.graph
        states = np.where(graph.upper > graph.lower, OPEN, RAISED)
        self.open: list[tuple[float, Indices]] = [(math.inf, states)]
        self._tolls = _new_tolls(len(graph.demand), 8 * len(graph.demand))
        self._steps_left = math.inf

    @property
    def high(self) -> float:
        bounds = (bound for bound, _ in self.open if bound >= self.low + self.margin)
        return max(bounds, default=self.low)

    def search(self, deadline: Deadline, enough: float = math.inf, steps: float = math.inf) -> None:
        """Search until the regret is proven or at least `enough`, or until `steps` are used up."""

        def should_stop() -> bool:
            return self.low >= enough or self._steps_left <= 0 or deadline.expired

        self._steps_left = steps
        while self.open and not should_stop():
            bound, states = self.open.pop()
            case = self._bounded(bound, states, should_stop)
            if (bound := min(bound, case.numbers[0] + self.slip)) < self.low + self.margin:
                continue
            if should_stop():
                self.open.append((bound, states))
            elif (arc := self._disputed(case)) is not None:
                likely = RAISED if self.tree.loads[arc] > self.rival[arc] else LOW
                for state in (likely, RAISED + LOW - likely):
                    self.open.append(
                        (bound, np.where(np.arange(len(states)) == arc, state, states))
                    )

    def _bounded(self, bound: float, states: Indices, should_stop: Callable[[], bool]) -> Case:
        graph, numbers = self.graph, np.array([math.inf, FIRST_PACE, 0])
        case = Case(states, 0 * graph.demand, graph.demand > 0, np.zeros(len(states)), numbers)
        while min(bound, numbers[0] + self.slip) >= self.low + self.margin:
            if numbers[1] < LEAST_PACE or should_stop():
                break
            self._make_room()
            self.low = tighten(
                graph, self.tree, self._tolls, case, self.rival, self.low, WORK_BETWEEN_CLOCK_CHECKS
            )
            self._steps_left -= 1
        return case

    def _disputed(self, case: Case) -> int | None:
        """The open arc whose tolls are most in dispute, which is the one to branch on.

        It is None if no toll is in dispute. The bound is then the regret in a scenario that was
        tried.
        """
        listed = self._tolls.arc[: self._tolls.size[0]]
        arcs = listed[case.states[listed] == OPEN]
        return int(arcs[case.disputes[arcs].argmax()]) if len(arcs) else None

    def _make_room(self) -> None:
        old, order = self._tolls, len(self.graph.demand)
        if old.size[0] + 4 * order > len(old.arc):
            self._tolls = _new_tolls(order, 2 * len(old.arc))
            for source, target in zip(old, self._tolls, strict=True):
                target[: len(source)] = source


def _new_tolls(order: int, room: int) -> Tolls:
    (following, node, arc), (is_own, is_used) = np.zeros((3, room), int), np.zeros((2, room), bool)
    first, size = np.full(order, -1), np.zeros(1, int)
    return Tolls(first, following, node, arc, np.zeros(room), is_own, is_used, size)
