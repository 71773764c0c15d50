"""Fix-and-optimize through SBA (section 4.2.4): keep the variables of SBA's solutions."""

from collections.abc import Callable
from fractions import Fraction
from functools import partial

import numpy as np

from minregret.core.arrays import Mask
from minregret.kinds.fix_and_optimize import fix_and_optimize, second_step
from minregret.search import Search
from minregret.settings import FO_SECOND_STEP, MASTER, TREE_REDUCTIONS
from minregret.uncertainty.intervals import ALPHA, BETA, GAMMA, positions


def solve_program(
    search: Search,
    *,
    sba_alpha: float = ALPHA,
    sba_beta: float = BETA,
    sba_gamma: float = GAMMA,
    fo_second_step: str = FO_SECOND_STEP.default,
    master: str = MASTER.default,
) -> None:
    from minregret.kinds.program.master.thesis import ThesisMaster  # noqa: F401 (the second step's, off the clock)

    _run(search, positions(sba_alpha, sba_beta, sba_gamma), second_step(fo_second_step, master))


def solve_tree(
    search: Search,
    *,
    sba_alpha: float = ALPHA,
    sba_beta: float = BETA,
    sba_gamma: float = GAMMA,
    tree_reductions: bool = TREE_REDUCTIONS.default,
) -> None:
    from minregret.algorithms import milp
    from minregret.kinds.tree.worst_case.heuristics import on_induced_regret

    optimise = partial(milp.solve_tree, tree_reductions=tree_reductions)
    with on_induced_regret(search) as search:
        _run(search, positions(sba_alpha, sba_beta, sba_gamma), optimise)


def _run(search: Search, scenarios: list[Fraction], optimise: Callable[[Search], None]) -> None:
    """Algorithm 4."""

    def used_by_sba() -> Mask:
        """The variables of SBA's solutions.

        We compute their regrets too, because the times in Tables 6.3 and 6.4 show that the thesis
        runs all of SBA.
        """
        regrets = [search.evaluate(search.solve_scenario(position)) for position in scenarios]
        return np.logical_or.reduce([regret.solution for regret in regrets])

    fix_and_optimize(search, used_by_sba, optimise)
