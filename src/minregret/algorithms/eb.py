"""Extended Benders-like decomposition (section 4.1.2)."""

from minregret.arrays import Mask
from minregret.problems.program import BinaryProgram
from minregret.programs.master import Master
from minregret.search import Search


def solve_program(search: Search[BinaryProgram]) -> None:
    """BLD, with a subproblem for every incumbent that the master meets on its way."""
    master = Master(search)
    while not search.closed:
        incumbents: list[Mask] = []
        solution = master.solve(on_incumbent=incumbents.append)
        if solution is None:
            return
        master.tighten(solution)
        for incumbent in incumbents:
            if search.closed:
                return
            if row := master.cut(search.evaluate(incumbent).adversary):
                master.scip.add_row(row)
