"""`exact` on a program that the compiled search can hold. docs/programs.md has the method."""

import math
import time
from collections.abc import Callable
from typing import cast

import numpy as np

from minregret.core.limits import Infeasible, TimeUp
from minregret.core.oracle import Request
from minregret.core.scoring import WorstCase
from minregret.engine.branch_and_bound import Root
from minregret.kinds.program.master.separating import EVALUATION_SHARE, SeparatingMaster
from minregret.kinds.program.master.tree import CALL_WORK
from minregret.kinds.program.oracle import ProgramOracle
from minregret.search import Search
from minregret.uncertainty.intervals import MIDPOINT, UPPER

MIDPOINT_EFFORT = 300_000_000
FIRST_PROOF_EFFORT = 2_000_000_000  # the first solution is rarely the best, so its proof may wait
# The share of the work that goes to `Neighbourhoods`. It is halved after each round that finds
# nothing, unless the round was short.
MOST_SHARE, LEAST_SHARE, SHORT_ROUND = 0.2, 0.04, 20_000_000
# The scenario of upper costs waits for this multiple of the start's work, and this much more.
UPPER_WAIT, UPPER_WORK = 1.5, 50_000_000
EXAMINATION_SHARE = 0.2  # of a pass's work: what the candidate gets after it
CUT_DEPTH = 7  # fractional points are separated down to this depth

NewMaster = Callable[[Search, ProgramOracle, float], SeparatingMaster]


def prove(search: Search, new_master: NewMaster | None = None) -> None:
    oracle, began = cast(ProgramOracle, search.oracle), time.monotonic()
    start = _first_solution(search, oracle)
    if not search.closed:
        proof_seconds = time.monotonic() - began if start.exact else math.inf
        master = (new_master or SeparatingMaster)(search, oracle, proof_seconds)
        _close(search, master, start)
    best = search.incumbent
    if best is not None and not best.exact:  # cuts may have removed it before it was valued in full
        search.evaluate(best.solution)


def _close(search: Search, master: SeparatingMaster, start: WorstCase) -> None:
    master.cut(start.solution, start.solution)
    master.cut(start.adversary, start.solution)
    master.nominate(start)
    root = master.relax()
    proven, neighbourhoods = root.bound, Neighbourhoods(search, master)
    try:
        search.prove(proven)
        while not search.closed:
            search.deadline.check()
            if master.is_outdated:
                master.renew()
                root = master.relax()
            gap = master.cutoff - max(proven, root.bound)
            for bound, work in master.passes(root, gap, math.inf, CUT_DEPTH, proven):
                proven = max(proven, min(bound, master.hope))
                search.prove(proven)
                if bound == math.inf or search.closed:
                    break
                neighbourhoods.improve(root)
                master.examine(int(EXAMINATION_SHARE * work))
            if not master.is_outdated:
                master.certify()
    finally:
        master.count_cuts()


def _first_solution(search: Search, oracle: ProgramOracle) -> WorstCase:
    """AM's solution and bound where they come cheaply, and otherwise a good solution near it."""
    costs = search.problem.scenario(MIDPOINT)
    answer = oracle.answer(Request(costs, search.deadline, math.inf, MIDPOINT_EFFORT))
    if answer.solution is None:
        raise Infeasible if answer.proven else TimeUp
    search.hold(answer.solution)
    deadline = search.deadline.sooner(share=EVALUATION_SHARE)
    regret = oracle.regret(answer.solution, deadline, -math.inf, FIRST_PROOF_EFFORT)
    search.offer(regret)
    # Z(x) ≤ 2 Z(x*) + 2 m·(x - x*) at the midpoints m, which is AM's factor 2 when x is optimal.
    search.prove(regret.low / 2 - (answer.value - answer.bound))
    return regret


class Neighbourhoods:
    """Looks for better solutions that keep a random share of the incumbent's variables.

    That share falls when such a search ends within its work, and rises when it does not.
    """

    def __init__(self, search: Search, master: SeparatingMaster) -> None:
        self._search, self._master = search, master
        self._kept, self._credit, self._rng = 0.7, 0.0, search.rng
        self._counted, self._work_share = master.work, MOST_SHARE
        self._upper_due: float = UPPER_WAIT * master.work + UPPER_WORK

    def improve(self, root: Root) -> None:
        """Spend a share of the work that has been done since the last call."""
        master, cutoff = self._master, self._master.cutoff
        work = master.work - self._counted
        if master.work > self._upper_due:  # with wide intervals AU often beats AM by far
            self._upper_due = math.inf
            master.try_scenario(self._search.problem.scenario(UPPER), MIDPOINT_EFFORT)
        self._credit += self._work_share * work / master.cores.count
        each = self._credit / 8
        while self._credit > 0 and not master.should_stop():
            self._credit -= self._explore(root, each) + CALL_WORK
        self._counted = master.work
        if work > SHORT_ROUND:
            is_better = master.cutoff < cutoff
            self._work_share = MOST_SHARE if is_better else max(self._work_share / 2, LEAST_SHARE)

    def _explore(self, root: Root, work: float) -> int:
        """Search one neighbourhood, and return the work that it took."""
        master = self._master
        leader = master.candidate or self._search.incumbent
        assert leader is not None
        best, before = leader.solution[master.columns], master.work
        zero, one = root.fixed(master.cutoff)
        kept = best & ~zero & (self._rng.random(len(best)) < self._kept)
        ended = master.explore(zero, one | kept, math.inf, work, cut_depth=0)
        self._kept = float(np.clip(self._kept + (-0.05 if ended else 0.05), 0.1, 0.95))
        return master.work - before
