"""Iterative deepening: a series of complete searches below ever higher targets.

Depth-first search alone proves no bound until it ends, and wastes time while its incumbent is poor.
Each pass here proves its target a lower bound, fixes many variables because the target is low,
and teaches the next pass where to branch. Targets are spaced so that the last pass costs the most.
"""

import math
import time
from abc import ABC, abstractmethod
from collections.abc import Iterator
from copy import copy
from functools import partial
from typing import Self

from minregret.core.arrays import Floats, Mask
from minregret.core.limits import Cores, Deadline
from minregret.core.scaling import just_below
from minregret.engine.branch_and_bound import BranchAndBound, Event, Node, Root
from minregret.engine.threads import Threads

WORK_BETWEEN_CLOCK_CHECKS = 50_000_000
WORK_BETWEEN_OFFERS = 8_000_000  # between two offers of an open node to a free core
# A node that is given away starts without a basis. So a search gives none away until it has done
# this many times the work of its root.
START_COSTS = 3
GROWTH = 6.0  # of the work, from one pass to the next
LEAST_GROWTH = 1.3
LEAST_WORK = 1_000_000  # below this, the work of a pass says nothing about that of the next
FIRST_STEP = 0.15  # as a share of the expected gap
# The most steps that the last pass may span: as a rule, and in a bold search that has the time.
LAST_STEPS, BOLD_STEPS = 1.4, 2
TIME_SHARE = 0.8  # of the time left: what a pass may be expected to take


class Deepening(ABC):
    """Subclasses keep the incumbent, and answer the search's questions."""

    is_bold = False  # whether the incumbent is probably optimal, so that lower targets gain little

    def __init__(self, tree: BranchAndBound, deadline: Deadline, integral: bool) -> None:
        self.tree, self.deadline, self.integral = tree, deadline, integral
        self.target = math.inf  # of the search in progress
        self.cores = Cores()

    @property
    @abstractmethod
    def cutoff(self) -> float:
        """Only points up to this value are of interest. It never rises during a search."""

    @abstractmethod
    def integer_point(self, solution: Mask) -> None:
        """Accept the feasible point, or show that it lies above the target.

        The search may not report this point again.
        """

    def fractional_point(self, values: Floats) -> bool:
        """Try to cut off this point of the relaxation, and return whether a cut was added."""
        return False

    def catch_up(self) -> None:
        """Take in what other threads have found."""
        self.tree.lower_cutoff(self.cutoff)

    def twin(self) -> Self:
        """A copy for another thread. Subclasses keep what the copies share in mutable objects."""
        twin = copy(self)
        twin.tree = self.tree.twin()
        return twin

    def retire(self) -> None:
        self.tree.retire()

    def charge(self, work: int) -> None:
        """Count the work of twins."""
        self.tree.charge(work)

    def should_stop(self) -> bool:
        return self.deadline.expired

    def explore(
        self, zero: Mask, one: Mask, target: float, work: float = math.inf, cut_depth: int = -1
    ) -> bool:
        """One search below the target and the cutoff, and whether it was completed.

        After the root it may do `work`, and as much again as the root took. Fractional points are
        shown down to `cut_depth`.
        """
        tree, self.target = self.tree, target
        start, limit = tree.work, -math.inf
        tree.start(min(target, self.cutoff), zero, one, cut_depth)
        tree.lower_cutoff(self.cutoff)
        while True:
            at_root = tree.at_root
            event = tree.advance(int(min(max(limit - tree.work, 1), WORK_BETWEEN_CLOCK_CHECKS)))
            if event is Event.FINISHED:
                return True
            self.respond(event)
            if at_root and not tree.at_root:
                limit = tree.work + work + (tree.work - start)
            if self.should_stop() or (not at_root and tree.work >= limit):
                return False

    def respond(self, event: Event) -> None:
        if event is Event.INTEGER_POINT:
            self.integer_point(self.tree.solution)
            self.tree.lower_cutoff(self.cutoff)
        elif event is Event.FRACTIONAL_POINT and not self.fractional_point(self.tree.values):
            self.tree.branch()

    def run_pass(self, zero: Mask, one: Mask, target: float, cut_depth: int) -> bool:
        """`explore` without a limit on the work, on all the cores."""
        if self.cores.count == 1:
            return self.explore(zero, one, target, cut_depth=cut_depth)
        threads, works, self.target = Threads(self.cores), list[int](), target
        try:
            return threads.lead(lambda: self._share(threads, works, cut_depth, Node(zero, one)))
        finally:
            self.charge(sum(works))

    def _share(self, threads: Threads, works: list[int], cut_depth: int, node: Node) -> bool:
        """Search below one node, and give parts of that away."""
        tree, start, first_offer = self.tree, self.tree.work, math.inf
        tree.start(
            min(self.target, self.cutoff), node.zero, node.one, cut_depth, node.depth, node.counts
        )
        while threads.is_complete and not self.should_stop():
            self.catch_up()
            event = tree.advance(WORK_BETWEEN_OFFERS if first_offer < math.inf else 1)
            if event is Event.FINISHED:
                return True
            if first_offer == math.inf and tree.has_open_node:
                first_offer = tree.work + START_COSTS * (tree.work - start)
            if tree.work >= first_offer and tree.has_open_node and threads.cores.take():
                threads.hand_over(
                    partial(self.twin()._help, threads, works, cut_depth, tree.give_away())
                )
            self.respond(event)
        return False

    def _help(self, threads: Threads, works: list[int], cut_depth: int, node: Node) -> bool:
        before = self.tree.work
        try:
            return self._share(threads, works, cut_depth, node)
        finally:
            works.append(self.tree.work - before)
            self.retire()

    def passes(
        self, root: Root, gap: float, ceiling: float, cut_depth: int = -1, known: float = -math.inf
    ) -> Iterator[tuple[float, int]]:
        """Run passes, and yield each one's proven bound and its work.

        The bound is infinite once no point is left up to the cutoff. The caller guarantees that
        every point's value is at least `known` and below `ceiling`.
        """
        proven, step, last_work, seconds = max(root.bound, known), FIRST_STEP * gap, 0, 0.0
        while proven < min(self.cutoff, ceiling):
            if self.should_stop():
                return
            affordable = step * self._affordable_share(seconds)
            is_last = proven + self._last_steps(seconds) * affordable >= self.cutoff
            target = self.cutoff if is_last else self._target(proven, affordable)
            work, seconds = self.tree.work, time.monotonic()
            if not self.run_pass(*root.fixed(target), target, cut_depth):
                return
            work, seconds = max(self.tree.work - work, LEAST_WORK), time.monotonic() - seconds
            if target < self.cutoff:
                yield target, work
            growth = max(work / last_work, 1.01) if last_work else GROWTH
            step = (target - proven) * min(max(math.log(GROWTH, growth), 0.5), 2.0)
            proven, last_work = target, work
        yield math.inf, 0

    def _last_steps(self, last_seconds: float) -> float:
        """A pass goes straight to the cutoff if that is at most so many steps away."""
        if not self.is_bold:
            return LAST_STEPS
        step = max(last_seconds, 1e-9) / TIME_SHARE
        growth = max(self.deadline.pace(GROWTH**BOLD_STEPS * step) / step, 1)
        return max(LAST_STEPS, math.log(growth, GROWTH))

    def _target(self, proven: float, step: float) -> float:
        if not proven + step > proven:
            return self.cutoff
        if not self.integral:
            return proven + step
        return min(just_below(math.floor(proven + max(step, 1)) + 1, True), self.cutoff)

    def _affordable_share(self, last_seconds: float) -> float:
        """A pass that the deadline cuts short proves nothing, so the last steps are shorter."""
        ample = GROWTH * max(last_seconds, 1e-9) / TIME_SHARE
        return math.log(max(GROWTH * (self.deadline.pace(ample) / ample), LEAST_GROWTH), GROWTH)
