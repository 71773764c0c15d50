"""Benders-like decomposition (section 4.1.1)."""

from minregret.problems.program import BinaryProgram
from minregret.programs.master import Master
from minregret.search import Search
from minregret.settings import MASTER


def solve_program(search: Search[BinaryProgram], *, master: str = MASTER.default) -> None:
    _decompose(search, Master(search, master))


def solve_modelled(search: Search) -> None:
    from minregret.programs.model_master import ModelMaster

    _decompose(search, ModelMaster(search))


def _decompose(search: Search, model: Master) -> None:
    """Algorithm 1. The master gives the lower bound, the best Z(X) the upper, until they meet."""
    while not search.closed:
        solution = model.solve()  # line 8
        if solution is None:
            return
        model.tighten(solution)  # lines 9 to 13
