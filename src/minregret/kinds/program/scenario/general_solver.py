"""The deterministic problem of any program that the compiled search can hold.

That search is by far the quickest on most programs. Where it is slow, SCIP helps in two steps:
first with the rows that it derives at its root, and then by taking turns with the search.
"""

from dataclasses import replace
from typing import Protocol

import numpy as np

from minregret.core.limits import Deadline
from minregret.core.oracle import Answer, Request, Solver
from minregret.kinds.program.scenario.compiled_solver import CompiledSolver
from minregret.kinds.program.structure import Structure
from minregret.solvers import trust
from minregret.solvers.highs import Lp
from minregret.solvers.mip import Mip
from minregret.solvers.root_rows import root_rows

# SCIP's root costs about this much for each entry, in the compiled search's units. It is worth that
# once a single scenario has cost as much, or all work together `PATIENCE` times as much.
ENTRY_WORK, PATIENCE = 250_000, 4
FIRST_WORK, FIRST_NODES, GROWTH = 4_000_000_000, 200, 4  # of the two solvers' turns
LEAST_WORK, LEAST_GAIN = 100_000_000, 0.4


class UsesMip(Solver, Protocol):
    @property
    def mip(self) -> Mip: ...


class GeneralSolver:
    def __init__(self, structure: Structure, other: UsesMip) -> None:
        self._structure, self._other, self._search = structure, other, CompiledSolver(structure)
        self._price, self._has_asked = ENTRY_WORK * structure.model.matrix.nnz, False
        self._earlier_work, self._turn, self._nodes = 0, FIRST_WORK, FIRST_NODES

    @property
    def work(self) -> int:
        return self._earlier_work + self._search.work

    def strengthened(self, work: int, deadline: Deadline) -> Structure:
        """The structure, with SCIP's rows if they are worth their price after this much work."""
        if not self._has_asked and work >= PATIENCE * self._price:
            self._try_rows(deadline)
        return self._structure

    def _try_rows(self, deadline: Deadline) -> None:
        """Adopt the rows of SCIP's root if they close much of the midpoint scenario's gap.

        A smaller gain would not pay, because the rows slow every node.
        """
        program, model, self._has_asked = self._structure.program, self._structure.model, True
        costs = (program.lower + program.upper) / 2
        model = replace(model, cost=np.append(costs, model.cost[program.size :]))
        if not (rows := root_rows(model, deadline)):
            return
        stronger = self._structure.with_rows(rows)
        search, trial = CompiledSolver(stronger), Request(costs, deadline, most_work=LEAST_WORK)
        best = search.improve(trial, Answer(None)).value
        before, after = (Lp(m).solve(deadline).objective for m in (model, model.with_rows(rows)))
        if best == np.inf or after - before >= LEAST_GAIN * (best - before):
            self._structure, self._earlier_work, self._search = stronger, self.work, search

    def improve(self, request: Request, best: Answer) -> Answer:
        program = self._structure.program
        if (program.row_lower - program.row_upper > 2 * program.row_tolerance).any():
            return Answer(None)
        self.strengthened(self.work, request.deadline)
        end = self.work + request.effort

        def now() -> Request:
            """Until the effort is spent, only a proof will do."""
            return request if self.work >= end else replace(request, enough=-np.inf)

        if not self._has_asked:
            best = self._search.improve(replace(request, most_work=self._price), best)
            if now().is_met_by(best):
                return best
            self._try_rows(request.deadline)
        while True:
            best = _improved(self._search, replace(request, most_work=self._turn), best)
            if now().is_met_by(best):
                return best
            if self._may_trust_scip(request):
                self._other.mip.limit_nodes(self._nodes)
                if now().is_met_by(best := _improved(self._other, now(), best)):
                    self._turn = max(self._turn // GROWTH, LEAST_WORK)
                    return best
            self._turn, self._nodes = GROWTH * self._turn, GROWTH * self._nodes

    def _may_trust_scip(self, request: Request) -> bool:
        """Whether SCIP can be trusted here. Otherwise `Mip` would use its slower exact search."""
        model = self._structure.program.model
        cost = np.append(request.costs, model.cost[len(request.costs) :])
        return trust.is_moderate(replace(model, cost=cost))


def _improved(solver: Solver, request: Request, best: Answer) -> Answer:
    """Give the solver a turn, and keep the bound of earlier turns if that is better."""
    answer = solver.improve(request, replace(best, bound=-np.inf))
    return replace(answer, bound=min(max(answer.bound, best.bound), answer.value))
