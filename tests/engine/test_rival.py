"""The rows (4.1) that the kernel finds by itself are those of feasible adversaries."""

import numpy as np
import pytest
from enumeration import COSTS, all_regrets, draw_intervals, feasible_points
from scipy import sparse

from minregret import BinaryProgram
from minregret.core.limits import Cores, Deadline
from minregret.core.scaling import normalise
from minregret.engine import deepening
from minregret.kinds.program.master.tree import MasterTree
from minregret.kinds.program.scenario.compiled_solver import scenario_tree
from minregret.kinds.program.structure import detect
from minregret.uncertainty.intervals import stated

SIZE = 10
NONE = np.zeros(SIZE, dtype=bool)


def knapsack(seed):
    rng, rows = np.random.default_rng(seed), 1 + seed % 4
    lower, upper = draw_intervals(rng, SIZE, COSTS[seed % len(COSTS)])
    weights = rng.integers(1, 30, (rows, SIZE)) / (10 if seed % 3 else 1)
    half, endless = weights[:, ::2].sum(axis=1), np.full(rows, np.inf)
    problem = BinaryProgram(
        **stated("max" if seed % 2 else "min", lower, upper),
        matrix=sparse.csr_array(weights),
        row_lower=-endless if seed % 2 else half,
        row_upper=half if seed % 2 else endless,
    )
    return normalise(problem)[0]


class Master(MasterTree):
    """It adds no row, so all come from the rival."""

    cutoff = np.inf

    def __init__(self, problem, pool):
        structure = detect(problem)
        super().__init__(structure, ~NONE, Deadline(), problem.integral, pool)
        costs = self.program.lower / self.unit, self.width / self.unit
        self.tree.face(scenario_tree(structure), *costs, most=100, violation=1e-3)
        self.seen = set()

    def integer_point(self, solution):
        self.seen.add(tuple(solution.astype(int)))


def check_rows(master, tree, points):
    """Each is θ - width y·x ≤ lower·y for a feasible y, in the master's unit."""
    count, fixed = tree._state["cut_count"], SIZE + 1 + len(tree._matrix.tolerance)
    rows = np.column_stack([tree._matrix.cuts[:count], tree._box.upper[fixed:][:count]])
    valid = np.column_stack(
        [-points * master.width, np.full(len(points), master.unit), points @ master.program.lower]
    )
    for row in rows:
        assert abs(valid / master.unit - row).max(axis=1).min() < 1e-12


@pytest.mark.parametrize(("threads", "pool"), [(1, 200), (1, 3), (2, 200)])
@pytest.mark.parametrize("seed", range(len(COSTS)))
def test_they_keep_every_solution_up_to_the_target(seed, threads, pool, monkeypatch):
    monkeypatch.setattr(deepening, "WORK_BETWEEN_OFFERS", 1)
    monkeypatch.setattr(deepening, "START_COSTS", 0)
    problem = knapsack(seed)
    master, regrets = Master(problem, pool), all_regrets(problem)
    master.cores, target = Cores(threads), sorted(regrets.values())[8] + 1e-3
    assert master.run_pass(NONE, NONE, target, cut_depth=-1)
    assert master.seen >= {x for x, regret in regrets.items() if regret <= target}
    assert master.tree.rival_cuts > 0
    for tree in (master.tree, *master.tree._spares):
        check_rows(master, tree, feasible_points(problem))


def test_a_twin_has_a_rival_of_its_own_that_finds_the_same_rows():
    problem = knapsack(0)
    master = Master(problem, pool=200)
    twin = master.twin()
    assert not np.shares_memory(twin.tree._rival.flips.best, master.tree._rival.flips.best)
    assert not np.shares_memory(twin.tree._rival.stack.cells, master.tree._rival.stack.cells)
    for each in (master, twin):
        assert each.explore(NONE, NONE, min(all_regrets(problem).values()))
    assert twin.tree.rival_cuts == master.tree.rival_cuts > 0
    check_rows(master, twin.tree, feasible_points(problem))
