"""The thesis's models of a 0-1 program."""

import cvxpy as cp
import numpy as np
from scipy import sparse

from minregret.core.arrays import Floats, Indices, Mask
from minregret.kinds.program.problem import BinaryProgram
from minregret.solvers.compilation import compile_problem
from minregret.solvers.model import LinearModel, size_range
from minregret.solvers.stopwatch import building
from minregret.solvers.trust import LARGEST_WEIGHT
from minregret.solvers.units import unit_for
from minregret.uncertainty.master import MasterModel


@building()
def master(problem: BinaryProgram, adversaries: list[Mask], free: Mask) -> MasterModel:
    """(1.5), (1.7), (1.8), one row (4.1) for each adversary, and (4.9) outside `free`.

    θ is free: (1.9) would be wrong for negative costs.
    """
    lower, upper = problem.lower, problem.upper
    x = cp.Variable(problem.size, boolean=True, bounds=[0, free.astype(float)])
    theta = cp.Variable()
    y = sparse.csr_array(np.array(adversaries, dtype=float))
    rows = [theta <= y @ (lower + cp.multiply(upper - lower, x)), *_feasible(problem, x)]
    compiled = compile_problem(cp.Problem(cp.Minimize(upper @ x - theta), rows))
    return MasterModel(compiled.model, compiled.columns(x), compiled.columns(theta)[0])


@building()
def dual_substitution(problem: BinaryProgram, useful: Mask) -> tuple[LinearModel, Indices]:
    """(4.8) over (1.7)-(1.8) and the dual of the adversary's relaxation; and the columns of x.

    With the rows written as G y ≥ g, the dual of min c·y over 0 ≤ y ≤ 1 is max g·ν - Σ μ subject
    to Gᵀν - μ ≤ c, μ ≥ 0, and ν ≥ 0 on the inequalities. The thesis's (4.5)-(4.7) lack μ.
    Neither x nor y needs the variables outside `useful`.
    """
    lower, upper = problem.lower, problem.upper
    x = cp.Variable(problem.size, boolean=True, bounds=[0, useful.astype(float)])
    mu = cp.Variable(problem.size, nonneg=True)
    dual_value, dual_rows = -cp.sum(mu), -mu
    for matrix, side, equality in _blocks(problem):
        nu = cp.Variable(len(side), nonneg=not equality)
        # A row of large weights gets a larger unit, which leaves the dual's value as it is.
        units = np.array([unit_for(each, LARGEST_WEIGHT) for each in size_range(matrix)[1]])
        matrix, side = sparse.diags_array(1 / units) @ matrix, side / units
        dual_value, dual_rows = dual_value + side @ nu, dual_rows + matrix.T @ nu
    costs = lower + cp.multiply(upper - lower, x)
    rows = [dual_rows[useful] <= costs[useful], *_feasible(problem, x)]
    compiled = compile_problem(cp.Problem(cp.Minimize(upper @ x - dual_value), rows))
    return compiled.model, compiled.columns(x)


def _feasible(problem: BinaryProgram, x: cp.Variable) -> list[cp.Constraint]:
    """(1.7)."""
    return [
        matrix @ x == side if equality else matrix @ x >= side
        for matrix, side, equality in _blocks(problem)
    ]


def _blocks(problem: BinaryProgram) -> list[tuple[sparse.csr_array, Floats, bool]]:
    """The rows as blocks G x = g and G x ≥ g."""
    equal = problem.row_lower == problem.row_upper
    sides = (
        (equal, 1, problem.row_lower, True),
        (~equal & np.isfinite(problem.row_lower), 1, problem.row_lower, False),
        (~equal & np.isfinite(problem.row_upper), -1, problem.row_upper, False),
    )
    return [
        (sign * problem.matrix[np.flatnonzero(rows)], sign * side[rows], equality)
        for rows, sign, side, equality in sides
        if rows.any()
    ]
