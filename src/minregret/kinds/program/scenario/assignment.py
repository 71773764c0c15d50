"""Generalised assignments: a tabu search first, and the compiled search only where it must."""

import numpy as np

from minregret.core.arrays import Floats, Indices, Mask
from minregret.core.oracle import Answer, Request, Solver
from minregret.engine.kernels.assigning import Assigning, improve_assignment
from minregret.kinds.program.problem import BinaryProgram

MOST_STEPS, MOST_WORK = 150, 20_000_000  # of one tabu search
MOVE_WORK = 6  # to price one move, in the compiled search's units
# The first price of overloading an agent, as a multiple of the costs' range divided by the mean
# weight and by the number of agents.
FIRST_PRICE = 0.6
ABSENT = 1e100  # the cost of a pair that has no column


def with_tabu_search(program: BinaryProgram, search: Solver) -> Solver:
    """Put a tabu search before `search`, if the program is a generalised assignment.

    The groups are the jobs, and the other rows are the agents. Each column must load one agent, and
    no two columns of a job the same one.
    """
    is_job = np.isfinite(program.row_lower)
    jobs, agents = program.matrix[is_job].tocsc(), program.matrix[~is_job].tocsc()
    if (np.diff(agents.indptr) != 1).any():
        return search
    columns = np.full((jobs.shape[0], agents.shape[0]), -1)
    columns[jobs.indices, agents.indices] = np.arange(program.size)
    if (columns >= 0).sum() < program.size:
        return search
    return AssignmentSolver(program, columns, agents.data, program.row_upper[~is_job], search)


class AssignmentSolver:
    """`columns` has a row for each job, and for each agent the pair's column or else -1."""

    def __init__(
        self,
        program: BinaryProgram,
        columns: Indices,
        weights: Floats,
        capacities: Floats,
        search: Solver,
    ) -> None:
        self._program, self._columns, self._search = program, columns, search
        self._weights, self._capacities = np.append(weights, 0)[columns], capacities
        jobs, agents = columns.shape
        self._step_work = MOVE_WORK * jobs * (jobs // 2 + agents)
        self._price, self._own_work = FIRST_PRICE / weights.mean() / agents, 0

    @property
    def work(self) -> int:
        return self._own_work + self._search.work

    def improve(self, request: Request, best: Answer) -> Answer:
        """A caller that asks for little effort and no proof gets the tabu search's answer."""
        if best.solution is None:
            return self._search.improve(request, best)
        costs = request.costs
        if (found := self._improved(costs, best.solution)) is not None:
            better = Answer(found, float(costs[found].sum()), -np.inf)
            best = min(best, better, key=lambda it: it.value)
        if best.value <= request.enough and request.effort <= MOST_WORK:
            return request.unsearched(best)
        return self._search.improve(request, best)

    def _improved(self, costs: Floats, start: Mask) -> Mask | None:
        steps, chosen = min(MOST_STEPS, MOST_WORK // self._step_work), np.append(start, False)
        self._own_work += steps * self._step_work
        is_chosen = chosen[self._columns]
        state = Assigning(
            costs=np.append(costs, ABSENT)[self._columns],
            weights=self._weights,
            barred_until=np.zeros(self._columns.shape, dtype=np.int64),
            agents=is_chosen.argmax(axis=1),
            rooms=self._capacities - (self._weights * is_chosen).sum(axis=0),
            prices=np.full(len(self._capacities), self._price * np.ptp(costs)),
        )
        if not improve_assignment(state, steps, agents := state.agents.copy()):
            return None
        solution = np.zeros(len(costs), dtype=bool)
        solution[self._columns[np.arange(len(agents)), agents]] = True
        return None if self._program.violation(solution) else solution
