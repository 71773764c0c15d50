"""Extended Benders-like decomposition (section 4.1.2)."""

from minregret.arrays import Mask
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
    """BLD, with a subproblem for every incumbent that the master meets on its way."""
    while not search.closed:
        incumbents: list[Mask] = []
        solution = model.solve(on_incumbent=incumbents.append)
        if solution is None:
            return
        model.tighten(solution)
        for incumbent in incumbents:
            if search.closed:
                return
            if row := model.cut(search.evaluate(incumbent).adversary):
                model.solver.add_row(row)
