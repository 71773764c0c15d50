"""FO-LR with the full relaxation, under a name of its own so that a study can run both forms."""

from minregret.algorithms import fo_lr
from minregret.kinds.program import relaxation  # noqa: F401 (off the clock)
from minregret.kinds.program.master.thesis import ThesisMaster  # noqa: F401
from minregret.search import Search
from minregret.settings import FO_LR_SHARE, FO_SECOND_STEP, MASTER


def solve_program(
    search: Search,
    *,
    fo_lr_share: float = FO_LR_SHARE.default,
    fo_second_step: str = FO_SECOND_STEP.default,
    master: str = MASTER.default,
) -> None:
    fo_lr.solve_program(
        search,
        fo_lr_relaxation="full",
        fo_lr_share=fo_lr_share,
        fo_second_step=fo_second_step,
        master=master,
    )
