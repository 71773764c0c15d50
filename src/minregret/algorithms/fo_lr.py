"""Fix-and-optimize through linear relaxation (section 4.2.5): keep what the LP optimum uses."""

from functools import partial

from minregret.kinds.fix_and_optimize import fix_and_optimize, second_step
from minregret.search import Search
from minregret.settings import (
    FO_LR_RELAXATION,
    FO_LR_SHARE,
    FO_SECOND_STEP,
    MASTER,
    TREE_REDUCTIONS,
)


def solve_program(
    search: Search,
    *,
    fo_lr_relaxation: str = FO_LR_RELAXATION.default,
    fo_lr_share: float = FO_LR_SHARE.default,
    fo_second_step: str = FO_SECOND_STEP.default,
    master: str = MASTER.default,
) -> None:
    """Algorithm 5. The thesis does not say how it solves a relaxation with so many rows (1.6)."""
    from minregret.kinds.program.master.thesis import ThesisMaster  # noqa: F401 (the second step's, off the clock)
    from minregret.kinds.program.relaxation import support

    share = fo_lr_share if fo_lr_relaxation == "full" else 0.0
    fix_and_optimize(search, partial(support, search, share), second_step(fo_second_step, master))


def solve_tree(search: Search, *, tree_reductions: bool = TREE_REDUCTIONS.default) -> None:
    """Algorithm 5, on the relaxation of (5.15)-(5.23)."""
    from minregret.algorithms import milp
    from minregret.kinds.tree.flows.relaxation import support
    from minregret.kinds.tree.worst_case.heuristics import on_induced_regret

    optimise = partial(milp.solve_tree, tree_reductions=tree_reductions)
    with on_induced_regret(search) as search:
        fix_and_optimize(search, partial(support, search), optimise)
