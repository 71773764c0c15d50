"""The first steps at a node: its lower bound, and the variables that the bound fixes."""

import math
from typing import Any

from minregret.engine.kernels.branching import is_fractional, learn, reach
from minregret.engine.kernels.compiling import inlined, kernel
from minregret.engine.kernels.journal import FIX, LEAF, rounded_bound, write_sum
from minregret.engine.kernels.propagation import fix, propagate
from minregret.engine.kernels.relaxation import read_solution, relax
from minregret.engine.kernels.repricing import reprice
from minregret.engine.kernels.storage import Box, Point, Tableau
from minregret.engine.kernels.tableau import drop_fixed_columns
from minregret.engine.kernels.workspace import Workspace


@inlined
def bound_node(w: Workspace, t: Tableau, state: Any) -> float:
    """Solve the relaxation. What the last branch has gained goes into the pseudocosts."""
    if state.repriced and not t.node.lost:
        read_solution(t, w.box, w.point.x)
        reprice(t, w.box, w.costs.perturbed, w.point.x, w.scratch, state)
    state.repriced = 0
    if _may_have_points(w, t, state):
        bound = relax(t, w.box, w.matrix, w.costs, w.point, w.scratch, state)
    else:
        bound = t.node.objective = 1e299
    if state.proving:
        bound = rounded_bound(w.journal, t, w.box, w.matrix, w.costs.true, w.point.reduced, state)
    if state.came_by >= 0:
        gain = (min(t.node.objective, state.cutoff) - state.parent_objective) / state.unit
        learn(w.costs, state.came_by, state.came_up, gain / reach(state, state.distance))
        state.came_by = -1
    if t.node.depth == 0 and bound > state.bound:
        state.bound = bound
        _keep_root(w.box, w.point)
    return bound


@inlined
def _may_have_points(w: Workspace, t: Tableau, state: Any) -> bool:
    """Propagate, unless for a proof, which has no step for that."""
    fixed, is_first = state.fixed, state.keeps_root and state.propagated < 0
    if state.warming:
        return True
    if state.propagates and not state.proving and not propagate(w.box, w.matrix, w.scratch, state):
        return False
    state.propagated = max(state.propagated, 0)
    if (is_first or state.fixed > fixed) and not t.node.lost:
        drop_fixed_columns(t, w.box, state.binaries)
    return True


@inlined
def apply_bound(w: Workspace, state: Any, bound: float) -> tuple[bool, bool]:
    """Whether the node is still open, and whether its point is integer once variables are fixed."""
    is_open, fixed = bound <= state.cutoff, state.fixed
    is_integer = is_open and _fix_by_reduced_costs(w.box, w.point, state, state.cutoff - bound)
    if state.proving and (state.fixed > fixed or not is_open):
        write_sum(w.journal, state, FIX if is_open else LEAF)
    return is_open, is_integer


@kernel
def _keep_root(box: Box, point: Point) -> None:
    """The reduced costs of fixed variables become infinite, with the sign that fixes them again."""
    for variable in range(len(point.x)):
        free = box.lower[variable] < box.upper[variable]
        held = math.inf if box.lower[variable] == 0 else -math.inf
        point.root_reduced[variable] = point.reduced[variable] if free else held


@kernel
def _fix_by_reduced_costs(box: Box, point: Point, state: Any, gap: float) -> bool:
    """Fix what cannot change within the gap, and say whether x is now integer."""
    integer = True
    for variable in range(state.binaries):
        if box.lower[variable] < box.upper[variable]:
            if gap >= 1e300 or not abs(point.reduced[variable]) > gap:
                integer &= not is_fractional(point.x[variable])
                continue
            fix(box, state, variable, 0.0 if point.reduced[variable] > 0 else 1.0)
        point.x[variable] = box.lower[variable]
    return integer
