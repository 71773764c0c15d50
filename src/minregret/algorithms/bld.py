"""Benders-like decomposition (section 4.1.1)."""

from minregret.problems.program import BinaryProgram
from minregret.programs.master import Master
from minregret.search import Search


def solve_program(search: Search[BinaryProgram]) -> None:
    """Algorithm 1. The master gives the lower bound, the best Z(X) the upper, until they meet."""
    master = Master(search)
    while not search.closed:
        solution = master.solve()  # line 8
        if solution is None:
            return
        master.tighten(solution)  # lines 9 to 13
