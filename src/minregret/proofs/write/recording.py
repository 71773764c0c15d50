"""What the searches for both halves of a proof share: each finished pass is written down."""

import math
from abc import abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from minregret.core.arrays import Indices, Mask
from minregret.core.scaling import just_below, rounded_up
from minregret.engine.branch_and_bound import Event, Root
from minregret.engine.deepening import Deepening
from minregret.kinds.program.structure import Structure, pattern_of
from minregret.proofs.check.rules import SMALL_CAPACITY
from minregret.proofs.check.stream import Step
from minregret.proofs.write.parts import Draft, Parts, leaf, step
from minregret.proofs.write.restating import Rows


@dataclass(frozen=True, eq=False)
class Checkable(Structure):
    """A structure that sends any program to our own search.

    It allows only the cuts that a proof can derive.
    """

    @classmethod
    def of(cls, rows: Rows) -> "Checkable":
        return cls(pattern_of(rows.program), rows.program)

    @cached_property
    def cover_rows(self) -> Indices:
        rows = super().cover_rows
        return rows[self.program.row_upper[rows] <= SMALL_CAPACITY]


class Recording(Deepening):
    """A search that writes its passes down. It has only `columns`, as all others are dominated."""

    shown: float = -math.inf  # a written part proves that no point is below this

    def record_in(self, parts: Parts, rows: Rows, columns: Mask, counting: bool) -> None:
        self.parts, self.rows, self._has_all = parts, rows, columns.all()
        numbers = np.vstack([rows.numbers, [(1, 2)]]) if counting else rows.numbers
        self.writer, self._columns = self.tree.keep_journal(numbers, columns), columns
        self._draft: Draft | None = None

    @abstractmethod
    def keep(self, draft: Draft, bound: int) -> None:
        """Take a finished draft, which proves that no point is below `bound`."""

    @abstractmethod
    def rule_out(self, solution: Mask) -> list[Indices]:
        """Steps that end in a leaf, for a case that holds this one solution."""

    def record(
        self, target: float, work: float = math.inf, cut_depth: int = -1, zero: Mask | None = None
    ) -> bool:
        """Run `explore` from the root, write it down, and return whether it was completed.

        The variables of `zero` are fixed to 0, and must be dominated.
        """
        none = np.zeros(self._columns.sum(), dtype=bool)
        is_whole = self._has_all and (zero is None or not zero.any())
        draft = self._draft = self.parts.draft(*[step(Step.DOMINATED)] * (not is_whole))
        self.writer.begin()
        try:
            if not self.explore(none if zero is None else zero, none, target, work, cut_depth):
                return False
            draft.add(self.writer.take())
            if (bound := self.writer.refuted + 1) > self.shown:
                self.shown = bound
                self.keep(draft, bound)
            return True
        finally:
            self._draft = None
            self.writer.end()
            draft.path.unlink(missing_ok=True)

    def run_pass(self, zero: Mask, one: Mask, target: float, cut_depth: int) -> bool:
        """Record a pass.

        `zero` and `one` are ignored, since each part must itself prove the variables that it fixes.
        """
        return self.record(target, cut_depth=cut_depth)

    def passes(
        self, root: Root, gap: float, ceiling: float, cut_depth: int = -1, known: float = -math.inf
    ) -> Iterator[tuple[float, int]]:
        """The passes of `Deepening`, after a first one that proves the bound they start from."""
        target = min(just_below(rounded_up(max(root.bound, known), True), True), self.cutoff)
        if target < self.shown or self.record(target, cut_depth=cut_depth):
            yield from super().passes(root, gap, ceiling, cut_depth, known)

    def respond(self, event: Event) -> None:
        if self._draft is not None:
            self._draft.add(self.writer.take())
            if event is Event.BARE_LEAF:
                self._draft.add(*self._steps_against(self.tree.solution))
        super().respond(event)

    def _steps_against(self, point: Mask) -> list[Indices]:
        solution, checked = np.zeros(len(self._columns), dtype=bool), self.rows.exact
        solution[self._columns] = point
        broken = np.flatnonzero(checked.matrix @ solution.astype(np.int64) > checked.sides)
        if len(broken):
            return [leaf({list(checked.inequalities)[broken[0]]: 1})]
        return self.rule_out(solution)
