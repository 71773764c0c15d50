"""The thesis's master problems in the compiled search, for the setting `master`.

Each is the model that SCIP would get, and has the same optimum. Only the solver differs.
"""

import math
from abc import abstractmethod
from collections.abc import Callable

import numpy as np

from minregret.core.arrays import Floats, Mask
from minregret.core.limits import Deadline, TimeUp
from minregret.core.rows import Row
from minregret.core.scaling import just_below
from minregret.engine.branch_and_bound import BranchAndBound
from minregret.kinds.program.master.tree import CALL_WORK, MasterTree
from minregret.kinds.program.scenario.kernels import load_kernels  # noqa: F401 (see settings.MASTER)
from minregret.kinds.program.structure import Structure
from minregret.solvers.highs import Lp
from minregret.solvers.model import Ending, Outcome, Separator

CUT_DEPTH = 7
LEAST_VIOLATION = 0.002  # of a fractional point, as a share of the incumbent's value
DIVE_WORK = 3_000_000
FREE_SEPARATION_WORK, SEPARATION_SHARE = 2_000_000_000, 1.0  # the share is of the search's own work
# How far a relaxed adversary may miss a row, as a share of the row's largest coefficient.
FEASIBLE = 1e-9


class _Minimisation(MasterTree):
    """Keeps the best point under an objective that it can compute for any x."""

    cut_depth = -1

    def __init__(self, structure: Structure, columns: Mask, integral: bool) -> None:
        super().__init__(structure, columns, Deadline(), integral)
        self.best: Mask | None = None
        self.value, self.floor = math.inf, -math.inf

    @property
    def cutoff(self) -> float:
        return just_below(self.value, self.integral)

    @abstractmethod
    def visit(self, solution: Mask) -> None:
        """Take the solution if it is the best so far."""

    def integer_point(self, solution: Mask) -> None:
        self.visit(self.expanded(solution))

    def search(self, deadline: Deadline, on_bound: Callable[[float], object]) -> bool:
        """Search, and return whether all points up to the cutoff were ruled out.

        `floor` holds the lower bound that was proven on the way.
        """
        self.deadline, none = deadline, np.zeros(self.columns.sum(), dtype=bool)
        if self.floor > self.cutoff:
            return True
        if self.explore(none, none, math.inf, DIVE_WORK, min(self.cut_depth, 0)):
            return True
        if self.cutoff == math.inf and self._find_any(none):
            return True
        root = self.tree.root
        self.floor = max(self.floor, root.bound)
        gap = self.cutoff - self.floor
        for bound, _ in self.passes(root, gap, math.inf, self.cut_depth, self.floor):
            if bound == math.inf:
                return True
            self.floor = max(self.floor, bound)
            on_bound(self.floor)
        return False

    def _find_any(self, none: Mask) -> bool:
        """Look for any solution, as the passes need a cutoff. True if that completed the search."""
        work = DIVE_WORK
        while self.cutoff == math.inf and not self.should_stop():
            work *= 4
            if self.explore(none, none, math.inf, work):
                return True
        return False

    def outcome(self, ended: bool, values: Floats | None) -> Outcome:
        if not ended:
            return Outcome(Ending.STOPPED, values, min(self.floor, self.value))
        self.floor = self.value
        return Outcome(Ending.INFEASIBLE if values is None else Ending.OPTIMAL, values, self.value)


class RowsMaster(_Minimisation):
    """The master of BLD, EB and BC, with the methods of `Mip` that they call.

    Its columns are x and then θ. A row is (4.1), or else it excludes one point.
    """

    def __init__(self, structure: Structure, columns: Mask) -> None:
        super().__init__(structure, columns, structure.program.integral)
        self._slopes, self._sides = np.zeros((0, len(columns))), np.zeros(0)
        self._excluded: set[bytes] = set()
        self._earlier: list[Mask] = []  # as in SCIP, they start the next solve
        self._on_solution: Callable[[Floats], object] | None = None
        self._separator: Separator | None = None

    @property
    def cutoff(self) -> float:
        return self._separator.cutoff if self._separator else super().cutoff

    def add_row(self, row: Row) -> None:
        dense = np.zeros(len(self.columns) + 1)
        dense[row.columns] = row.coefficients
        if dense[-1] == 0:
            self._excluded.add((dense[:-1] < 0).tobytes())
            return
        self._slopes = np.vstack([self._slopes, -dense[:-1]])
        self._sides = np.append(self._sides, row.upper)
        self.bound_theta(self._slopes[-1], row.upper)

    def solve(
        self, deadline: Deadline, *, on_solution: Callable[[Floats], object] | None = None
    ) -> Outcome:
        self.best, self.value, self._on_solution = None, math.inf, None
        earlier, self._earlier = self._earlier, []
        for solution in earlier:
            self.visit(solution)
        self._earlier, self._on_solution = earlier, on_solution
        ended = self.search(deadline, lambda bound: None)
        return self.outcome(ended, None if self.best is None else self._point(self.best)[0])

    def solve_with_lazy_rows(
        self, deadline: Deadline, separator: Separator, on_bound: Callable[[float], object]
    ) -> Outcome:
        self._separator = separator
        return self.outcome(self.search(deadline, on_bound), None)

    def integer_point(self, solution: Mask) -> None:
        """Visit the point. First add its binding row again, if the kernel's pool has dropped it."""
        full = self.expanded(solution)
        values, row = self._point(full)
        if self.tree.values[-1] * self.unit > values[-1] + 1e-6 * self.unit:
            self.bound_theta(self._slopes[row], self._sides[row])
        self.visit(full)

    def visit(self, solution: Mask) -> None:
        values, _ = self._point(solution)
        value = float(self.program.upper[solution].sum() - values[-1])
        if value > self.cutoff or solution.tobytes() in self._excluded:
            return
        if self._separator:
            self.add_row(self._separator.separate(values))
            return
        self.best, self.value = solution, value
        self._earlier.append(solution)
        if self._on_solution:
            self._on_solution(values)

    def _point(self, solution: Mask) -> tuple[Floats, int]:
        """The vector (x, θ) with the greatest θ that the rows allow, and the row that limits θ."""
        thetas = self._sides + self._slopes[:, solution].sum(axis=1)
        return np.append(solution, thetas.min()), int(thetas.argmin())


class RelaxedMaster(_Minimisation):
    """LPH's model (4.8), with its dual variables projected out.

    For given x their best value is the adversary's linear relaxation. So each solution y of that
    relaxation gives a valid row (4.1), and the optimal ones give them all.
    """

    cut_depth = CUT_DEPTH

    def __init__(self, structure: Structure) -> None:
        super().__init__(structure, structure.useful, integral=False)
        model = self.program.model
        self._relaxation = model.on(self.columns)
        self._lp = Lp(self._relaxation)
        self._leeway = FEASIBLE * abs(model.matrix).max(axis=1).toarray().ravel()
        self._quick_lp = BranchAndBound(
            self._relaxation, self.program.row_tolerance, np.zeros(0, np.int64), 0
        )

    def solve(self, deadline: Deadline) -> Outcome:
        self.deadline = deadline
        try:
            if self._separate(np.full(len(self.columns), 0.5)) is None:
                return Outcome(Ending.INFEASIBLE, None, math.inf)
            ended = self.search(deadline, lambda bound: None)
        except TimeUp:
            ended = False
        return self.outcome(ended, None if self.best is None else self.best.astype(float))

    def visit(self, solution: Mask) -> None:
        theta = self._separate(solution.astype(float))
        assert theta is not None
        if (value := float(self.program.upper[solution].sum()) - theta) < self.value:
            self.best, self.value = solution, value

    def fractional_point(self, values: Floats) -> bool:
        """Try to cut off the point with a row from the adversary's linear relaxation.

        The compiled simplex method solves the relaxation. It is faster than HiGHS, and a valid row
        needs only a feasible y.
        """
        if self._quick_lp.work > FREE_SEPARATION_WORK + SEPARATION_SHARE * self.tree.work:
            return False
        lower, model = self.program.lower, self._relaxation
        costs = lower[self.columns] + self.width[self.columns] * values[:-1]
        y = self._quick_lp.relaxed_optimum(costs)
        self._quick_lp.charge(CALL_WORK)
        scale = abs(self.value) if self.value < math.inf else self.unit
        ceiling = values[-1] * self.unit - LEAST_VIOLATION * max(scale, self.unit)
        if y is None or costs @ (y := y.clip(0, 1)) >= ceiling:
            return False
        activity = model.matrix @ y
        excess = np.maximum(model.row_lower - activity, activity - model.row_upper)
        if not (excess <= self._leeway).all():
            return False
        self._add(self.expanded(y))
        return True

    def _separate(self, x: Floats) -> float | None:
        """Solve the relaxation under x's costs, add its row and return its value, if feasible."""
        self._lp.set_cost((self.program.lower + self.width * x)[self.columns])
        relaxed = self._lp.solve(self.deadline)
        if relaxed.ending is Ending.INFEASIBLE:
            return None
        self._add(self.expanded(relaxed.optimal().values))
        return relaxed.objective

    def _add(self, y: Floats) -> None:
        self.bound_theta(self.width * y, float(self.program.lower @ y))
