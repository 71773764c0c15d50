"""The deterministic problem in the compiled branch-and-bound search."""

import math

import numpy as np

from minregret.core.arrays import Floats, Mask
from minregret.core.limits import Deadline
from minregret.core.oracle import Answer, Request
from minregret.core.problem import is_integral
from minregret.core.scaling import just_below, resolution
from minregret.engine.branch_and_bound import BranchAndBound, Root
from minregret.engine.deepening import Deepening
from minregret.engine.kernels.flips import MOST_ROWS
from minregret.kinds.program.scenario.covering import Core, cheap_cover
from minregret.kinds.program.structure import Pattern, Structure, dominated_columns
from minregret.solvers.model import LinearModel

PLUNGE_WORK, FIRST_SOLUTION_WORK = 300_000, 30_000_000
CORE = 60
LISTED = 700_000  # a node of a knapsack with fewer points lists them
COVER_CUTS = 500
# After a covering problem's relaxation, up to GUESSES requests try a local search alone.
# That search gets GUESS_SHARE of the relaxation's work, and CORE_SIZE times as many columns as the
# relaxation used.
GUESSES, GUESS_SHARE, CORE_SIZE = 20, 0.4, 2
HEURISTIC_SHARE = 0.15  # of the work of a pass


def scenario_tree(structure: Structure, columns: Mask | None = None) -> BranchAndBound:
    """The tree that searches one scenario.

    Only a search that writes a proof gives `columns`. Its nodes do not list their points, since a
    proof has no step for that.
    """
    model = structure.model if columns is None else structure.model.on(columns)
    tree = new_tree(structure, model, COVER_CUTS if len(structure.cover_rows) else 0)
    if columns is None and lists_points(structure):
        tree.list_points(LISTED, structure.dense_rows)
    return tree


def new_tree(structure: Structure, model: LinearModel, cuts: int) -> BranchAndBound:
    """A tree, tuned to the structure, for a model that has the structure's rows."""
    tree = BranchAndBound(
        model, structure.tolerance, structure.cover_rows, cuts, structure.counting
    )
    if structure.pattern is Pattern.GENERAL:
        tree.propagate()
    if structure.pattern in (Pattern.ASSIGNMENT, Pattern.GENERAL):
        tree.keep_root()  # covers have other columns in each scenario, and knapsacks a cheap root
    return tree


def first_gap(search: Deepening, costs: Floats, root: Root, is_by_core: bool = True) -> float:
    """The expected distance from the root's bound to the optimum, which sizes the first pass."""
    gap = min(search.cutoff - root.bound, np.abs(costs).mean() / 2 or 1.0)
    return min(gap, _core_gap(root)) if is_by_core else gap


def lists_points(structure: Structure) -> bool:
    return 0 < len(structure.dense_rows) <= MOST_ROWS


class CompiledSolver:
    def __init__(self, structure: Structure) -> None:
        self._covering = structure.program.matrix if structure.pattern is Pattern.COVERING else None
        self._structure, self._tree = structure, scenario_tree(structure)
        self._core: Core | None = None
        self._guesses = self._root_work = 0

    @property
    def work(self) -> int:
        return self._tree.work

    def improve(self, request: Request, best: Answer) -> Answer:
        if (guess := self._guess(request, best)) is not None:
            return guess
        costs, tree = request.costs, self._tree
        search = _ScenarioSearch(self._structure, tree, request, best)
        zero = one = np.zeros(len(costs), dtype=bool)
        if self._covering is not None:
            zero = dominated_columns(self._covering, costs, costs)
        ended, root = search.explore(zero, one, math.inf, PLUNGE_WORK), tree.root
        if ended:
            return search.answer(math.inf)
        if self._covering is not None:
            self._widen_core(root, tree.work - search.start)
        if search.cutoff == math.inf and self._covering is None:
            search.explore(zero, one, math.inf, FIRST_SOLUTION_WORK)
        search.plunged = True
        proven = max(root.bound, search.least)
        if self._covering is not None:
            self._look_around(search, root, proven, tree.work - search.start)
        gap = first_gap(search, costs, root, is_by_core=self._covering is None)
        for bound, work in search.passes(root, gap, ceiling=search.most + 1):
            proven = max(proven, bound)
            if proven < search.cutoff:
                self._look_around(search, root, proven, HEURISTIC_SHARE * work)
        return search.answer(proven)

    def _guess(self, request: Request, best: Answer) -> Answer | None:
        """Try a local search, on the columns that were cheap before, for a good enough cover."""
        if self._core is None or self._guesses == 0 or request.enough == -math.inf:
            return None
        if request.effort > self._root_work:  # the relaxation is affordable
            return None
        self._guesses -= 1
        costs, work = request.costs, GUESS_SHARE * self._root_work
        self._tree.charge(int(work))
        cover = self._core.cover(costs, best.value, work)
        if cover is not None and costs[cover].sum() < best.value:
            best = Answer(cover, float(costs[cover].sum()))
        if best.solution is None or best.value > request.enough:
            return None
        return request.unsearched(best)

    def _widen_core(self, root: Root, work: int) -> None:
        assert self._covering is not None
        prices = np.sort(root.reduced[np.isfinite(root.reduced)])
        count = int(CORE_SIZE * (prices < 1e-2).sum())
        columns = root.reduced <= (prices[min(count, len(prices) - 1)] if len(prices) else 0)
        if self._core is not None:
            columns |= self._core.columns
        self._core = Core(self._covering, columns)
        self._guesses, self._root_work = GUESSES, work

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
    def __init__(
        self, structure: Structure, tree: BranchAndBound, request: Request, best: Answer
    ) -> None:
        model, size = structure.model, len(request.costs)
        costs = np.append(request.costs, model.cost[size:])
        super().__init__(tree, request.deadline, is_integral(costs) and not costs[size:].any())
        tree.set_costs(costs, resolution(self.integral))
        self.least, self.most = np.sort([costs * model.lower, costs * model.upper], 0).sum(axis=1)
        self._structure = structure
        self.request, self.start, self.plunged = request, tree.work, False
        self.cores = request.cores or self.cores
        self.is_bold = math.isfinite(request.enough)  # a candidate has withstood shorter searches
        self._found = [best]  # the threads share it, and only add to it

    @property
    def _best(self) -> Answer:
        return min(self._found, key=lambda answer: answer.value)

    @property
    def cutoff(self) -> float:
        return just_below(self._best.value, self.integral)

    def integer_point(self, solution: Mask) -> None:
        certain = self._structure.completion(solution, Deadline()).cost
        value = float(self.request.costs[solution].sum()) + certain
        if value < self._best.value:
            self._found.append(Answer(solution, value, certain=certain))

    def should_stop(self) -> bool:
        """Never stop the first short dive, which gives a solution and a bound even when late."""
        if not self.plunged:
            return False
        best, request, work = self._best, self.request, self.tree.work - self.start
        is_enough = best.solution is not None and best.value <= request.enough
        is_done = work >= request.most_work or (is_enough and work >= request.effort)
        return self.deadline.expired or is_done

    def answer(self, bound: float) -> Answer:
        """The best answer, given that every solution up to the cutoff costs at least `bound`."""
        return self._best.bounded(bound, self.integral)
