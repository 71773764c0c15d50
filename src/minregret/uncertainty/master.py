"""The master problem of section 4.1, for any kind with a linear `model` and any linear scorer.

It minimises base·x - θ over the model, and each of the scorer's cuts limits θ from above.
"""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, cast

import numpy as np

from minregret.core.arrays import Floats, Indices, Mask
from minregret.core.limits import TimeUp
from minregret.core.scaling import TOLERANCE
from minregret.core.scoring import Cut, LinearScorer, Scenario, WorstCase
from minregret.search import Search
from minregret.solvers.blocks import Columns, Rows, assemble
from minregret.solvers.mip import Mip, solve_feasibly
from minregret.solvers.model import Ending, LinearModel, Row
from minregret.solvers.stopwatch import building
from minregret.solvers.units import Amounts


@dataclass(frozen=True, eq=False)
class MasterModel:
    model: LinearModel
    x: Indices
    theta: int

    def row(self, cut: Cut) -> Row:
        columns = np.append(self.x[cut.variables], self.theta)
        return Row(columns, np.append(cut.slopes, 1.0), upper=-cut.constant)


class Master:
    """It starts from the optima of the uncertainty's first scenarios.

    Under intervals those are AM and AU: lines 1 to 5 of Algorithm 1, and 1 to 3 of Algorithm 2.
    """

    solver: Any  # a `Mip`, or whatever else takes its rows and solves as it does

    def __init__(self, search: Search) -> None:
        self._search, self._scorer = search, cast(LinearScorer, search.scorer)
        starts = {each: search.solve_scenario(each) for each in search.problem.uncertainty.starts}
        search.count("cuts", len(starts))
        for solution in filter(search.admits, starts.values()):
            search.evaluate(solution)
        self._cuts = [self._scorer.cut(*start, search.deadline) for start in starts.items()]
        self._known = {cut.key for cut in self._cuts}
        self._build(starts)

    @building()
    def _build(self, starts: Mapping[Scenario, Mask]) -> None:
        """The model's first columns are x. Any others keep their costs, which are certain."""
        plain, size = self._search.problem.model, self._search.problem.size
        cost = np.append(self._scorer.base, plain.cost[size:])
        model = assemble(
            [
                Columns(cost, plain.lower, plain.upper, plain.integer),
                Columns(-np.ones(1), lower=-np.inf),
            ],
            [Rows([plain.matrix, None], plain.row_lower, plain.row_upper)],
        )
        self._give_to_scip(MasterModel(model, np.arange(size), len(cost)))
        self._add_first_cuts()

    def _give_to_scip(self, model: MasterModel) -> None:
        amounts = Amounts(np.array([model.theta]), self._search.problem.largest_cost)
        watched = np.append(model.x, model.theta)
        self._model, self.solver = model, Mip(model.model, self._search.deadline, watched, amounts)

    def _add_first_cuts(self) -> None:
        for cut in self._cuts:
            self.solver.add_row(self._model.row(cut))

    def admits(self, solution: Mask) -> bool:
        """A point of the model may be no solution: a path with a cycle beside it, for example."""
        search = self._search
        if search.problem.violation(solution):
            return False
        return search.oracle.completion(solution, search.deadline).cost < math.inf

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
        """The row of this worst case's cut, unless the master has it or it allows `theta`."""
        cut = self._scorer.cut(worst.scenario, worst.adversary, self._search.deadline)
        most = -cut.constant - float(cut.slopes[worst.solution[cut.variables]].sum())
        if cut.key in self._known or theta <= most + TOLERANCE:
            return None
        self._known.add(cut.key)
        self._search.count("cuts")
        return self._model.row(cut)

    def exclusion(self, solution: Mask) -> Row:
        """Removes a solution that has been evaluated, so that it need not be seen again."""
        return Row.excluding(self._model.x, solution)

    def tighten(self, solution: Mask) -> None:
        """Solve the subproblem of the master's optimum, and add its cut.

        If the bounds differ although that cut is there, SCIP's tolerance hides the difference.
        """
        worst = self._search.evaluate(solution)
        if not self._search.closed:
            self.solver.add_row(self.row(worst) or self.exclusion(solution))
