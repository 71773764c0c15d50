"""Rows (4.1) at every node of a master problem, from adversaries that are found without Python.

The adversary's own relaxation prices its flips, and a short list of points near its optimum holds a
good solution. Any feasible one gives a valid row, so no proof rests on how good it is.
"""

from typing import Any, NamedTuple

from minregret.core.arrays import Floats
from minregret.engine.kernels.compiling import kernel, subroutine
from minregret.engine.kernels.cut_pool import add_cut
from minregret.engine.kernels.flips import Flips, affordable, best_flips
from minregret.engine.kernels.relaxation import is_feasible, relax
from minregret.engine.kernels.storage import Box, Costs, Matrix, Point, Records, Scratch, Stack
from minregret.engine.kernels.tableau import tableau_at

ROUNDS, ROOT_ROUNDS = 2, 200
GAP_SHARE = 0.4  # below the root, a row that is violated by less is not worth its pivots


class Rival(NamedTuple):
    """The adversary's tree. At the master's x its costs are lower + width x, in units of θ."""

    stack: Stack
    box: Box
    matrix: Matrix
    costs: Costs
    point: Point
    scratch: Scratch
    states: Records
    flips: Flips
    lower: Floats
    width: Floats
    cut: Floats


@kernel
def cut_off(
    stack: Stack, box: Box, matrix: Matrix, point: Point, states: Records, rival: Rival, gap: float
) -> bool:
    """Whether a row was added. θ is the last variable, and `gap` is what the node's bound lacks."""
    state = states[0]
    depth = stack.levels[state.level].depth
    if state.rounds >= ROUNDS + ROOT_ROUNDS // (1 + depth) ** 2:
        return False
    least = max(state.violation, GAP_SHARE * gap if depth > 0 else 0.0)
    found, side = _separate(rival, point.x, point.x[-1] - least / state.theta_unit, state)
    if found:
        add_cut(stack, box, matrix, point, states, rival.cut, side)
        state.rival_cuts += 1
    return found


@subroutine
def _separate(rival: Rival, x: Floats, ceiling: float, master: Any) -> tuple[bool, float]:
    """Whether a listed point costs up to the ceiling. If so, fill `cut`, and give its side."""
    state, costs, flips, size = rival.states[0], rival.costs, rival.flips, len(rival.lower)
    for variable in range(size):
        cost = rival.lower[variable] + rival.width[variable] * x[variable]
        costs.true[variable] = costs.perturbed[variable] = cost
    t, most = tableau_at(rival.stack, 0), master.rivalry
    t.node.lost, state.cutoff, state.work = 1, ceiling, 0
    gap = ceiling - relax(t, rival.box, rival.matrix, costs, rival.point, rival.scratch, state)
    found, reduced = False, rival.point.reduced
    if gap >= 0:
        budget, points = affordable(flips, rival.box, reduced, gap, most)
        if budget < gap / 4:  # a finer count
            budget, points = affordable(flips, rival.box, reduced, gap / 4, most)
        found, _ = best_flips(
            flips, rival.box, costs.true, reduced, state, budget, ceiling, points + 100, False
        )
    master.work += state.work
    if not found or not is_feasible(rival.box, rival.matrix, flips.best):
        return False, 0.0
    side, rival.cut[size] = 0.0, 1.0
    for variable in range(size):
        rival.cut[variable] = -rival.width[variable] * flips.best[variable]
        side += rival.lower[variable] * flips.best[variable]
    return True, side
