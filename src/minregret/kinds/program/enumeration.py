"""A tiny program is solved by listing its solutions, which needs no kernel and no solver."""

import math

import numpy as np

from minregret.core.arrays import Floats
from minregret.core.oracle import Answer, Request
from minregret.kinds.program.problem import BinaryProgram
from minregret.search import Search
from minregret.uncertainty.intervals import MIDPOINT

MOST_VARIABLES, INSTANT_VARIABLES = 16, 12
MOST_CELLS = 2**22  # points times rows


def is_tiny(program: BinaryProgram) -> bool:
    rows, size = program.matrix.shape
    return size <= MOST_VARIABLES and rows * 2**size <= MOST_CELLS


def is_instant(program: BinaryProgram) -> bool:
    """Whether solving is quicker than starting a worker. `prove` checks the deadline itself."""
    return is_tiny(program) and program.size <= INSTANT_VARIABLES


class EnumeratingSolver:
    work = 0

    def __init__(self, program: BinaryProgram) -> None:
        bits = np.arange(2**program.size) >> np.arange(program.size)[:, None]
        points = (bits & 1).astype(np.float64)
        activity = (program.matrix @ points).T  # summed exactly as `violation` sums it
        excess = np.maximum(program.row_lower - activity, activity - program.row_upper)
        self.points = points.T[(excess <= program.row_tolerance).all(axis=1)]

    def values(self, costs: Floats) -> Floats:
        """The cost of every solution. Unlike a matrix product, einsum starts no threads."""
        return np.einsum("ij,j->i", self.points, costs)

    def improve(self, request: Request, best: Answer) -> Answer:
        if len(self.points) == 0:
            return Answer(None)
        solution = self.points[self.values(request.costs).argmin()] > 0
        value = float(request.costs[solution].sum())
        return Answer(solution, value, value)


def prove(search: Search[BinaryProgram], solver: EnumeratingSolver) -> None:
    """BLD, with a master that holds each solution's regret against the adversaries so far."""
    problem = search.problem
    width, at_upper = problem.upper - problem.lower, solver.values(problem.upper)
    bounds = np.zeros(len(at_upper))
    adversary = search.solve_scenario(MIDPOINT)
    while not search.closed:
        against = at_upper - problem.lower[adversary].sum() - solver.values(width * adversary)
        np.maximum(bounds, against, out=bounds)
        best = int(bounds.argmin())
        search.prove(float(bounds[best]))
        if not search.closed:
            search.deadline.check()
            adversary = search.evaluate(solver.points[best] > 0).adversary
            bounds[best] = math.inf  # its exact regret is known to the search now
