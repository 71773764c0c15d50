"""The choice of a branching variable: pseudocosts, started by strong branching.

A gain is taken to grow with the square of the distance moved, and to fall with the length of the
variable's tableau row. On covering problems that was measured to need half the usual nodes. In a
master problem, the distance itself was measured to do better than its square.
"""

from typing import Any

from minregret.core.arrays import Floats
from minregret.engine.kernels.compiling import kernel, subroutine
from minregret.engine.kernels.simplex import dual_simplex
from minregret.engine.kernels.storage import Box, Costs, Scratch, Stack
from minregret.engine.kernels.tableau import copy_to_child, has_room_for_child, tableau_at

INTEGRALITY = 1e-6
RELIABILITY = 3  # a variable with fewer gains on record is probed
PROBES, PROBE_PIVOTS = 8, 25
MEMORY = 200.0  # a pseudocost is the mean of about this many recent gains


@kernel
def is_fractional(value: float) -> bool:
    return INTEGRALITY < value < 1 - INTEGRALITY


@kernel
def reach(state: Any, distance: float) -> float:
    """What a gain is proportional to."""
    return distance if state.is_master else distance * distance


@kernel
def learn(costs: Costs, variable: int, up: int, gain: float) -> None:
    """The last row of the pseudocosts holds those of all variables together."""
    for index in (variable, len(costs.gains) - 1):
        if costs.trials[index, up] >= MEMORY:
            costs.gains[index, up] *= 1 - 1 / MEMORY
            costs.trials[index, up] -= 1
        costs.gains[index, up] += max(gain, 0.0)
        costs.trials[index, up] += 1


@kernel
def choose_variable(
    stack: Stack, box: Box, costs: Costs, x: Floats, scratch: Scratch, state: Any
) -> int:
    """A free 0-1 variable, or -1 when all are fixed."""
    t = tableau_at(stack, state.level)
    best, best_score, probes = -1, -1.0, PROBES
    for row in range(t.node.rows):
        variable = t.basic[row]
        if variable >= state.binaries or not is_fractional(x[variable]):
            continue
        score = _score(costs, state, variable, x[variable]) / t.norm[row]
        unsure = min(costs.trials[variable, 0], costs.trials[variable, 1]) < RELIABILITY
        if unsure and probes > 0 and score > best_score / 2 and has_room_for_child(t):
            probes -= 1
            for up in range(2):
                gain = _probe(stack, box, scratch, state, variable, up)
                learn(costs, variable, up, gain / reach(state, abs(up - x[variable])))
            score = _score(costs, state, variable, x[variable]) / t.norm[row]
        if score > best_score:
            best, best_score = variable, score
    if best < 0:
        for variable in range(state.binaries):
            if box.lower[variable] < box.upper[variable] and (best < 0 or x[variable] > x[best]):
                best = variable
    return best


@kernel
def _score(costs: Costs, state: Any, variable: int, value: float) -> float:
    score = reach(state, value * (1 - value))
    for up in range(2):
        index = variable if costs.trials[variable, up] > 0 else len(costs.gains) - 1
        score *= (costs.gains[index, up] + 1e-6) / max(costs.trials[index, up], 1.0)
    return score


@subroutine
def _probe(stack: Stack, box: Box, scratch: Scratch, state: Any, variable: int, up: int) -> float:
    """The gain after a few pivots, in units of a typical cost."""
    copy_to_child(stack, state.level)
    child = tableau_at(stack, state.level + 1)
    before = child.node.objective
    box.lower[variable] = box.upper[variable] = up
    dual_simplex(child, box, scratch, state, PROBE_PIVOTS)
    box.lower[variable], box.upper[variable] = 0.0, 1.0
    return (min(child.node.objective, state.cutoff) - before) / state.unit
