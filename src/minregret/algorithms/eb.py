"""Extended Benders-like decomposition (section 4.1.2)."""

from minregret.core.arrays import Mask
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
    """BLD, which also solves the subproblem of every incumbent that the master finds on its way."""
    while not search.closed:
        incumbents: list[Mask] = []
        solution = model.solve(on_incumbent=incumbents.append)
        if solution is None:
            return
        model.tighten(solution)
        for incumbent in incumbents:
            if search.closed:
                return
            if row := model.row(search.evaluate(incumbent)):
                model.solver.add_row(row)
