"""Small seeded problems beyond programs and trees, and their regrets by brute force."""

import itertools

import networkx as nx
import numpy as np
from enumeration import COSTS, draw_intervals
from scipy import optimize

import minregret
from minregret.kinds.path.problem import ShortestPath
from minregret.kinds.spanning_tree.problem import SpanningTree
from minregret.uncertainty.intervals import Intervals


def _start(seed):
    return np.random.default_rng(seed), COSTS[seed % len(COSTS)], ("min", "max")[seed % 2]


def _network(rng, order, extra, reach):
    """A line through all nodes, and arcs between near ones: some run back, some are parallel."""
    tails = np.append(np.arange(order - 1), rng.integers(order, size=extra))
    steps = np.append(np.ones(order - 1, dtype=int), rng.choice(reach, extra))
    heads = tails + steps
    inside = (heads >= 0) & (heads < order)
    return {"nodes": tuple(map(str, range(order))), "tails": tails[inside], "heads": heads[inside]}


def random_path(seed):
    rng, style, _ = _start(seed)
    back = [-2, -1] * (seed % 4 < 2)
    graph = _network(rng, 10, 20, [*back, 1, 2, 2] + [3, 4] * (seed % 2))
    lower, upper = draw_intervals(rng, len(graph["tails"]), style.replace("negative", "plain"))
    return ShortestPath(uncertainty=Intervals(lower, upper), **graph, root=0, target=9 - seed % 3)


def random_spanning_tree(seed):
    rng, style, _ = _start(seed)
    graph = _network(rng, 7, 10, [-2, -1, 1, 2] + [3, -4] * (seed % 2))
    lower, upper = draw_intervals(rng, len(graph["tails"]), style)
    return SpanningTree(uncertainty=Intervals(lower, upper), **graph)


def random_selection(seed):
    rng, style, sense = _start(seed)
    return minregret.selection(
        *draw_intervals(rng, 10, style), (5, 3, 7, 0, 4, 10, 6)[seed % 7], sense
    )


def random_assignment(seed):
    rng, style, sense = _start(seed)
    shape = [(5, 5), (3, 5), (4, 4), (5, 3), (5, 5)][seed % 5]
    ends = draw_intervals(rng, shape[0] * shape[1], style)
    return minregret.assignment(*(each.reshape(shape) for each in ends), sense)


def random_mixed(seed):
    """Five sites supply two customers, in whole units on every third seed."""
    rng, style, sense = _start(seed)
    lower, upper = draw_intervals(rng, 5, style)
    freight = draw_intervals(rng, 10, style)[0] / 4
    demands, capacities = rng.integers(2, 6, 2), rng.integers(5, 12, 5) / 2
    matrix = np.block(
        [
            [np.zeros((2, 5)), np.tile(np.eye(2), 5)],
            [-np.diag(capacities), np.kron(np.eye(5), np.ones(2))],
        ]
    )
    lower, upper = np.append(lower, freight), np.append(upper, freight)
    return minregret.from_arrays(
        matrix,
        lower=lower if sense == "min" else -upper,
        upper=upper if sense == "min" else -lower,
        row_lower=np.append(demands, np.full(5, -np.inf)),
        row_upper=np.append(demands, np.zeros(5)),
        sense=sense,
        bounds=(0, np.repeat([1, np.inf], [5, 10])),
        integer=np.repeat([True, seed % 3 == 0], [5, 10]),
    )


MAKERS = {
    "path": random_path,
    "spanning_tree": random_spanning_tree,
    "selection": random_selection,
    "assignment": random_assignment,
    "mixed": random_mixed,
}


def _choices(problem):
    """Each solution as the variables that it takes."""
    if problem.kind == "selection":
        return itertools.combinations(range(problem.size), problem.count)
    if problem.kind == "assignment":
        cells = np.arange(problem.size).reshape(problem.shape)
        cells = cells if len(cells) <= len(cells.T) else cells.T
        orders = itertools.permutations(range(len(cells.T)), len(cells))
        return (cells[range(len(cells)), order] for order in orders)
    arcs = list(
        zip(problem.tails.tolist(), problem.heads.tolist(), range(problem.size), strict=True)
    )
    if problem.kind == "path":
        paths = nx.all_simple_edge_paths(
            nx.MultiDiGraph([(*a, {}) for a in arcs]), problem.root, problem.target
        )
        return ([arc[2] for arc in path] for path in paths)
    return (
        [edge[2] for edge in edges]
        for edges in itertools.combinations(arcs, problem.order - 1)
        if _is_forest(edges)
    )


def _is_forest(edges):
    joined = nx.utils.UnionFind()
    for tail, head, _ in edges:
        if joined[tail] == joined[head]:
            return False
        joined.union(tail, head)
    return True


def _completed(problem):
    """The feasible x, and what the other variables cost at least with each, by HiGHS."""
    points, rest, unit = [], [], abs(problem.certain).max() / 1000 or 1
    for x in itertools.product((0, 1), repeat=problem.size):
        used = problem.matrix[:, : problem.size] @ x
        rows = problem.matrix[:, problem.size :], problem.row_lower - used, problem.row_upper - used
        found = optimize.milp(
            problem.certain / unit,
            integrality=problem.integer,
            bounds=(problem.least, problem.most),
            constraints=rows,
            options={"mip_rel_gap": 0},
        )
        if found.status == 0:
            points.append(x)
            rest.append(problem.certain @ found.x.round(7))
    return np.array(points), np.array(rest)


def regrets_of(problem):
    """The regret of every solution, from the intervals in the user's own sense."""
    if problem.kind == "mixed":
        points, rest = _completed(problem)
    else:
        points = np.array([np.isin(range(problem.size), x) for x in _choices(problem)], dtype=int)
        rest = np.zeros(len(points))
    lower, upper = problem.lower, problem.upper
    if problem.sense == "max":
        values = np.where(points, lower, upper) @ points.T - rest
        regrets = values.max(axis=1) - values.diagonal()
    else:
        values = np.where(points, upper, lower) @ points.T + rest
        regrets = values.diagonal() - values.min(axis=1)
    return dict(zip(map(tuple, points), regrets, strict=True))
