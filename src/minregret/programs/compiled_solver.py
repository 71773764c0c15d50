"""The deterministic problem in the compiled branch-and-bound search."""

import math

import numpy as np

from minregret.arrays import Mask
from minregret.engine.branch_and_bound import BranchAndBound, Root
from minregret.engine.deepening import Deepening
from minregret.engine.kernels.flips import MOST_ROWS
from minregret.problems.intervals import is_integral
from minregret.problems.oracle import Answer, Request
from minregret.problems.scaling import just_below, resolution, rounded_up
from minregret.programs.covering import cheap_cover
from minregret.programs.structure import Kind, Structure, dominated_columns

PLUNGE_WORK, FIRST_SOLUTION_WORK = 300_000, 30_000_000
CORE = 60
LISTED = 700_000  # a node of a knapsack with fewer points lists them
COVER_CUTS = 500
HEURISTIC_SHARE = 0.15  # of the work of a pass


def scenario_tree(structure: Structure) -> BranchAndBound:
    program, covers = structure.program, structure.cover_rows
    cuts = COVER_CUTS if len(covers) else 0
    tree = BranchAndBound(program.model, program.row_tolerance, covers, cuts, structure.counting)
    if lists_points(structure):
        tree.list_points(LISTED)
    return tree


def lists_points(structure: Structure) -> bool:
    return structure.counting and structure.program.matrix.shape[0] <= MOST_ROWS


class CompiledSolver:
    def __init__(self, structure: Structure) -> None:
        self._covering = structure.program.matrix if structure.kind is Kind.COVERING else None
        self._tree = scenario_tree(structure)

    @property
    def work(self) -> int:
        return self._tree.work

    def improve(self, request: Request, best: Answer) -> Answer:
        costs, tree = request.costs, self._tree
        search = _ScenarioSearch(tree, request, best)
        zero = one = np.zeros(len(costs), dtype=bool)
        if self._covering is not None:
            zero = dominated_columns(self._covering, costs, costs)
        if search.explore(zero, one, math.inf, PLUNGE_WORK):
            return search.answer(math.inf)
        root = tree.root
        if search.cutoff == math.inf and self._covering is None:
            search.explore(zero, one, math.inf, FIRST_SOLUTION_WORK)
        search.plunged = True
        proven = max(root.bound, float(np.minimum(costs, 0).sum()))
        if self._covering is not None:
            self._look_around(search, root, proven, tree.work - search.start)
        gap = min(search.cutoff - root.bound, np.abs(costs).mean() / 2 or 1.0)
        if self._covering is None:
            gap = min(gap, _core_gap(root))
        for bound, work in search.passes(root, gap, ceiling=np.maximum(costs, 0).sum() + 1):
            proven = max(proven, bound)
            if proven < search.cutoff:
                self._look_around(search, root, proven, HEURISTIC_SHARE * work)
        return search.answer(proven)

    def _look_around(self, search: "_ScenarioSearch", root: Root, core: float, work: float) -> None:
        """Look for a better incumbent, since a pass finds none below the optimum."""
        if self._covering is None:
            search.explore(*root.fixed(core), math.inf, work)
            return
        allowed = ~root.fixed(search.cutoff)[0]
        cover = cheap_cover(self._covering, search.request.costs, allowed, search.cutoff, work)
        if cover is not None:
            search.integer_point(cover)


def _core_gap(root: Root) -> float:
    """The gap that leaves a few dozen more variables free than the root's basis has."""
    sizes = np.sort(abs(root.reduced[abs(root.reduced) > 1e-3]))
    return sizes[min(CORE, len(sizes) - 1)] if len(sizes) else math.inf


class _ScenarioSearch(Deepening):
    def __init__(self, tree: BranchAndBound, request: Request, best: Answer) -> None:
        super().__init__(tree, request.deadline, is_integral(request.costs))
        tree.set_costs(request.costs, resolution(self.integral))
        self.request, self.start, self.plunged = request, tree.work, False
        self.cores = request.cores or self.cores
        self._found = [best]  # the threads share it, and only add to it

    @property
    def _best(self) -> Answer:
        return min(self._found, key=lambda answer: answer.value)

    @property
    def cutoff(self) -> float:
        return just_below(self._best.value, self.integral)

    def integer_point(self, solution: Mask) -> None:
        value = float(self.request.costs[solution].sum())
        if value < self._best.value:
            self._found.append(Answer(solution, value))

    def should_stop(self) -> bool:
        """The plunge is short, and gives a solution and a bound even after the deadline."""
        if not self.plunged:
            return False
        best = self._best
        tried = self.tree.work - self.start >= self.request.effort and best.solution is not None
        return self.deadline.expired or (tried and best.value <= self.request.enough)

    def answer(self, bound: float) -> Answer:
        """Given that no solution is below `bound` without being above the cutoff."""
        best = self._best
        bound = best.value if bound > self.cutoff else rounded_up(bound, self.integral)
        return Answer(best.solution, best.value, min(bound, best.value))
