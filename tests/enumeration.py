"""Small seeded problems, and their regrets by brute force. No solver or oracle is used here."""

import itertools

import numpy as np
from scipy import sparse

from minregret import BinaryProgram, ShortestPathTree
from minregret.uncertainty.intervals import Intervals, stated

COSTS = ["plain", "ties", "zeros", "certain", "negative", "decimal", "real", "tiny", "large"]
SHAPES = ["covering", "symmetric", "knapsack", "multi-knapsack", "assignment", "general"]


def draw_intervals(rng, size, style):
    top = 3 if style == "ties" else 20
    lower = rng.integers(0, top, size).astype(float)
    width = rng.integers(0, top, size).astype(float)
    if style == "zeros":
        lower *= rng.random(size) < 0.5
        width *= rng.random(size) < 0.7
    if style == "certain":
        width *= rng.random(size) < 0.4
    if style == "negative":
        lower -= 12
    if style in ("real", "tiny"):
        lower, width = lower * rng.random(size), width * rng.random(size)
    if style == "large":
        lower, width = (v * 10**6 + rng.integers(0, 3, size) for v in (lower, width))
    unit = {"decimal": 100, "real": 20, "tiny": 1e9}.get(style, 1)
    return lower / unit, (lower + width) / unit


def random_program(seed, size=10):
    """Every shape meets every style of costs within 54 consecutive seeds."""
    rng = np.random.default_rng(seed)
    shape, style = SHAPES[seed % len(SHAPES)], COSTS[seed // len(SHAPES) % len(COSTS)]
    size -= size % 6 if shape == "assignment" and size > 11 else size % 2
    lower, upper = draw_intervals(rng, size, style)
    sense = "max" if "knapsack" in shape or (shape == "general" and rng.random() < 0.5) else "min"
    if shape in ("covering", "symmetric"):
        matrix = rng.random((size - 2, size)) < 0.3
        matrix[np.arange(size - 2), rng.integers(size // 2, size=size - 2)] = True
        if shape == "symmetric":
            half = size // 2
            matrix = np.tile(matrix[:, :half], 2)
            lower, upper = np.tile(lower[:half], 2), np.tile(upper[:half], 2)
        row_lower, row_upper = np.ones(size - 2), np.full(size - 2, np.inf)
    elif "knapsack" in shape:
        matrix = rng.integers(0, 30, (1 if shape == "knapsack" else 3, size))
        row_lower, row_upper = np.full(len(matrix), -np.inf), matrix.sum(axis=1) // 2
    elif shape == "assignment":
        agents = 2 if size <= 11 else 3
        jobs = size // agents
        uses = np.kron(np.eye(agents), np.ones(jobs)) * rng.integers(1, 10, size)
        matrix = np.vstack([np.tile(np.eye(jobs), agents), uses])
        planted = np.eye(agents)[rng.integers(agents, size=jobs)].T.ravel()
        row_lower = np.append(np.ones(jobs), np.full(agents, -np.inf))
        row_upper = np.append(np.ones(jobs), uses @ planted + 6)
    else:
        matrix = rng.integers(-4, 5, (4, size)) / np.array([[2], [1], [10], [1]])
        activity = matrix @ (rng.random(size) < 0.5)
        row_lower = activity - np.array([0, 3, np.inf, 2])
        row_upper = activity + np.array([0, np.inf, 0.3, 4])
    return BinaryProgram(
        **stated(sense, lower, upper),
        matrix=sparse.csr_array(matrix.astype(float)),
        row_lower=row_lower,
        row_upper=row_upper,
    )


def feasible_points(problem):
    points = (np.arange(2**problem.size)[:, None] >> np.arange(problem.size)) & 1
    activity = points @ problem.matrix.toarray().T
    inside = (activity >= problem.row_lower - 1e-9) & (activity <= problem.row_upper + 1e-9)
    return points[inside.all(axis=1)]


def program_regrets(problem):
    """The regret of every feasible point, from the intervals in the user's own sense."""
    points = feasible_points(problem)
    lower, upper = problem.lower, problem.upper
    regrets = {}
    for x in points:
        if problem.sense == "max":
            profits = np.where(x, lower, upper)
            regrets[tuple(x)] = (points @ profits).max() - x @ profits
        else:
            costs = np.where(x, upper, lower)
            regrets[tuple(x)] = x @ costs - (points @ costs).min()
    return regrets


def tree_of(arcs, objective="induced"):
    """From rows (tail, head, lower, upper). The first tail is the root."""
    nodes = tuple(dict.fromkeys(node for arc in arcs for node in arc[:2]))
    tails, heads, lower, upper = zip(*arcs, strict=True)
    return ShortestPathTree(
        uncertainty=Intervals(lower, upper),
        nodes=nodes,
        tails=[nodes.index(node) for node in tails],
        heads=[nodes.index(node) for node in heads],
        objective=objective,
    )


def random_tree(seed, order=6, objective="induced", density=0.45):
    """With cycles, arcs into the root, and on some seeds a cycle of zero cost."""
    rng = np.random.default_rng(seed)
    present = rng.random((order, order)) < density
    present[[rng.integers(node) for node in range(1, order)], np.arange(1, order)] = True
    present[order - 1, order - 2] = present[order - 2, order - 1] = True
    np.fill_diagonal(present, False)
    tails, heads = np.nonzero(present)
    styles = [style for style in COSTS if style != "negative"]
    lower, upper = draw_intervals(rng, len(tails), styles[seed % len(styles)])
    if seed % 3 == 0:
        cycle = np.minimum(tails, heads) >= order - 2
        lower[cycle] = upper[cycle] = 0
    names = tuple(map(str, range(order)))
    return ShortestPathTree(
        uncertainty=Intervals(lower, upper),
        nodes=names,
        tails=tails,
        heads=heads,
        objective=objective,
    )


def tree_loads(problem):
    """For every spanning tree, the demand of the paths that use each arc, and its arcs."""
    others = [node for node in range(problem.order) if node != problem.root]
    loads, trees = [], []
    for arcs in itertools.product(*(np.flatnonzero(problem.heads == node) for node in others)):
        entering, load = dict(zip(others, arcs, strict=True)), np.zeros(problem.size)
        for node in others:
            demand = 1 if problem.demand is None else problem.demand[node]
            for _ in others:
                if node != problem.root:
                    load[entering[node]] += demand
                    node = problem.tails[entering[node]]
            if node != problem.root:
                break
        else:
            loads.append(load)
            trees.append(np.isin(np.arange(problem.size), arcs).astype(int))
    return np.array(loads), np.array(trees)


def tree_regrets(problem):
    (loads, trees), regrets = tree_loads(problem), {}
    for load, tree in zip(loads, trees, strict=True):
        surplus = load - loads
        raised = surplus > 0 if problem.objective == "worst-case" else load > 0
        costs = np.where(raised, problem.upper, problem.lower)
        regrets[tuple(tree)] = (surplus * costs).sum(axis=1).max()
    return regrets


def all_regrets(problem):
    return program_regrets(problem) if problem.kind == "program" else tree_regrets(problem)


def tolerance(problem):
    return 0 if problem.integral else 1e-7 * np.abs(problem.upper).max()


def check_result(problem, regrets, result, *, optimal):
    """The regret is that of the solution, the bound is valid, and `optimal` is true."""
    best, slack = min(regrets.values()), tolerance(problem)
    assert result.regret_exact
    assert abs(result.regret - regrets[tuple(result.x.ravel())]) <= slack
    assert 0 <= result.lower_bound <= best + slack
    assert result.status in (("optimal",) if optimal else ("optimal", "feasible"))
    if result.status == "optimal":
        assert abs(result.regret - best) <= slack
        assert result.lower_bound == result.regret
    if problem.integral:
        assert type(result.regret) is type(result.lower_bound) is int


def optima(problem, points):
    """For each of a minimisation's solutions, the optimum in that solution's worst scenario."""
    return (np.where(points, problem.upper, problem.lower) @ points.T).min(axis=1)
