"""Follow a tree of cases, which shows that no solution has a cost, or a regret, of `most` or less.

The steps visit the tree depth first. Each branch splits a case into two that cover it, and the walk
ends only when each case has been shown to be empty.
"""

from typing import NamedTuple

import numpy as np

from minregret.proofs.check import rules
from minregret.proofs.check.integers import LARGEST_SUM, Inequality, Program
from minregret.proofs.check.stream import MOST_DERIVED, Integers, Step, Steps, require

COST, AT_MOST, AT_LEAST = range(3)  # the numbers of three inequalities
MOST_CELLS = 2**24  # derived inequalities times variables
FREE = -1
# Steps that make no progress: so many are allowed at the start, and for each step that makes some.
# A search in floating point writes a few, as it can miss what exact arithmetic has already shown.
IDLE_AT_FIRST, IDLE_PER_PROGRESS = 256, 8


class Split(NamedTuple):
    """A case whose second half is still to come."""

    step: Step
    at: int
    counts: tuple[Inequality, Inequality]
    is_empty: bool


class Refutation:
    def __init__(
        self, program: Program, lower: Integers, upper: Integers, most: int, of_regret: bool
    ) -> None:
        require(abs(most) < 4 * LARGEST_SUM, "the claim is beyond all costs")
        self.program, self.lower, self.upper, self.most = program, lower, upper, most
        self.size, self.of_regret, self.has_knapsack = len(lower), of_regret, False
        self.all, ones = np.arange(self.size), np.ones(self.size, dtype=np.int64)
        self.known = program.inequalities.copy()
        self.known[AT_MOST] = Inequality.of(self.all, ones, self.size)
        self.known[AT_LEAST] = Inequality.of(self.all, -ones, 0)
        if not of_regret:
            self.known[COST] = Inequality.of(self.all, lower, most)
        # The current case: the fixed variables, and how many splits were open as each was fixed.
        self.value, self.since = np.zeros(self.size, dtype=bool), np.full(self.size, FREE)
        self.is_empty = False
        self.open: list[Split] = []
        self.idle_allowed = IDLE_AT_FIRST + self.size

    def follow(self, steps: Steps) -> None:
        step, words = steps.next()
        if step is Step.DOMINATED and not words:
            self.since[rules.dominated(self.program, self.lower, self.upper)] = 0
            step, words = steps.next()
        while True:
            is_progress = False
            if step is Step.FIX or step is Step.LEAF:
                is_progress = self._combine(words[0::2], words[1::2])
            elif (step is Step.BRANCH or step is Step.COUNT) and len(words) == 1:
                is_progress = self._split(step, words[0])
            else:
                self._derive(step, words)
            derived = min(len(words) // 2, self.size + 2)  # what a sum may need to have derived
            self.idle_allowed += IDLE_PER_PROGRESS + derived if is_progress else -1
            require(self.idle_allowed >= 0, "the proof is padded with steps that change nothing")
            if step is Step.LEAF:
                require(self.is_empty, "the sum of its inequalities does not rule this case out")
                if not self.open:
                    return
                self._second_half(self.open.pop())
            step, words = steps.next()

    def _combine(self, numbers: list[int], multipliers: list[int]) -> bool:
        """Add up inequalities, and say whether the case shrank. Its points all meet the sum."""
        require(len(set(numbers)) == len(multipliers) == len(numbers) > 0, "it is malformed")
        require(min(multipliers) >= 0, "a multiplier is negative")
        require(all(map(self.known.__contains__, numbers)), "there is no such inequality")
        if self.is_empty:
            return False
        terms = [(self.known[n], m) for n, m in zip(numbers, multipliers, strict=True)]
        # Where 64 bits might overflow, the same lines run on Python's unbounded integers.
        kind = np.int64 if sum(m * each.size for each, m in terms) < 2**62 else object
        total, side = np.zeros(self.size, dtype=kind), 0
        for each, multiplier in terms:
            total[each.columns] += multiplier * each.values.astype(kind, copy=False)
            side += multiplier * each.side
        free = self.since == FREE
        cheapest = np.where(free, total < 0, self.value)
        room = side - int(total[cheapest].sum())
        self.is_empty = room < 0
        forced = free & (abs(total) > room)  # its other value alone would use up more than the room
        self.value[forced], self.since[forced] = cheapest[forced], len(self.open)
        return self.is_empty or bool(forced.any())

    def _split(self, step: Step, at: int) -> bool:
        """Enter the first half of a split: x[at] = 1, or for COUNT more than `at` ones.

        The result says whether both halves are smaller than the case that was split.
        """
        require(0 <= at < self.size, "there is no such variable, or count")
        require(len(self.open) <= 2 * self.size, "the tree is too deep")
        self.open.append(
            Split(step, at, (self.known[AT_MOST], self.known[AT_LEAST]), self.is_empty)
        )
        if step is Step.BRANCH:
            is_proper = self.since[at] == FREE
            self._assume(at, True)
        else:
            is_proper = -self.known[AT_LEAST].side <= at < self.known[AT_MOST].side
            self._limit_count(AT_LEAST, -at - 1)
        return bool(is_proper) and not self.is_empty

    def _second_half(self, split: Split) -> None:
        """Go back to the split, and enter its second half: x[at] = 0, or at most `at` ones."""
        self.since[self.since > len(self.open)] = FREE
        (self.known[AT_MOST], self.known[AT_LEAST]), self.is_empty = split.counts, split.is_empty
        if split.step is Step.BRANCH:
            self._assume(split.at, False)
        else:
            self._limit_count(AT_MOST, split.at)

    def _limit_count(self, number: int, side: int) -> None:
        old = self.known[number]
        self.known[number] = Inequality.of(self.all, old.values, min(old.side, side))
        self.is_empty |= self.known[AT_MOST].side < -self.known[AT_LEAST].side

    def _assume(self, variable: int, value: bool) -> None:
        if self.since[variable] == FREE:
            self.value[variable], self.since[variable] = value, len(self.open)
        elif self.value[variable] != value:
            self.is_empty = True

    def _derive(self, step: Step, words: list[int]) -> None:
        """Derive an inequality by one of the `rules`.

        It holds in every case, since it rests on the problem's rows alone.
        """
        is_rule = step is Step.KNAPSACK or (step is Step.ADVERSARY and self.of_regret)
        require(is_rule and len(words) >= 2, "a case is still open, and this is no step for it")
        slots = min(MOST_DERIVED, MOST_CELLS // self.size)
        require(-slots <= words[0] < 0, f"a derived inequality's number is -1 to -{slots}")
        if step is Step.KNAPSACK:
            self.known[words[0]] = rules.knapsack(
                self.program, words[1], words[2:], self.has_knapsack
            )
            self.has_knapsack = True
        else:
            slopes, side = rules.adversary(self.program, self.lower, self.upper, words[1:])
            self.known[words[0]] = Inequality.of(self.all, self.upper - slopes, self.most + side)
