"""`exact` on a 0-1 program with structure. docs/programs.md describes the method."""

import math

import numpy as np

from minregret.algorithms.am import MIDPOINT
from minregret.algorithms.compiled_master import CompiledMaster
from minregret.arrays import Floats
from minregret.limits import Infeasible, TimeUp
from minregret.oracles.base import Regret, Request
from minregret.oracles.program import ProgramOracle
from minregret.problems.program import BinaryProgram
from minregret.search import Search

MIDPOINT_EFFORT = 300_000_000
FIRST_REGRET_SHARE = 0.4  # of the time
NEIGHBOURHOOD_SHARE = 0.2  # of the work of a pass
AGREEMENT = 0.01


def prove(search: Search[BinaryProgram], oracle: ProgramOracle) -> None:
    start = _first_solution(search, oracle)
    if search.closed:
        return
    master = CompiledMaster(search, oracle)
    master.cut(start.solution)
    master.cut(start.adversary)
    none = np.zeros(master.columns.sum(), dtype=bool)
    if master.explore(none, none, math.inf, work=0):
        search.prove(math.inf)
        return
    root = master.tree.root
    search.prove(root.bound)
    for bound, work in master.passes(root, search.cutoff - root.bound, ceiling=math.inf):
        search.prove(bound)
        if search.closed:
            return
        _search_nearby(search, master, root.values, NEIGHBOURHOOD_SHARE * work)
    if not search.closed:
        raise TimeUp


def _first_solution(search: Search[BinaryProgram], oracle: ProgramOracle) -> Regret:
    """AM's solution and bound where they come cheaply, and otherwise a good solution near it."""
    costs = search.problem.scenario(MIDPOINT)
    answer = oracle.answer(Request(costs, search.deadline, math.inf, MIDPOINT_EFFORT))
    if answer.solution is None:
        raise Infeasible if answer.proven else TimeUp
    search.hold(answer.solution)
    regret = oracle.regret(answer.solution, search.deadline.sooner(share=FIRST_REGRET_SHARE))
    search.offer(regret)
    if answer.proven:
        search.prove(regret.low / 2)
    return regret


def _search_nearby(search: Search, master: CompiledMaster, relaxed: Floats, work: float) -> None:
    """Look for a better solution where the incumbent and the root's relaxation disagree."""
    assert search.incumbent is not None
    best = search.incumbent.solution[master.columns]
    agreed = abs(relaxed - best) < AGREEMENT
    master.explore(agreed & ~best, agreed & best, math.inf, work)
