"""The thesis's multi-commodity model of the shortest path tree."""

from dataclasses import dataclass

import cvxpy as cp
import numpy as np
from scipy import sparse

from minregret.core.arrays import Indices, Mask
from minregret.kinds.tree.problem import ShortestPathTree
from minregret.solvers.blocks import selection
from minregret.solvers.compilation import compile_problem
from minregret.solvers.model import LinearModel


@dataclass(frozen=True, eq=False)
class Scope:
    """The variables and rows that the model has. All that is left out is zero or redundant."""

    arcs: Indices  # with a variable x
    flow_targets: Indices  # the target k of each flow variable x^k
    flow_arcs: Indices  # and its arc (i, j)
    distance_arcs: Mask  # with a row (5.19)
    binary_flows: bool  # (5.21), which follows from (5.20)


def multi_commodity(problem: ShortestPathTree, scope: Scope) -> tuple[LinearModel, Indices]:
    """(5.15)-(5.23), and the columns of x. Those of z are the ones with a negative cost."""
    lower, upper = problem.lower, problem.upper
    chosen = cp.Variable(len(scope.arcs), boolean=True)  # (5.20)
    flow = cp.Variable(len(scope.flow_arcs), boolean=scope.binary_flows, bounds=[0, 1])  # (5.21)
    z = cp.Variable(problem.order, nonneg=True)  # (5.23)
    x = selection(scope.arcs, problem.size).T @ chosen
    conservation, supply = _conservation(problem, scope)
    rows = np.flatnonzero(scope.distance_arcs)
    width = sparse.diags_array((upper - lower)[rows]) @ selection(rows, problem.size)
    constraints = [
        conservation @ flow == supply,  # (5.16)
        flow <= selection(scope.flow_arcs, problem.size) @ x,  # (5.17)
        cp.sum(chosen) == problem.order - 1,  # (5.18)
        problem.rise(rows) @ z <= lower[rows] + width @ x,  # (5.19)
        z[problem.root] == 0,  # (5.22)
    ]
    objective = cp.Minimize(upper[scope.flow_arcs] @ flow - cp.sum(z))  # (5.15)
    compiled = compile_problem(cp.Problem(objective, constraints))
    return compiled.model, compiled.columns(chosen)


def _conservation(problem: ShortestPathTree, scope: Scope) -> tuple[sparse.csr_array, np.ndarray]:
    """One row for each target and node: what leaves the node, less what enters."""
    order, targets = problem.order, problem.targets
    keys = [
        scope.flow_targets * order + problem.tails[scope.flow_arcs],
        scope.flow_targets * order + problem.heads[scope.flow_arcs],
        targets * order + problem.root,
        targets * order + targets,
    ]
    used, row = np.unique(np.concatenate(keys), return_inverse=True)
    leaving, entering, sources, sinks = np.split(row, np.cumsum([len(k) for k in keys[:-1]]))
    supply = np.zeros(len(used))
    supply[sources], supply[sinks] = 1, -1
    return (selection(leaving, len(used)) - selection(entering, len(used))).T, supply
