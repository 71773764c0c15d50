"""The master problem of section 4.1 over any problem's linear `model`.

The model's first columns are x. The others keep their costs, which are certain, so the scenario
that a solution induces is still its worst one.
"""

import math
from typing import cast

import numpy as np

from minregret.arrays import Mask
from minregret.problems.oracle import ModelOracle
from minregret.programs.branch_and_cut import branch_and_cut
from minregret.programs.master import Master
from minregret.programs.models import MasterModel
from minregret.search import Search
from minregret.solvers.blocks import Columns, Rows, assemble
from minregret.solvers.model import Row
from minregret.solvers.stopwatch import building


class ModelMaster(Master):
    @building()
    def _build(self, starts: list[Mask], solver: str) -> None:
        problem = self._search.problem
        plain = problem.model
        cost = np.append(problem.upper, plain.cost[self.size :])
        model = assemble(
            [
                Columns(cost, plain.lower, plain.upper, plain.integer),
                Columns(-np.ones(1), lower=-np.inf),
            ],
            [Rows([plain.matrix, None], plain.row_lower, plain.row_upper)],
        )
        self._model = MasterModel(problem, model, np.arange(self.size), len(cost))
        self._give_to_scip()
        for solution in starts:
            self.scip.add_row(self._row(solution))

    def violation(self, solution: Mask) -> str | None:
        return "it is no solution" if self._certain_cost(solution) == math.inf else None

    def _row(self, adversary: Mask) -> Row:
        return self._model.cut(adversary, self._certain_cost(adversary))

    def _certain_cost(self, solution: Mask) -> float:
        return cast(ModelOracle, self._search.oracle).certain_cost(solution, self._search.deadline)


def prove_by_cuts(search: Search) -> None:
    """Branch-and-cut for `exact`, which has a good solution already."""
    master = ModelMaster(search)
    master.scip.favour_proof()
    branch_and_cut(search, master)
