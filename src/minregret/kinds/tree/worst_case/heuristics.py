"""The thesis's tree algorithms minimise the induced regret, and so only aim at the true one."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

from minregret.core.limits import Deadline, TimeUp, TooLarge
from minregret.core.scoring import WorstCase
from minregret.kinds.tree.oracle import TreeOracle
from minregret.kinds.tree.problem import ShortestPathTree
from minregret.search import Progress, Search

INDUCED_SHARE = 0.7  # of the time: the rest is for the true regret of the tree that was found


@contextmanager
def on_induced_regret(search: Search[ShortestPathTree]) -> Iterator[Search[ShortestPathTree]]:
    """Yield an inner search on the induced regret, and give its best tree to `search` at the end.

    `search` then computes that tree's true regret. No tree's true regret is below its induced
    regret, so the inner search's lower bounds hold for both.
    """
    if search.problem.objective == "induced":
        yield search
        return
    problem = search.problem.with_objective("induced")
    deadline = search.deadline.sooner(share=INDUCED_SHARE)
    inner = Search(
        problem, TreeOracle(problem), deadline, search.memory_limit_mb, _Relay(search), search.rng
    )
    inner.start, inner.free = search.start, search.free
    stop = None
    try:
        if search.start is not None:
            inner.evaluate(search.start)
        yield inner
    except (TimeUp, TooLarge) as error:
        stop = error
    if inner.progress.best is not None:
        search.evaluate(inner.progress.best.solution)
    if stop:
        raise stop


class _Relay:
    """Passes the inner search's progress on to the outer search.

    Each new tree becomes the outer stand-in, with a quick bound on its true regret in case the run
    is stopped.
    """

    def __init__(self, search: Search[ShortestPathTree]) -> None:
        self._search = search
        self._latest: WorstCase | None = None

    def __call__(self, inner: Progress) -> None:
        search, stand_in = self._search, self._search.progress.stand_in
        if inner.best is not None and inner.best is not self._latest:
            self._latest = inner.best
            stand_in = search.scorer.worst_case(inner.best.solution, Deadline.after(0))
        search.adopt(
            replace(
                search.progress,
                stand_in=stand_in,
                counters=inner.counters,
                phases=inner.phases,
                current_phase=inner.current_phase,
                memory_asked_mb=inner.memory_asked_mb,
            )
        )
        search.prove(inner.lower_bound)
