"""Small problems of every kind under every uncertainty, and their scores by brute force."""

import itertools
from dataclasses import dataclass

import numpy as np
from enumeration import random_program, tree_loads
from scipy.optimize import linprog

import minregret

KINDS = ["program", "mixed", "amounts", "selection", "assignment", "path", "spanning-tree", "tree"]
UNCERTAINTIES = ["intervals", "scenarios", "budget", "drivers", "budgeted drivers"]
CRITERIA = ["regret", "relative-regret", "minmax"]
ARCS = [(0, 1), (0, 2), (1, 2), (2, 1), (1, 3), (2, 3), (0, 3)]


@dataclass
class Case:
    """`usages` has a row for each solution, and `corners` the costs of each extreme scenario."""

    problem: object
    usages: np.ndarray
    corners: np.ndarray

    def scores(self, criterion):
        """Each solution's, as a cost. None where the relative regret is not defined."""
        values = self.usages @ self.corners.T
        optima = values.min(axis=0)
        if criterion == "minmax":
            return values.max(axis=1)
        if criterion == "regret":
            return (values - optima).max(axis=1)
        if optima.min() <= 1e-9 and highest_optimum(values) >= -1e-9:
            return None
        ratios = ((values - optima) / abs(optima)).max(axis=1)
        if optima.max() < 0:  # a plan with a loss may have its worst case at no corner
            ratios = [
                r if r <= 1 else 1 + worst_loss(values, own)
                for r, own in zip(ratios, values, strict=True)
            ]
        return np.array(ratios)

    def score_of(self, result, criterion):
        chosen = self.problem.vector(result.solution)
        others = [result.values[name] for name in sorted(result.values)]
        usage = self.problem.usage(chosen, np.array(others, dtype=float))
        return self.scores(criterion)[abs(self.usages - usage).max(axis=1).argmin()]


def highest_optimum(values):
    """Over all mixtures of the corners."""
    rows, count = np.column_stack([-values, np.ones(len(values))]), values.shape[1]
    ends = [(0, None)] * count + [(None, None)]
    return -linprog([0] * count + [-1], rows, 0 * rows[:, 0], [[1] * count + [0]], [1], ends).fun


def worst_loss(values, own):
    """The greatest loss over mixtures of the corners, each scaled so that no profit is above 1."""
    return -linprog(-own, -values, np.ones(len(values))).fun


def stated(uncertainty, size, rng, least):
    """The keyword arguments, and the amounts in each corner."""
    if uncertainty == "scenarios":
        table = rng.integers(least, 20, (size, 3))
        return {"scenarios": table}, table.T
    count = 3 if "drivers" in uncertainty else size
    lower = rng.integers(max(least, 0) if "drivers" in uncertainty else least, 9, count)
    upper = lower + rng.integers(0, 9, count) * (np.arange(count) < 6)
    arguments = {"lower": lower, "upper": upper}
    corners = np.unique(list(itertools.product(*zip(lower, upper, strict=True))), axis=0)
    if "budget" in uncertainty:
        nominal, budget = rng.integers(lower, upper + 1), rng.choice([1, 1.5, 2])
        arguments |= {"nominal": nominal, "budget": budget}
        shares = np.array(list(itertools.product([0, 0.5, 1], repeat=min(count, 6))))
        shares = np.pad(shares[shares.sum(axis=1) <= budget], [(0, 0), (0, max(count - 6, 0))])
        corners = np.unique(
            (nominal + shares[:, None] * (corners - nominal)).reshape(-1, count), axis=0
        )
    if "drivers" not in uncertainty:
        return arguments, corners
    effects, costs = rng.integers(-1, 3, (size, 3)), rng.integers(0, 9, size) + 50 * (least > 0)
    return arguments | {"drivers": effects, "costs": costs}, costs + corners @ effects.T


def case_of(kind, uncertainty, seed):
    rng = np.random.default_rng([seed, KINDS.index(kind), UNCERTAINTIES.index(uncertainty)])
    is_graph = kind in KINDS[-3:]
    size = {"program": 8, "mixed": 5, "amounts": 4, "assignment": 9}.get(kind, 7)
    sense = "min" if is_graph or seed % 2 else "max"
    arguments, corners = stated(uncertainty, size, rng, 1 if is_graph or seed % 4 < 2 else -5)
    problem, usages, certain = (_graph if is_graph else _model)(kind, size, arguments, sense, rng)
    corners = np.hstack([corners, np.tile(certain, (len(corners), 1))])
    case = Case(problem, usages.astype(float), corners * (1 if sense == "min" else -1))
    return Named(*vars(case).values()) if uncertainty == "scenarios" else case


class Named(Case):
    """No mixture of its scenarios occurs."""

    def scores(self, criterion):
        values = self.usages @ self.corners.T
        optima = values.min(axis=0)
        if criterion != "relative-regret":
            return super().scores(criterion)
        return (
            None
            if optima.min() <= 0 <= optima.max()
            else ((values - optima) / abs(optima)).max(axis=1)
        )


def _model(kind, size, arguments, sense, rng):
    points = np.array(list(itertools.product((0, 1), repeat=size)))
    if kind == "selection":
        return (
            minregret.selection(count=3, sense=sense, **arguments),
            points[points.sum(1) == 3],
            [],
        )
    if kind == "assignment":
        own = (
            ("drivers", "costs")
            if "drivers" in arguments
            else ("lower", "upper", "nominal", "scenarios")
        )
        arguments |= {n: a.reshape(3, 3, *a.shape[1:]) for n, a in arguments.items() if n in own}
        usages = np.eye(3)[list(itertools.permutations(range(3)))].reshape(-1, 9)
        return minregret.assignment(sense=sense, **arguments), usages, []
    if kind == "program":
        rows = random_program(int(rng.integers(54)), size).model
        matrix, sides, most, certain = (
            rows.matrix.toarray(),
            (rows.row_lower, rows.row_upper),
            1,
            [],
        )
    else:  # the last two variables are general integers. Only amounts have uncertain costs on them
        certain = [3, -2] * (kind == "mixed")
        most = np.r_[[1] * (size + len(certain) - 2), 2, 3]
        points = np.array(list(itertools.product(*map(range, most + 1))))
        matrix = rng.integers(1, 6, (2, len(most)))
        sides = [7, -np.inf], [np.inf, matrix[1] @ most // 2 + 3]
        arguments = _with_certain(arguments, certain)
    sums = points @ matrix.T
    usages = points[
        ((sums >= np.array(sides[0]) - 1e-9) & (sums <= np.array(sides[1]) + 1e-9)).all(axis=1)
    ]
    limits = {"row_lower": sides[0], "row_upper": sides[1], "bounds": (0, most), "sense": sense}
    return minregret.from_arrays(matrix, **limits, **arguments), usages, certain


def _with_certain(arguments, certain):
    if "drivers" in arguments:
        further = {"costs": certain, "drivers": np.zeros((len(certain), 3))}
    else:
        further = dict.fromkeys(("lower", "upper", "nominal"), certain)
        further["scenarios"] = np.tile(np.reshape(certain, (-1, 1)), 3)
    return {n: np.concatenate([a, further[n]]) if n in further else a for n, a in arguments.items()}


def _graph(kind, size, arguments, sense, rng):
    def columns(table):
        return {
            f"c{k}": dict(zip(ARCS, column.tolist(), strict=True))
            for k, column in enumerate(table.T)
        }

    ends = [n for n in ("lower", "upper", "nominal") if n in arguments]
    rows = [
        dict(zip(ends, row, strict=True)) for row in zip(*map(arguments.get, ends), strict=True)
    ]
    options = {
        "problem": kind,
        "root": 0,
        "target": 3 if kind == "path" else None,
        "budget": arguments.get("budget"),
    }
    if "scenarios" in arguments:
        problem = minregret.from_arcs(scenarios=columns(arguments["scenarios"]), **options)
    elif "drivers" in arguments:
        arcs = [(*arc, cost) for arc, cost in zip(ARCS, arguments["costs"], strict=True)]
        tables = {
            "drivers": columns(arguments["drivers"]),
            "intervals": {f"c{k}": row for k, row in enumerate(rows)},
        }
        problem = minregret.from_arcs(arcs, **tables, **options)
    else:
        problem = minregret.from_arcs(
            [(*arc, row) for arc, row in zip(ARCS, rows, strict=True)], **options
        )
    if kind == "tree":
        return problem, tree_loads(problem)[0], []
    points = np.array(list(itertools.product((False, True), repeat=size)))
    return problem, points[[not problem.violation(point) for point in points]], []
