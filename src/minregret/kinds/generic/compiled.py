"""Scenario generation in the compiled search, for a model that has only 0-1 variables."""

import math
from dataclasses import replace
from threading import Lock
from typing import cast

import numpy as np
from scipy import sparse

from minregret.core.arrays import Floats, Mask
from minregret.core.limits import TimeUp
from minregret.core.scaling import resolution
from minregret.core.scoring import Cut
from minregret.engine.deepening import Deepening
from minregret.kinds.program.master.tree import CALL_WORK, POOL_SIZE
from minregret.kinds.program.problem import BinaryProgram
from minregret.kinds.program.scenario.compiled_solver import new_tree
from minregret.kinds.program.structure import Structure, detect
from minregret.search import Search
from minregret.solvers.model import LinearModel
from minregret.solvers.stopwatch import building
from minregret.uncertainty.criteria import Criterion
from minregret.uncertainty.intervals import Intervals
from minregret.uncertainty.named import NamedScenarios
from minregret.uncertainty.rivals import Plan, dot

CUT_DEPTH = 7  # fractional points are separated down to this depth
# A cut must lift a fractional point by this share of the gap between its score and the cutoff.
LEAST_VIOLATION = 0.01
# So many separations are free. The search earns one more for each SEPARATION_WORK that it does.
FREE_SEPARATIONS, SEPARATION_WORK = 300, 5 * CALL_WORK
# The work of the dive before the first pass, and of each later dive as a share of its pass's work.
DIVE_WORK, DIVE_SHARE = 3_000_000, 0.15


def prove(search: Search) -> None:
    cuts = cast(Criterion, search.scorer).begin(search)
    if search.closed:
        return None
    master, none = _Master(search, cuts), np.zeros(search.problem.size, dtype=bool)
    is_listed = isinstance(search.problem.uncertainty, NamedScenarios) and len(cuts) < POOL_SIZE
    depth = -1 if is_listed else CUT_DEPTH
    if master.explore(none, none, math.inf, DIVE_WORK, min(depth, 0)):
        return search.prove(math.inf)
    root = master.tree.root
    search.prove(root.bound)
    gap = min(master.cutoff - root.bound, master.unit) if is_listed else master.cutoff - root.bound
    for bound, work in master.passes(root, gap, math.inf, depth, search.progress.lower_bound):
        search.prove(bound)
        if search.closed or bound == math.inf:
            return None
        master.explore(*root.fixed(bound), math.inf, DIVE_SHARE * work)
    raise TimeUp


class _Master(Deepening):
    """The master problem in the compiled search. Its last variable is -score, in `unit`s."""

    @building()
    def __init__(self, search: Search, cuts: list[Cut]) -> None:
        self._search, self._scorer = search, cast(Criterion, search.scorer)
        assert search.incumbent is not None
        self._known = Plan(search.incumbent.solution, None, search.incumbent.solution.astype(float))
        self.unit = max(abs(cut.slopes).max(initial=0) for cut in cuts) or 1.0
        # No score below the first cut can occur, and none above the incumbent's matters.
        reach = max(abs(search.upper_bound), abs(cuts[0].slopes).sum() + abs(cuts[0].constant))
        structure = _structure(search.problem)
        model = _with_score(structure.model, self.unit, reach / self.unit + 1)
        tree = new_tree(structure, model, POOL_SIZE)
        tree.set_costs(model.cost, resolution(search.problem.integral))
        super().__init__(tree, search.deadline, search.problem.integral)
        # The copies of this master for other threads share these. Each copy has the first
        # `_installed` cuts in its own tree.
        self._cuts, self._lock, self._separations = list(cuts), Lock(), [0]
        self._installed, self.cores = 0, search.oracle.cores
        search.count("cuts", len(cuts))
        self.catch_up()

    @property
    def cutoff(self) -> float:
        return self._search.proof_cutoff

    def catch_up(self) -> None:
        for cut in self._cuts[self._installed :]:
            row = np.zeros(self._search.problem.size + 1)
            row[cut.variables], row[-1] = cut.slopes / self.unit, 1.0
            self.tree.add_cut(row, -cut.constant / self.unit)
            self._installed += 1
        super().catch_up()

    def _add(self, cut: Cut) -> None:
        self._cuts.append(cut)
        self._search.count("cuts")
        self.catch_up()

    def integer_point(self, solution: Mask) -> None:
        """Score the point, and add its cut if the master has underrated it.

        Afterwards the point is either infeasible or no better than the incumbent, so the search may
        drop it.
        """
        if self._search.problem.fault(solution):
            return
        with self._lock:
            worst = self._search.refute(solution)
        if worst.cut and _value(worst.cut, solution.astype(float)) > self._score + resolution(
            False
        ):
            self._add(worst.cut)

    def fractional_point(self, values: Floats) -> bool:
        if self._separations[0] > FREE_SEPARATIONS + self.tree.work / SEPARATION_WORK:
            return False
        x, score = values[:-1].clip(0, 1), self._score
        level = score + max(LEAST_VIOLATION * (self.cutoff - score), resolution(False))
        with self._lock:
            self._separations[0] += 1
            cut = self._scorer.separate(x, level, self._known, self.deadline)
        if cut is None or _value(cut, x) <= level:
            return False
        self._add(cut)
        return True

    @property
    def _score(self) -> float:
        return -self.tree.values[-1] * self.unit


def _value(cut: Cut, x: Floats) -> float:
    return dot(cut.slopes, x[cut.variables]) + cut.constant


def _structure(problem: BinaryProgram) -> Structure:
    """The structure of the rows that a plan must meet, including the `plan_rows`."""
    model = problem.model.with_rows(problem.plan_rows)
    rows = {"matrix": model.matrix, "row_lower": model.row_lower, "row_upper": model.row_upper}
    return detect(BinaryProgram(uncertainty=Intervals(model.cost, model.cost), **rows))


def _with_score(model: LinearModel, unit: float, reach: float) -> LinearModel:
    return replace(
        model,
        cost=np.append(0 * model.cost, -unit),
        matrix=sparse.hstack([model.matrix, sparse.csr_array((len(model.row_lower), 1))], "csr"),
        lower=np.append(model.lower, -reach),
        upper=np.append(model.upper, reach),
        integer=np.append(model.integer, False),
    )
