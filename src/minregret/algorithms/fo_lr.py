"""Fix-and-optimize through linear relaxation (section 4.2.5): keep what the LP optimum uses."""

from functools import partial

from minregret.algorithms.fix_and_optimize import fix_and_optimize, second_step
from minregret.errors import InputError
from minregret.search import Search

SHARE = 0.5


def solve_program(
    search: Search,
    *,
    fo_lr_relaxation: str = "full",
    fo_lr_share: float = SHARE,
    fo_second_step: str = "bld",
) -> None:
    """Algorithm 5. The thesis does not say how it solves a relaxation with so many rows (1.6)."""
    from minregret.algorithms import master  # noqa: F401 (the second step's imports, off the clock)
    from minregret.algorithms.program_relaxation import support

    if fo_lr_relaxation not in ("initial", "full"):
        raise InputError(f"fo_lr_relaxation must be initial or full, not {fo_lr_relaxation!r}")
    if type(fo_lr_share) not in (int, float) or not 0 < fo_lr_share <= 1:
        raise InputError(f"fo_lr_share must be above 0 and at most 1, not {fo_lr_share!r}")
    share = fo_lr_share if fo_lr_relaxation == "full" else 0.0
    fix_and_optimize(search, partial(support, search, share), second_step(fo_second_step))


def solve_tree(search: Search, *, tree_reductions: bool = True) -> None:
    """Algorithm 5, on the relaxation of (5.15)-(5.23)."""
    from minregret.algorithms import milp
    from minregret.algorithms.flow_model import require_induced
    from minregret.algorithms.tree_relaxation import support

    require_induced(search)
    optimise = partial(milp.solve_tree, tree_reductions=tree_reductions)
    fix_and_optimize(search, partial(support, search), optimise)
