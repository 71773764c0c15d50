"""A depth-first branch-and-bound search that pauses whenever its caller has something to decide."""

import math
from typing import Any

from minregret.engine.kernels.bounding import apply_bound, bound_node
from minregret.engine.kernels.branching import choose_variable, is_fractional
from minregret.engine.kernels.compiling import entry, inlined, kernel
from minregret.engine.kernels.flips import affordable, best_flips
from minregret.engine.kernels.journal import FULL, write_split
from minregret.engine.kernels.propagation import fix
from minregret.engine.kernels.relaxation import is_feasible
from minregret.engine.kernels.separation import separate, shrink
from minregret.engine.kernels.storage import Box, Matrix, Point, Stack, Tableau
from minregret.engine.kernels.tableau import (
    copy_into,
    copy_to_child,
    drop_fixed_columns,
    tableau_at,
)
from minregret.engine.kernels.workspace import Workspace

FINISHED, PAUSED, INTEGER_POINT, FRACTIONAL_POINT, BARE_LEAF = range(5)
COUNT_MARGIN = 0.01
MOST_SHOWS = 200  # of integer points, at one node


@entry
def search(w: Workspace, work_limit: int) -> int:
    """Go on until an event. Every feasible point up to the cutoff is shown, or proven above it.

    Each turn bounds the current node. It then shows or cuts off the relaxation's point, which
    leads to another turn at this node, or it lists the node's points, or it branches.
    """
    state = w.states[0]
    while state.level >= 0:
        if state.work >= work_limit or state.written > FULL:
            return PAUSED
        t = tableau_at(w.stack, state.level)
        bound = bound_node(w, t, state)
        if state.warming:
            shrink(w, t, state)
            copy_to_child(w.stack, 0)
            return FINISHED if bound > state.cutoff else PAUSED
        is_open, is_integer = apply_bound(w, state, bound)
        is_settled, is_found, is_split = not is_open, False, False
        if is_open:
            if is_integer:
                if not _is_stuck(w.box, state) and _is_new_solution(
                    w.box, w.matrix, w.point, state
                ):
                    state.shows += 1
                    return INTEGER_POINT
            elif separate(w, t, state, state.cutoff - bound):
                continue
            elif state.wants_cuts:
                return FRACTIONAL_POINT
            is_found, is_settled = _list_points(w, state, state.cutoff - bound)
        if not is_settled:
            is_split = _split(w, t, state)
        _next_node(w.stack, w.box, state, is_split)
        if is_settled and is_found:
            return INTEGER_POINT
        if state.proving and not is_settled and not is_split:
            return BARE_LEAF
    return FINISHED


@kernel
def _is_stuck(box: Box, state: Any) -> bool:
    """Points can take turns for ever if their cuts push each other out of the pool. Then branch."""
    for variable in range(state.binaries if state.shows > MOST_SHOWS else 0):
        if box.lower[variable] < box.upper[variable]:
            return True
    return False


@kernel
def _is_new_solution(box: Box, matrix: Matrix, point: Point, state: Any) -> bool:
    """Round x into `shown`."""
    new = False
    for variable in range(state.binaries):
        value = 1.0 if point.x[variable] > 0.5 else 0.0
        new |= value != point.shown[variable]
        point.shown[variable] = value
    return new and is_feasible(box, matrix, point.shown)


@inlined
def _list_points(w: Workspace, state: Any, gap: float) -> tuple[bool, bool]:
    """Whether the node's best point is now `shown`, and whether that settles the node."""
    if state.listed <= 0:
        return False, False
    budget, points = affordable(w.flips, w.box, w.point.reduced, gap, state.listed)
    if budget < gap or gap >= 1e300:
        return False, False
    found, finished = best_flips(
        w.flips, w.box, w.costs.true, w.point.reduced, state, gap, state.ceiling, points, True
    )
    if found and finished:
        copy_into(w.point.shown, w.flips.best, len(w.flips.best))
        finished = is_feasible(w.box, w.matrix, w.point.shown)
    return found, finished


@inlined
def _split(w: Workspace, t: Tableau, state: Any) -> bool:
    """Note in the node what its children fix. It has none if every variable is fixed already."""
    box, point = w.box, w.point
    ones = point.activity[state.count - len(point.x)] if state.count >= 0 else 0.0
    shrink(w, t, state)
    if _splits_count(box, state, ones):
        variable = state.count
    else:
        variable = choose_variable(w.stack, box, w.costs, point.x, w.scratch, state)
    if variable >= 0:
        t.node.branch, t.node.mark, t.node.propagated = variable, state.fixed, state.propagated
        t.node.fraction = ones if variable == state.count else point.x[variable]
        t.node.least, t.node.most = box.lower[state.count], box.upper[state.count]
        if state.proving:
            write_split(w.journal, state, variable, ones)
    return variable >= 0


@kernel
def _splits_count(box: Box, state: Any, ones: float) -> bool:
    """Whether the number of ones is a fraction, so that both branches on it are narrower."""
    is_inside = state.count >= 0 and box.lower[state.count] < ones < box.upper[state.count]
    return is_inside and COUNT_MARGIN < ones - math.floor(ones) < 1 - COUNT_MARGIN


@kernel
def _next_node(stack: Stack, box: Box, state: Any, descend: bool) -> None:
    """Enter this node's up branch, or else the down branch of the nearest open node.

    A down branch is its parent's last, and so takes over its level.
    """
    state.nodes, state.rounds, state.shows = state.nodes + 1, 0, 0
    if not descend:
        state.level -= 1
        if state.level < state.floor:
            state.level = -1
            return
    parent = stack.levels[state.level]
    while state.fixed > parent.mark:
        state.fixed -= 1
        box.lower[box.trail[state.fixed]], box.upper[box.trail[state.fixed]] = 0.0, 1.0
    state.propagated = parent.propagated
    if state.count >= 0:
        box.lower[state.count], box.upper[state.count] = parent.least, parent.most
    if parent.branch != state.count:
        fix(box, state, parent.branch, 1.0 if descend else 0.0)
    elif descend:
        box.lower[state.count] = math.ceil(parent.fraction)
    else:
        box.upper[state.count] = math.floor(parent.fraction)
    is_learned = parent.branch != state.count and is_fractional(parent.fraction)
    state.came_by = parent.branch if is_learned else -1
    state.came_up, state.parent_objective = descend, parent.objective
    state.distance = 1 - parent.fraction if descend else parent.fraction
    depth = parent.depth + 1
    if descend:
        copy_to_child(stack, state.level)
        state.level += 1
        state.work += parent.rows * parent.columns // 2
    t = tableau_at(stack, state.level)
    t.node.depth, state.wants_cuts = depth, depth <= state.cut_depth
    if not t.node.lost and state.came_by < 0:
        drop_fixed_columns(t, box, state.binaries)
