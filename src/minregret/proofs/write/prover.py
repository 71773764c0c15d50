"""A solve that reports only what its proof shows.

The algorithm works on a search of its own. Its solutions and bounds reach the caller's search once
their parts are written, so the result and the proof agree wherever the solve is stopped.
"""

import math
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import cached_property, partial

import numpy as np

from minregret.core.arrays import Mask
from minregret.core.limits import CloseEnough, Deadline, Infeasible, TimeUp
from minregret.core.oracle import Answer
from minregret.core.scoring import WorstCase
from minregret.errors import SolverError
from minregret.kinds.program import compiled_search
from minregret.kinds.program.oracle import ProgramOracle
from minregret.kinds.program.scenario.kernels import solver_for
from minregret.proofs.check.stream import Step
from minregret.proofs.write.costs import CostSearch
from minregret.proofs.write.leaves import Leaves
from minregret.proofs.write.master import RecordingMaster
from minregret.proofs.write.parts import Draft, Parts, leaf
from minregret.proofs.write.recording import Checkable
from minregret.proofs.write.restating import Rows
from minregret.runtime.solving import Algorithm, begun_from
from minregret.search import Progress, Search
from minregret.uncertainty.intervals import induced_scenario

# Shares of the time that is left: for a search that writes its proof, for one that does not, and
# for proving a solution's regret.
RECORDING_SHARE, PLAIN_SHARE, REGRET_SHARE = 0.9, 0.4, 0.5
# While the search goes on, the pause between two proofs of a better solution's regret is
# LEAST_PAUSE seconds, or PAUSE_FACTOR times what the last proof took if that is longer.
LEAST_PAUSE, PAUSE_FACTOR = 1.0, 5


class _WrittenBounds(Search):
    """A search that accepts no lower bound beyond the `written` one, and stops at its `goal`."""

    written, goal = 0, math.inf

    def prove(self, bound: float) -> None:
        super().prove(min(bound, self.written))

    @property
    def sufficient_bound(self) -> float:
        return min(super().sufficient_bound, self.goal)


class Prover:
    def __init__(self, search: Search, rows: Rows, parts: Parts, gap: float) -> None:
        self._shown, self._rows, self._parts, self._gap = search, rows, parts, gap
        self._structure, self._leaves = Checkable.of(rows), Leaves(rows, parts)
        self._latest = search.progress  # the algorithm's latest progress
        self._regret: WorstCase | None = None  # the solution and regret whose proof is written
        self._bound = 0
        self._tried: WorstCase | None = None
        self._due = time.monotonic() + LEAST_PAUSE

    def search(self, start: Mask | None) -> None:
        """Run `exact`, and write the passes of its search down as the proof."""
        search = self._own_search(RECORDING_SHARE, self._watch, self._gap)
        ending = self._run(partial(begun_from, start, self._record), search)
        self._finish_regret()
        self._end(ending, search.progress.lower_bound)

    def follow(self, algorithm: Algorithm) -> None:
        """Run any other algorithm unchanged, and then prove its bounds with our own search."""
        shown = self._shown
        search = Search(
            shown.problem,
            shown.oracle,
            self._share(PLAIN_SHARE if self._rows.is_searchable else 2 * PLAIN_SHARE),
            shown.memory_limit_mb,
            self._watch,
            shown.rng,
            self._gap,
        )
        ending, goal = self._run(algorithm, search), search.progress.lower_bound
        self._finish_regret(REGRET_SHARE if goal else 1.0)
        if goal and (regret := self._regret):
            if self._rows.program.is_large:
                rivals = [regret.solution, regret.adversary]
                self._keep_bound(*self._leaves.least_regret(rivals, self._share(REGRET_SHARE)))
            if self._bound < goal and self._rows.is_searchable:
                self._reach(goal, regret)
        self._end(ending, goal)

    def _reach(self, goal: float, regret: WorstCase) -> None:
        search = self._own_search(1.0, lambda progress: None, 0.0)
        search.written, search.goal = self._bound, goal
        with suppress(TimeUp, CloseEnough):
            search.offer(regret)
            self._record(search)

    def _own_search(
        self, share: float, report: Callable[[Progress], None], gap: float
    ) -> _WrittenBounds:
        oracle = ProgramOracle(self._structure, solver_for(self._structure))
        oracle.cores, program, rng = self._shown.oracle.cores, self._rows.program, self._shown.rng
        return _WrittenBounds(program, oracle, self._share(share), math.inf, report, rng, gap)

    def _share(self, share: float) -> Deadline:
        return self._shown.deadline.sooner(share=share)

    def _record(self, search: Search) -> None:
        assert isinstance(search, _WrittenBounds) and isinstance(search.oracle, ProgramOracle)

        def keep(draft: Draft, bound: int) -> None:
            self._keep_bound(draft, bound)
            search.written = self._bound

        new_master = partial(RecordingMaster, self._rows, self._parts, keep, self._keep_up)
        compiled_search.prove(search, new_master)

    def _run(self, algorithm: Algorithm, search: Search) -> Exception | None:
        """Run the algorithm, and return the exception that stopped it, or None if it finished."""
        search.began, search.progress = self._shown.began, self._shown.progress
        try:
            if self._rows.contradiction:
                raise Infeasible
            algorithm(search)
        except (TimeUp, CloseEnough) as ending:
            return ending
        except Infeasible:
            self._prove_infeasible()
            raise
        return None

    def _end(self, ending: Exception | None, goal: float) -> None:
        if self._shown.progress.optimal:
            return
        regret, best = self._regret, self._latest.best
        is_whole = regret and best and regret.high <= best.high and self._bound >= goal
        if not is_whole and (self._shown.deadline.expired or self._rows.is_searchable):
            raise TimeUp
        if ending and (is_whole or isinstance(ending, TimeUp)):
            raise ending

    def _watch(self, progress: Progress) -> None:
        self._latest = progress
        if self._regret is None and (best := progress.shown):
            self._write_leaf(best, None)
        self._keep_up()
        self._show()

    def _show(self) -> None:
        changes = {"best": self._regret, "stand_in": None, "lower_bound": float(self._bound)}
        self._shown.adopt(replace(self._latest, **changes))  # type: ignore[arg-type]

    def _keep_up(self) -> None:
        best, began = self._latest.shown, time.monotonic()
        if began >= self._due and best is not None and best is not self._tried:
            self._write_regret(best, self._share(REGRET_SHARE / PAUSE_FACTOR))
            self._due = time.monotonic() + max(
                LEAST_PAUSE, PAUSE_FACTOR * (time.monotonic() - began)
            )

    def _finish_regret(self, share: float = 1.0) -> None:
        self._due = math.inf
        if (best := self._latest.best or self._latest.stand_in) is not None:
            self._write_regret(best, self._share(share))

    def _write_regret(self, regret: WorstCase, deadline: Deadline) -> None:
        self._tried, known, program = regret, self._regret, self._rows.program
        if known and known.exact and np.array_equal(known.solution, regret.solution):
            return
        if program.is_large:
            self._write_leaf(regret, deadline.sooner(share=REGRET_SHARE))
        if self._rows.is_searchable and not (program.is_large and deadline.expired):
            best = Answer(regret.adversary, regret.value - regret.low, regret.value - regret.high)
            costs = induced_scenario(program, regret.solution)
            self._costs.prove(costs, best, deadline, partial(self._keep_regret, regret))

    @cached_property
    def _costs(self) -> CostSearch:
        return CostSearch(self._structure, self._rows, self._parts)

    def _write_leaf(self, regret: WorstCase, deadline: Deadline | None) -> None:
        costs = induced_scenario(self._rows.program, regret.solution)
        draft, bound = self._leaves.least_cost(costs, deadline)
        self._keep_regret(regret, draft, Answer(regret.adversary, regret.value - regret.low, bound))

    def _keep_regret(self, regret: WorstCase, draft: Draft, answer: Answer) -> None:
        """Keep the draft if it proves a lower regret than the one that is written.

        The exact regret of the final solution is always kept. A heuristic's last solution is its
        answer, even if it had a better one before.
        """
        low, high = regret.value - answer.value, regret.value - answer.bound
        is_answer = self._due == math.inf and low == high
        if self._regret is None or high < self._regret.high or is_answer:
            assert answer.solution is not None
            self._parts.keep(draft, Step.REGRET, int(high), regret.solution)
            self._regret = replace(regret, low=low, high=high, adversary=answer.solution)
            self._show()

    def _keep_bound(self, draft: Draft, bound: int) -> None:
        if bound > self._bound:
            self._parts.keep(draft, Step.BOUND, bound)
            self._bound = bound
            self._show()

    def _prove_infeasible(self) -> None:
        def keep(draft: Draft, answer: Answer) -> None:
            if answer.solution is not None:
                raise SolverError("a problem that was found to be infeasible has a solution")
            if answer.bound > 0:
                self._parts.keep(draft, Step.INFEASIBLE)

        if numbers := self._rows.contradiction:
            self._parts.keep(self._parts.draft(leaf(dict.fromkeys(numbers, 1))), Step.INFEASIBLE)
        elif self._rows.is_searchable:
            costs = np.zeros(self._rows.program.size)
            self._costs.prove(costs, Answer(None), self._shown.deadline, keep)
            if not self._parts.values(Step.INFEASIBLE):
                raise TimeUp
