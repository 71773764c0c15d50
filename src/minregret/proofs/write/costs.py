"""The first half of a proof: in one scenario, no solution costs less than some bound."""

import math
from collections.abc import Callable

import numpy as np

from minregret.core.arrays import Floats, Indices, Mask
from minregret.core.limits import Deadline
from minregret.core.oracle import Answer
from minregret.core.scaling import just_below
from minregret.engine.deepening import Deepening
from minregret.kinds.program.scenario.compiled_solver import first_gap, scenario_tree
from minregret.kinds.program.structure import Pattern, Structure, dominated_columns
from minregret.proofs.check.refutation import COST
from minregret.proofs.check.rules import MOST_WORK
from minregret.proofs.check.stream import Step
from minregret.proofs.write.parts import Draft, Parts, leaf, step
from minregret.proofs.write.recording import Recording
from minregret.proofs.write.restating import Rows

FIRST_WORK = 20_000_000  # most searches end within this, and so need no second pass

OnProof = Callable[[Draft, Answer], None]  # the draft shows the answer's bound


class CostSearch(Recording):
    """Proves bounds on the optimum of one scenario.

    The scenario must lie within the intervals, since dominated columns are left out.
    """

    def __init__(self, structure: Structure, rows: Rows, parts: Parts) -> None:
        self._structure, self._useful = structure, structure.useful
        Deepening.__init__(self, scenario_tree(structure, self._useful), Deadline(), integral=True)
        self.record_in(parts, rows, self._useful, structure.counting)

    def prove(self, costs: Floats, best: Answer, deadline: Deadline, on_proof: OnProof) -> None:
        """Show ever higher bounds, up to the optimum. `best` is a solution, if one is known."""
        self._costs, self._best, self._on_proof = costs, best, on_proof
        self.deadline, self.shown, self._zero = deadline, -math.inf, None
        if self._structure.pattern is Pattern.COVERING:
            self._zero = dominated_columns(self.rows.program.matrix, costs, costs)[self._useful]
        self.tree.set_costs(costs[self._useful], resolution=1.0)
        if self.record(math.inf, FIRST_WORK) or self._by_dynamic_program():
            return
        root = self.tree.root
        gap = first_gap(self, costs, root)
        for _ in self.passes(root, gap, ceiling=math.inf, known=np.minimum(costs, 0).sum()):
            pass

    def record(
        self, target: float, work: float = math.inf, cut_depth: int = -1, zero: Mask | None = None
    ) -> bool:
        return super().record(target, work, cut_depth, self._zero)

    def _by_dynamic_program(self) -> bool:
        """Prove a single knapsack's optimum in one step, and return whether that was possible.

        The checker solves the knapsack itself, if its capacity is moderate.
        """
        rows, size = self.rows.exact.inequalities, len(self._costs)
        if len(rows) != 1 or not self._best.proven or self._best.solution is None:
            return False
        ((number, row),) = rows.items()
        if row.side - row.values[row.values < 0].sum() > MOST_WORK // max(size, 10):
            return False
        profits = np.column_stack([np.arange(size), -self._costs]).ravel()
        draft = self.parts.draft(step(Step.KNAPSACK, [-1, number], profits), leaf({COST: 1, -1: 1}))
        self.keep(draft, int(self._best.value))
        return True

    @property
    def cutoff(self) -> float:
        """Just below the best cost so far, or else just above the sum of all positive costs."""
        return just_below(min(self._best.value, np.maximum(self._costs, 0).sum() + 1), True)

    def integer_point(self, solution: Mask) -> None:
        full = np.zeros_like(self._useful)
        full[self._useful] = solution
        if (value := float(self._costs[full].sum())) < self._best.value:
            self._best = Answer(full, value, -math.inf)

    def keep(self, draft: Draft, bound: int) -> None:
        self._on_proof(draft, Answer(self._best.solution, self._best.value, bound))

    def rule_out(self, solution: Mask) -> list[Indices]:
        return [leaf({COST: 1})]
