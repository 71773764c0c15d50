"""A tabu search for cheap assignments. An agent may be overloaded, at a price that adapts."""

from typing import NamedTuple

from minregret.core.arrays import Floats, Indices
from minregret.engine.kernels.compiling import entry, kernel

TABU_STEPS = 3  # and up to three more, in turns, so that the search does not cycle
CHEAPER, DEARER = 0.85, 1.1  # the prices fall while all fits, and else those of overloads rise


class Assigning(NamedTuple):
    """The first three have a row for each job and a column for each agent."""

    costs: Floats
    weights: Floats
    barred_until: Indices  # the step up to which the job may not return to the agent
    agents: Indices  # of each job
    rooms: Floats  # each agent's capacity less its load, which is negative for an overload
    prices: Floats  # of a unit of overload


@entry
def improve_assignment(state: Assigning, steps: int, best: Indices) -> bool:
    """From a feasible assignment. Says whether `best` has received a cheaper one."""
    change = least = 0.0
    for step in range(1, steps + 1):
        job, agent, partner = _best_move(state, step)
        if job < 0:
            break
        if partner >= 0:
            change += _move(state, partner, state.agents[job], step + TABU_STEPS + step % 3)
        change += _move(state, job, agent, step + TABU_STEPS + step % 4)
        if _reprice(state) and change < least - 1e-9:
            least = change
            for each in range(len(best)):
                best[each] = state.agents[each]
    return least < 0


@kernel
def _best_move(state: Assigning, step: int) -> tuple[int, int, int]:
    """A job, its new agent, and the job that it swaps with or else -1."""
    costs, weights, barred = state.costs, state.weights, state.barred_until
    best, least = (-1, -1, -1), 1e50
    for job in range(len(state.agents)):
        old = state.agents[job]
        relief = _penalty(state, old, -weights[job, old])
        for new in range(len(state.rooms)):
            change = costs[job, new] - costs[job, old]
            change += relief + _penalty(state, new, weights[job, new])
            if change < least and new != old and barred[job, new] < step:
                best, least = (job, new, -1), change
        for other in range(job):
            new = state.agents[other]
            change = costs[job, new] - costs[job, old] + costs[other, old] - costs[other, new]
            change += _penalty(state, old, weights[other, old] - weights[job, old])
            change += _penalty(state, new, weights[job, new] - weights[other, new])
            if change < least and new != old and max(barred[job, new], barred[other, old]) < step:
                best, least = (job, new, other), change
    return best


@kernel
def _penalty(state: Assigning, agent: int, load: float) -> float:
    """By how much the price of the agent's overload changes with this further load."""
    room = state.rooms[agent]
    return state.prices[agent] * (max(load - room, 0.0) - max(-room, 0.0))


@kernel
def _move(state: Assigning, job: int, agent: int, barred_until: int) -> float:
    """Returns the change in cost."""
    old, state.agents[job] = state.agents[job], agent
    state.barred_until[job, old] = barred_until
    state.rooms[old] += state.weights[job, old]
    state.rooms[agent] -= state.weights[job, agent]
    return state.costs[job, agent] - state.costs[job, old]


@kernel
def _reprice(state: Assigning) -> bool:
    """Says whether no agent is overloaded."""
    fits = True
    for room in state.rooms:
        fits &= room >= 0
    for agent in range(len(state.rooms)):
        state.prices[agent] *= CHEAPER if fits else DEARER if state.rooms[agent] < 0 else 1.0
    return fits
