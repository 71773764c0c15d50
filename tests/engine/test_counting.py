"""Branches on the number of ones partition the points, on one thread and on two."""

import math

import numpy as np
import pytest
from enumeration import feasible_points
from scipy import sparse

from minregret import BinaryProgram
from minregret.core.limits import Cores, Deadline
from minregret.engine import branch_and_bound, deepening
from minregret.engine.branch_and_bound import BranchAndBound, Event
from minregret.engine.deepening import Deepening
from minregret.uncertainty.intervals import stated


def knapsack(weights, profits, limits, sense="max"):
    endless = np.full(len(limits), np.inf)
    return BinaryProgram(
        uncertainty=stated(sense, profits, profits)["uncertainty"],
        matrix=sparse.csr_array(np.array(weights, dtype=float)),
        row_lower=-endless if sense == "max" else limits,
        row_upper=limits if sense == "max" else endless,
    )


def random_knapsack(seed):
    rng = np.random.default_rng(seed)
    weights = rng.integers(0, 30, (1 + seed % 3, 9))
    sense = "max" if seed % 2 else "min"
    return knapsack(weights, rng.integers(1, 30, 9), weights.sum(axis=1) // 2, sense)


def counting_tree(problem):
    tree = BranchAndBound(problem.model, problem.row_tolerance, np.zeros(0, np.int64), 0, True)
    tree.set_costs(problem.lower, resolution=1)
    return tree


class Collector(Deepening):
    cutoff = math.inf

    def integer_point(self, solution):
        self.seen.add(tuple(solution.astype(int)))


@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize("seed", range(6))
def test_every_point_up_to_the_target_is_seen(seed, threads, monkeypatch):
    monkeypatch.setattr(deepening, "WORK_BETWEEN_OFFERS", 1)
    monkeypatch.setattr(deepening, "START_COSTS", 0)
    problem = random_knapsack(seed)
    points, none = feasible_points(problem), np.zeros(problem.size, dtype=bool)
    search = Collector(counting_tree(problem), Deadline(), integral=True)
    search.cores = Cores(threads)
    for target in (np.quantile(points @ problem.lower, 0.2) + 0.25, math.inf):
        search.seen = set()
        assert search.run_pass(none, none, target, cut_depth=-1)
        assert search.seen >= set(map(tuple, points[points @ problem.lower <= target]))
    assert len(search.seen) == len(points)


@pytest.mark.parametrize("seed", range(6))
def test_the_nodes_that_are_given_away_hold_every_point(seed):
    problem = random_knapsack(seed)
    tree, none = counting_tree(problem), np.zeros(problem.size, dtype=bool)
    nodes, seen = [branch_and_bound.Node(none, none)], set()
    for node in nodes:  # which grows
        tree.start(math.inf, node.zero, node.one, depth=node.depth, counts=node.counts)
        while (event := tree.advance(1)) is not Event.FINISHED:
            if event is Event.INTEGER_POINT:
                least, most = node.counts or (0, problem.size)
                assert least <= tree.solution.sum() <= most
                seen.add(tuple(tree.solution.astype(int)))
            if tree.has_open_node:
                nodes.append(tree.give_away())
    assert seen == set(map(tuple, feasible_points(problem)))
    least, most = np.array([node.counts for node in nodes[1:]]).T
    assert least.max() > 0 and most.min() < problem.size


def test_the_stack_holds_a_path_that_raises_the_count_after_each_item(monkeypatch):
    """Such a path has more levels than there are variables. Here it runs on a larger stack."""
    small = [1, 5, 4, 4, 26, 17, 6, 3, 1, 2, 2, 3, 3, 4, 2, 1, 1, 1, 3]
    gains = [2, 38, 2, 30, 53, 158, 38, 1, 1, 1, 7, 21, 14, 15, 6, 1, 1, 5, 1]
    weights, profits = [250, 434, 267, 76, 1062, *small], [2500, 4340, 2670, 760, 308, *gains]
    problem, new_stack = knapsack([weights], profits, [607]), branch_and_bound.new_stack
    usual = len(counting_tree(problem)._stack.levels)
    monkeypatch.setattr(
        branch_and_bound, "new_stack", lambda size, *rest: new_stack(3 * size, *rest)
    )
    tree, none = counting_tree(problem), np.zeros(problem.size, dtype=bool)
    tree.start(math.inf, none, none)
    while tree.work < 500_000 and (event := tree.advance(100_000)) is not Event.FINISHED:
        if event is Event.INTEGER_POINT:
            tree.lower_cutoff(problem.lower[tree.solution].sum() - 0.5)
    deepest = np.flatnonzero(tree._stack.levels["stride"]).max()
    assert problem.size + 2 < deepest < usual
