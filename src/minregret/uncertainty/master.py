"""The master problem of section 4.1, for any kind with a linear `model` and any linear scorer.

It minimises base·x - θ over the model, and each of the scorer's cuts limits θ from above.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, cast

import numpy as np

from minregret.core.arrays import Floats, Indices, Mask
from minregret.core.limits import TimeUp
from minregret.core.rows import Row
from minregret.core.scaling import TOLERANCE
from minregret.core.scoring import Cut, LinearScorer, WorstCase
from minregret.search import Search
from minregret.solvers.blocks import Columns, Rows, assemble
from minregret.solvers.mip import Mip, solve_feasibly
from minregret.solvers.model import Ending, LinearModel
from minregret.solvers.stopwatch import building
from minregret.solvers.units import Amounts


@dataclass(frozen=True, eq=False)
class MasterModel:
    model: LinearModel
    x: Indices
    theta: int
    others: range = range(0)  # the columns after x of the kind's own model

    def row(self, cut: Cut) -> Row:
        columns = np.append(np.append(self.x, self.others)[cut.variables], self.theta).astype(
            np.int64
        )
        return Row(columns, np.append(cut.slopes, 1.0), upper=-cut.constant)


class Master:
    """The master problem, which starts from the scorer's first solutions and cuts."""

    solver: Any  # a `Mip`, or another solver with the same methods for adding rows and solving

    def __init__(self, search: Search) -> None:
        self._search, self._scorer = search, cast(LinearScorer, search.scorer)
        self._cuts = self._scorer.begin(search)
        search.count("cuts", len(self._cuts))
        self._known = {cut.key for cut in self._cuts}
        self._build()

    @building()
    def _build(self) -> None:
        """The model's first columns are x."""
        problem, base = self._search.problem, self._scorer.base
        plain = problem.model.with_rows(problem.plan_rows)
        model = assemble(
            [
                Columns(base, plain.lower, plain.upper, plain.integer),
                Columns(-np.ones(1), lower=-np.inf),
            ],
            [Rows([plain.matrix, None], plain.row_lower, plain.row_upper)],
        )
        self._give_to_scip(
            MasterModel(model, np.arange(problem.size), len(base), range(problem.size, len(base)))
        )
        self._add_first_cuts()

    def _give_to_scip(self, model: MasterModel) -> None:
        amounts = Amounts(np.array([model.theta]), self._search.problem.largest_cost)
        watched = np.append(model.x, model.theta)
        self._model, self.solver = model, Mip(model.model, self._search.deadline, watched, amounts)

    def _add_first_cuts(self) -> None:
        for cut in self._cuts:
            self.solver.add_row(self._model.row(cut))

    def admits(self, solution: Mask) -> bool:
        """Whether this point of the model is a plan. A path with a cycle beside it is not."""
        search = self._search
        return not search.problem.fault(solution) and self._scorer.admits(solution, search.deadline)

    def solve(self, on_incumbent: Callable[[Mask], object] | None = None) -> Mask | None:
        """The optimal x, whose value is a lower bound; or None when no x is left."""
        search = self._search

        def report(values: Floats) -> None:
            if on_incumbent and self.admits(solution := values[:-1] > 0.5):
                on_incumbent(solution)

        outcome = solve_feasibly(
            self.solver, self._model.x, self.admits, search.deadline, on_incumbent and report
        )
        search.prove(outcome.bound)
        solution = None if outcome.values is None else outcome.values[:-1] > 0.5
        if outcome.ending is Ending.STOPPED:
            if solution is not None:
                search.hold(solution)
            raise TimeUp
        return solution

    def row(self, worst: WorstCase, theta: float = math.inf) -> Row | None:
        """The row of this worst case's cut.

        It is None if the master already has that cut, or if the solution with this `theta` meets
        it.
        """
        cut, x = self._scorer.cut(worst, self._search.deadline), worst.solution
        if cut.key in self._known:
            return None
        # A cut can be tested here only if it is on x alone: we lack the other columns' values.
        is_on_x = (cut.variables < len(x)).all()
        if is_on_x and theta <= -cut.constant - cut.slopes[x[cut.variables]].sum() + TOLERANCE:
            return None
        self._known.add(cut.key)
        self._search.count("cuts")
        return self._model.row(cut)

    def exclusion(self, solution: Mask) -> Row:
        """Removes a solution that has been evaluated, so that it need not be seen again."""
        return self._search.problem.cut_off(solution)

    def tighten(self, solution: Mask) -> None:
        """Solve the subproblem of the master's optimum, and add its cut.

        If the master has that cut already and the bounds still differ, SCIP's tolerance hides the
        difference. The solution is then excluded instead.
        """
        worst = self._search.evaluate(solution)
        if not self._search.closed:
            self.solver.add_row(self.row(worst) or self.exclusion(solution))
