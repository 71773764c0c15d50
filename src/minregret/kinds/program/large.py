"""`exact` on a large program: good solutions and a bound first, and only then branch-and-cut."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import cast

import numpy as np

from minregret.core.arrays import Floats, Mask
from minregret.core.limits import Deadline, Infeasible, TimeUp
from minregret.core.oracle import Answer, Request
from minregret.kinds.fictitious_play import rounds
from minregret.kinds.program.master.thesis import ThesisMaster
from minregret.kinds.program.oracle import ProgramOracle
from minregret.kinds.program.problem import BinaryProgram
from minregret.kinds.program.structure import detect
from minregret.search import Progress, Search
from minregret.uncertainty.generation import branch_and_cut
from minregret.uncertainty.intervals import MIDPOINT

FIRST_EFFORT, MOST_EFFORT = 20_000_000, 20_000_000_000
ROUNDS, LEAST_PROGRESS = 10, 0.01  # so many rounds must close this share of the gap
PLAY_SHARE, PROOF_SHARE = 0.6, 0.3  # of the time left


def prove(search: Search[BinaryProgram], oracle: ProgramOracle) -> None:
    play = _Play(search, oracle)
    play.go_on(search.deadline.sooner(share=PLAY_SHARE))
    if search.closed:
        return
    while not _is_proven(search, oracle):  # branch-and-cut would need many such proofs
        search.deadline.check()
        play.effort = min(4 * play.effort, MOST_EFFORT)
        play.begin()
        play.go_on(search.deadline.sooner(share=PLAY_SHARE))
    if not search.closed:
        branch_and_cut(search, ThesisMaster(search))


def _is_proven(search: Search[BinaryProgram], oracle: ProgramOracle) -> bool:
    assert search.incumbent is not None
    soon = search.deadline.sooner(share=PROOF_SHARE)
    search.offer(oracle.regret(search.incumbent.solution, soon))
    return search.incumbent.exact


class _Play:
    """Rounds of fictitious play, in which each answer gets a limited `effort`."""

    def __init__(self, search: Search[BinaryProgram], oracle: ProgramOracle) -> None:
        self._search, self._oracle, self.effort = search, oracle, FIRST_EFFORT
        self.begin()

    def begin(self) -> None:
        problem = self._search.problem
        first = self._answer(problem.scenario(MIDPOINT))
        assert first.solution is not None
        adversary = self._offer(first.solution)
        self._rounds = rounds(self._search, self._answer, first.solution, adversary)

    def go_on(self, deadline: Deadline) -> None:
        search, gap = self._search, math.inf
        while (left := search.upper_bound - search.progress.lower_bound) < (
            1 - LEAST_PROGRESS
        ) * gap:
            gap = left
            for _ in range(ROUNDS):
                if search.closed or deadline.expired:
                    return
                solution = next(self._rounds).solution
            self._offer(solution)

    def _answer(self, costs: Floats) -> Answer:
        answer = self._oracle.answer(Request(costs, self._search.deadline, math.inf, self.effort))
        if answer.solution is None:
            raise Infeasible if answer.proven else TimeUp
        return answer

    def _offer(self, solution: Mask) -> Mask:
        """Offer the solution to the search, and return the best adversary found against it."""
        regret = self._oracle.regret(solution, self._search.deadline, -math.inf, self.effort)
        self._search.offer(regret)
        return regret.adversary


def on_useful_columns(problem: BinaryProgram) -> BinaryProgram | None:
    """The program without the columns that no optimum has, if that is no longer large."""
    structure = detect(problem)
    program, useful = structure.program, structure.useful
    ends = program.lower[useful], program.upper[useful]
    smaller = None if useful.all() else BinaryProgram.covering(program.matrix[:, useful], *ends)
    return None if smaller is None or smaller.is_large else smaller


def prove_on(
    smaller: BinaryProgram, method: Callable[[Search], None], search: Search[BinaryProgram]
) -> None:
    """Solve `smaller`, from `on_useful_columns`, and report its results to `search`.

    A solution has the same regret in both programs, as adversaries need no other column.
    """
    useful = detect(search.problem).useful
    _Play(search, cast(ProgramOracle, search.oracle)).go_on(
        search.deadline.sooner(share=PROOF_SHARE)
    )

    def expanded(solution: Mask) -> Mask:
        whole = np.zeros_like(useful)
        whole[useful] = solution
        return whole

    def relay(progress: Progress) -> None:
        if best := progress.best:
            solution, adversary = expanded(best.solution), expanded(best.adversary)
            search.offer(replace(best, solution=solution, scenario=solution, adversary=adversary))
        search.prove(progress.lower_bound)

    oracle = ProgramOracle.prepare(smaller)()
    oracle.cores = search.oracle.cores
    if not search.closed:
        method(Search(smaller, oracle, search.deadline, report=relay))
