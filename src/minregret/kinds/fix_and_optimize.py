"""The frame that FO-SBA and FO-LR share (sections 4.2.4 and 4.2.5)."""

from collections.abc import Callable
from functools import partial

from minregret import registry
from minregret.core.arrays import Mask
from minregret.search import Search
from minregret.settings import FO_SECOND_STEP, MASTER, check
from minregret.uncertainty.intervals import MIDPOINT


def fix_and_optimize(
    search: Search, choose: Callable[[], Mask], optimise: Callable[[Search], None]
) -> None:
    """Keep the variables that `choose` returns, fix the rest to zero (4.9), and `optimise`.

    Only the solution is restricted, and the adversary keeps every variable. If the caller gave a
    start, its variables are kept too.
    """
    with search.phase("preprocess"):
        kept = choose() if search.start is None else choose() | search.start
        search.count("kept", int(kept.sum()))
    with search.phase("solve"):
        search.restrict(kept)
        optimise(search)
        if search.incumbent is None:  # nothing feasible was left
            freed = search.solve_scenario(MIDPOINT) & ~kept
            search.count("freed", int(freed.sum()))
            search.count("kept", int(freed.sum()))
            search.restrict(kept | freed)
            optimise(search)


def second_step(name: str, master: str = MASTER.default) -> Callable[[Search], None]:
    """The exact algorithm that solves a restricted 0-1 program."""
    check({FO_SECOND_STEP: name})
    return partial(registry.load(name, "program"), master=master)
