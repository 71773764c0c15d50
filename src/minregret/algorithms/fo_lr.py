"""Fix-and-optimize through linear relaxation (section 4.2.5): keep what the LP optimum uses."""

from functools import partial

from minregret.fixing import fix_and_optimize, second_step
from minregret.search import Search
from minregret.settings import (
    FO_LR_RELAXATION,
    FO_LR_SHARE,
    FO_SECOND_STEP,
    MASTER,
    TREE_REDUCTIONS,
)

SHARE = FO_LR_SHARE.default


def solve_program(
    search: Search,
    *,
    fo_lr_relaxation: str = FO_LR_RELAXATION.default,
    fo_lr_share: float = SHARE,
    fo_second_step: str = FO_SECOND_STEP.default,
    master: str = MASTER.default,
) -> None:
    """Algorithm 5. The thesis does not say how it solves a relaxation with so many rows (1.6)."""
    from minregret.programs.master import Master  # noqa: F401 (the second step's, off the clock)
    from minregret.programs.relaxation import support

    share = fo_lr_share if fo_lr_relaxation == "full" else 0.0
    fix_and_optimize(search, partial(support, search, share), second_step(fo_second_step, master))


def solve_tree(search: Search, *, tree_reductions: bool = TREE_REDUCTIONS.default) -> None:
    """Algorithm 5, on the relaxation of (5.15)-(5.23)."""
    from minregret.algorithms import milp
    from minregret.trees.induced import on_induced_regret
    from minregret.trees.relaxation import support

    optimise = partial(milp.solve_tree, tree_reductions=tree_reductions)
    with on_induced_regret(search) as search:
        fix_and_optimize(search, partial(support, search), optimise)
