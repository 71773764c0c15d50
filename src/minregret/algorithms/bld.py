"""Benders-like decomposition (section 4.1.1)."""

from minregret.kinds.program.master.thesis import ThesisMaster
from minregret.kinds.program.problem import BinaryProgram
from minregret.search import Search
from minregret.settings import MASTER
from minregret.uncertainty.master import Master


def solve_program(search: Search[BinaryProgram], *, master: str = MASTER.default) -> None:
    _decompose(search, ThesisMaster(search, master))


def solve_modelled(search: Search) -> None:
    _decompose(search, Master(search))


def _decompose(search: Search, model: Master) -> None:
    """Algorithm 1. The master gives the lower bound, the best Z(X) the upper, until they meet."""
    while not search.closed:
        solution = model.solve()  # line 8
        if solution is None:
            return
        model.tighten(solution)  # lines 9 to 13
